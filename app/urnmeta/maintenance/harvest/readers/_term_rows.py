"""The rows of an agency's table of terms, and the IRIs that they name."""

import re
from collections.abc import Collection, Iterator

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Reading
from urnmeta.parsing.tables import read_tables

_COLUMN = re.compile(r"\{([^{}]+)\}")


def read_rows(reading: Reading, needed: Collection[str] = ()) -> Iterator[dict[str, str]]:
    """Each row of each file by column name. `needed` are columns besides those of the IRI."""
    columns = {*_COLUMN.findall(reading.options["iri"]), *needed}
    for path in reading.paths:
        tables = read_tables(reading.read_bytes(path), columns.__contains__)
        names = tables[0].header.cells if tables else []
        if missing := sorted(columns.difference(names)):
            raise InvalidInput(f"{path} has no column {missing[0]!r}.")
        for row in tables[0].rows:
            yield dict.fromkeys(names, "") | dict(zip(names, row.cells, strict=False))


def iri_of(row: dict[str, str], reading: Reading) -> str:
    """The option `iri` with each `{column}` filled in, then rewritten as `expand` says."""
    iri = _COLUMN.sub(lambda column: row[column[1]], reading.options["iri"])
    if expand := reading.options.get("expand"):
        return re.sub(expand["curie"], expand["to"], iri)
    return iri
