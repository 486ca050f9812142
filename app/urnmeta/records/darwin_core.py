"""Darwin Core as a table: each column is an element and each row a record."""

import re
from collections import Counter
from typing import IO

from urnmeta.errors import InvalidInput
from urnmeta.reading.tables import Row, Table, read_tables
from urnmeta.records.explanation import Status
from urnmeta.records.glossary import Entry
from urnmeta.records.names import Names
from urnmeta.records.tally import Tally, refuse_too_many
from urnmeta.records.xml.vocabulary import USUAL_PREFIXES

# The terms that Darwin Core borrows from Dublin Core, and the namespace it takes each from.
_BORROWED = {
    "dc": ("type", "language"),
    "dcterms": ("modified", "license", "rightsHolder", "accessRights"),
}
_BORROWED["dcterms"] += ("bibliographicCitation", "references")
# The column by which an archive's files are joined, and which is not a term.
_KEYS = ("id", "coreid")


class Columns:
    """Which element a column's heading names."""

    def __init__(self, names: Names):
        self._names = names
        self._plain = names.columns()
        for prefix, terms in _BORROWED.items():
            for term in terms:
                if urn := names.by_iri(USUAL_PREFIXES[prefix] + term):
                    self._plain[term.lower()] = urn

    def urn(self, heading: str) -> str | None:
        prefix, colon, name = heading.partition(":")
        if colon and prefix.lower() in USUAL_PREFIXES:
            urn = self._names.by_iri(USUAL_PREFIXES[prefix.lower()] + name)
            return urn or (
                self.urn(name[:80].replace(":", "?")) if prefix.lower() == "dwc" else None
            )
        if name.startswith(("//", "meta:")):
            return self._names.by_iri(heading)
        return self._plain.get(re.sub(r"[\s_]", "", heading).lower())

    def occur_in(self, head: str) -> bool:
        """A quick test, so that a large file of something else is not read through."""
        return any(self.urn(word.strip()) for word in set(re.split(r'[\r\n\t,;|"]', head[: 2**17])))


def read_darwin_core(file: IO[bytes], columns: Columns, encoding: str | None, tally: Tally) -> None:
    for table in read_tables(file, lambda heading: bool(columns.urn(heading)), encoding=encoding):
        refuse_too_many(len(table.header.cells))
        entries = [_entry(columns, *column) for column in enumerate(table.header.cells)]
        if _is_darwin_core(entries):
            _read_rows(table, entries, tally)


def _entry(columns: Columns, place: int, heading: str) -> Entry:
    status = Status.WRAPPER if heading.lower() in _KEYS else Status.UNKNOWN
    return Entry(heading or _unnamed(place), columns.urn(heading), status)


def _unnamed(place: int) -> str:
    return f"(column {place + 1})"


def _is_darwin_core(entries: list[Entry]) -> bool:
    """Any table may have a `country` or a `year`; only Darwin Core has a `scientificName`."""
    urns = [entry.urn for entry in entries if entry.urn]
    telling = any(re.search(r":dw\b.*-[a-z]+[A-Z]", urn) for urn in urns)
    named = [entry for entry in entries if not entry.name.startswith("(column ")]
    return telling or (len(urns) > 1 and len(urns) * 3 >= len(named) * 2)


def _read_rows(table: Table, entries: list[Entry], tally: Tally) -> None:
    """An element's count is that of its filled cells."""
    filled: Counter[int] = Counter()
    try:
        for row in table.rows:
            if any(row.cells[len(entries) :]):
                cells = f"{len(row.cells)} cells under {len(entries)} headings"
                tally.break_record(f"row {row.number} has {cells}.")
                continue
            filled.update([place for place, cell in enumerate(row.cells) if cell])
            if tally.showing:
                _show(row, table, entries, tally)
            tally.end_record()
    except InvalidInput as error:
        if not tally.records:
            raise
        tally.break_record(f"{error} The rest of the table was not read.")
    for place, entry in enumerate(entries):
        if filled[place] or table.header.cells[place]:
            tally.count({entry: filled[place]})


def _show(row: Row, table: Table, entries: list[Entry], tally: Tally) -> None:
    cells = row.cells + [""] * len(entries)
    for heading, entry, cell in zip(table.header.cells, entries, cells, strict=False):
        if heading or cell:
            tally.show(tally.tree, entry, entry.name, cell or None)
