"""What kind of file this is, judged by how it begins."""

import re
from enum import Enum, auto

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.marc.in_json import is_marc_json
from urnmeta.services.explain.marc.iso2709 import is_iso2709
from urnmeta.services.explain.marc.lines import is_marc_lines
from urnmeta.services.explain.source import Source

_NOT_RECORDS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF8": "an image",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"\xfd7zXZ": "compressed with xz. Unpack it first",
    b"BZh91": "compressed with bzip2. Unpack it first",
    b"\xd0\xcf\x11\xe0": "an old Office document. Save a table as XLSX or CSV",
}
_PROLOG = re.compile(
    r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!(?i:DOCTYPE)\s+(?P<type>\w+)\b[^\[>]*(?:\[.*?\]\s*)?>)*",
    re.DOTALL,
)
_ROOT = re.compile(r"<(?:[\w.-]+:)?([^\W\d][\w.-]*)(\s[^<>]*|/?>|\Z)")
_HTML = ("html", "head", "meta", "link")


class Syntax(Enum):
    ISO_2709 = auto()
    MARC_JSON = auto()
    MARC_LINES = auto()
    XML = auto()
    HTML = auto()
    WORKBOOK = auto()
    # Whatever is none of the others may be a table.
    TEXT = auto()
    # These have the names that `parsing.rdf` gives them.
    RDF_XML = "xml"
    TURTLE = "turtle"
    JSON_LD = "json-ld"


def detect(source: Source) -> Syntax:
    for magic, what in _NOT_RECORDS.items():
        if source.head.startswith(magic):
            raise InvalidInput(f"The file is {what}.")
    if source.head.startswith(b"PK\x03\x04"):
        if b"xl/" not in source.head:
            raise InvalidInput("The file is a ZIP archive. Unpack it, and explain a file in it.")
        return Syntax.WORKBOOK
    if is_iso2709(source.head):
        return Syntax.ISO_2709
    head = source.head_text.lstrip()
    if not head:
        raise InvalidInput("The file is empty.")
    if re.match(r'(?:\[\s*)?\{\s*"', head):
        return Syntax.MARC_JSON if is_marc_json(head) else _rdf(head) or Syntax.TEXT
    return _markup(head) or (
        Syntax.MARC_LINES if is_marc_lines(head) else _rdf(head) or Syntax.TEXT
    )


def _markup(head: str) -> Syntax | None:
    prolog = _PROLOG.match(head)
    assert prolog
    root = _ROOT.match(head, prolog.end())
    # N-Triples may begin with <urn:x>, which could be a tag.
    if root and not prolog[0] and re.match(r"<urn:|<\w+:[^\s<>]*>\s+(?:a\s|<\w+:/)", head):
        return None
    if (prolog["type"] or "").lower() == "html" or (root and root[1].lower() in _HTML):
        return Syntax.HTML
    if root and (root[1] == "RDF" or "rdf:about" in root[2]) and "rdf-syntax-ns#" in head:
        return Syntax.RDF_XML
    return Syntax.XML if root or prolog[0] or head.startswith(("<?", "<!")) else None


def _rdf(head: str) -> Syntax | None:
    from urnmeta.parsing.rdf import sniff_rdf  # Slow to import.

    syntax = sniff_rdf(head.encode(errors="replace"))
    return Syntax(syntax) if syntax else None
