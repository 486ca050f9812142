"""Read an XML Schema, an RDF vocabulary or an Avram file with the harvest's own readers."""

import re
from importlib import import_module
from pathlib import Path

from urnmeta.core.model import Element

_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx")
_SCHEMA_ROOT = re.compile(r"<(?:[\w.-]+:)?schema\s[^>]*/2001/XMLSchema")


def reader_for(path: Path, content: bytes) -> str | None:
    """The name of the harvest reader for a file, or None if it can only be a table."""
    if path.suffix.lower() in _TABLE_SUFFIXES or content.startswith(b"PK\x03\x04"):
        return None
    from urnmeta.parsing.rdf import sniff_rdf  # Slow to import.

    # Markup is ASCII, so dropping all else reads it in UTF-8 and UTF-16 alike.
    head = content[: 2**17].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    if head.startswith("<") and _SCHEMA_ROOT.search(head):
        return "xml_schema"
    if head.startswith("{") and b'"fields"' in content.replace(b"\0", b"") and "@id" not in head:
        return "avram"
    if sniff_rdf(content):
        return "rdf_vocabulary"
    # These readers can best say what is wrong with other XML and JSON.
    return {"<": "xml_schema", "{": "avram"}.get(head[:1])


def read_elements(reader: str, path: Path, prefix: str, record_type: str) -> dict[str, Element]:
    from urnmeta.maintenance.harvest.draft import Draft, Reading

    draft = Draft(prefix.partition(":")[0])
    reading = Reading(path.parent, (path.name,), {"prefix": prefix, "start": record_type})
    import_module(f"urnmeta.maintenance.harvest.readers.{reader}").read(reading, draft)
    return draft.elements
