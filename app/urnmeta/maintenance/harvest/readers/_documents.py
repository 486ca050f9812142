"""Parse a source file that is JSON or XML, with an error that names it."""

import json
from typing import Any

from lxml import etree

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Reading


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


def xml_root(reading: Reading, path: str, name: str) -> etree._Element:
    """The root, which must have this name. The parser gets bytes, since encodings vary."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    try:
        root = etree.fromstring(reading.read_bytes(path), parser)
    except etree.XMLSyntaxError as error:
        raise InvalidInput(f"{path} is not XML: {error}") from None
    if root.tag != name:
        raise InvalidInput(f"{path} has the root element <{root.tag!s}>, not <{name}>.")
    return root
