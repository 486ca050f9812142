"""Parse a source file in one of the usual syntaxes, with an error that names it."""

import io
import json
import re
from collections.abc import Collection, Iterator
from typing import Any

from babel.messages.pofile import PoFileError, read_po
from lxml import etree

from urnmeta.core.language import canonical_tag
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Reading
from urnmeta.parsing.tables import read_tables

_COLUMN = re.compile(r"\{([^{}]+)\}")


def json_object(reading: Reading, path: str) -> dict[str, Any]:
    content = reading.read_bytes(path)
    try:
        document = json.loads(content)
        # An escape can spell half of a surrogate pair, which no RDF syntax can hold.
        json.dumps(document, ensure_ascii=False).encode()
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"{path} is not JSON: {error}") from None
    if not isinstance(document, dict):
        raise InvalidInput(f"{path} does not hold a JSON object.")
    return document


def xml_root(reading: Reading, path: str, name: str = "") -> etree._Element:
    """The root, which must have any name given. The parser gets bytes, since encodings vary."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    try:
        root = etree.fromstring(reading.read_bytes(path), parser)
    except etree.XMLSyntaxError as error:
        raise InvalidInput(f"{path} is not XML: {error}") from None
    if name and root.tag != name:
        raise InvalidInput(f"{path} has the root element <{root.tag!s}>, not <{name}>.")
    return root


def gettext_messages(reading: Reading, path: str) -> dict[str, str]:
    """The translations by their English, without the empty and the fuzzy, which are guesses."""
    try:
        catalogue = read_po(io.BytesIO(reading.read_bytes(path)), abort_invalid=True)
    except (PoFileError, UnicodeError) as error:
        raise InvalidInput(f"{path} is not a gettext catalogue: {error}") from None
    return {
        message.id: message.string
        for message in catalogue
        if isinstance(message.id, str) and isinstance(message.string, str)
        if message.id and message.string and not message.fuzzy
    }


def language_tag(locale: str, reading: Reading) -> str:
    """Without its region, unless the option `keep_regions` is not given or lists the tag."""
    tag, kept = canonical_tag(locale), reading.options.get("keep_regions")
    return tag if kept is None or tag in kept else re.sub("-[A-Z]{2}$", "", tag)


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
    return expanded(_COLUMN.sub(lambda column: row[column[1]], reading.options["iri"]), reading)


def expanded(iri: str, reading: Reading) -> str:
    if expand := reading.options.get("expand"):
        return re.sub(expand["curie"], expand["to"], iri)
    return iri
