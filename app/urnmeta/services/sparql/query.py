"""A query as a client sent it, and the formats that its answer can take."""

import re
from dataclasses import dataclass
from functools import cached_property

from urnmeta.core.media import RDF_MEDIA, Media
from urnmeta.errors import InvalidQuery, LimitExceeded

RESULTS_JSON = Media("json", "application/sparql-results+json", ("application/json",), "json")
RESULTS_XML = Media("xml", "application/sparql-results+xml", ("application/xml", "text/xml"), "xml")
CSV = Media("csv", "text/csv", (), "csv")
TSV = Media("tsv", "text/tab-separated-values", (), "tsv")
TABLE_MEDIA = (RESULTS_JSON, RESULTS_XML, CSV, TSV)
# The W3C's CSV holds each value as it is, so a spreadsheet calculates "=1+1". This one is had
# only by name.
SPREADSHEET = Media("spreadsheet", "text/csv", (), "csv")
# What rdflib, Jena and RDF4J call a store's default graph, or the union of its graphs.
UNION_GRAPHS = frozenset(
    {
        "urn:x-rdflib:default",
        *(f"urn:x-arq:{name}" for name in ("DefaultGraph", "DefaultGraphNode", "UnionGraph")),
        "http://rdf4j.org/schema/rdf4j#nil",
        "http://www.openrdf.org/schema/sesame#nil",
    }
)

READ_ONLY = "Updates are refused: this service is read-only."

# A comment must run to the end of its line, so that a failed match has nothing to try again.
_GAP = r"(?:\s|#[^\r\n]*(?![^\r\n]))*"
_PROLOGUE = (
    rf"(?:{_GAP}(?:BASE{_GAP}<[^>]*>|PREFIX{_GAP}[^:#\s]*:{_GAP}<[^>]*>"
    rf"""|VERSION{_GAP}(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')))*{_GAP}"""
)
OWN_BASE = re.compile(rf"{_GAP}BASE{_GAP}<[a-z][a-z0-9+.-]*:[^>]*>", re.IGNORECASE | re.ASCII)
_FORM = re.compile(
    rf"{_PROLOGUE}(?:(SELECT|ASK|CONSTRUCT|DESCRIBE)"
    r"|(INSERT|DELETE|WITH|LOAD|CLEAR|CREATE|DROP|COPY|MOVE|ADD))",
    re.IGNORECASE | re.ASCII,
)


class Inexpressible(InvalidQuery):
    """The result cannot be written in the format that was asked for."""


@dataclass(frozen=True)
class Query:
    """Graphs named here replace the FROM and FROM NAMED clauses of the text."""

    text: str
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()

    @cached_property
    def form(self) -> str:
        """SELECT, ASK, CONSTRUCT, DESCRIBE or UPDATE; empty if the text begins as none of them."""
        found = _FORM.match(self.text)
        return (found[1] or "update").upper() if found else ""

    @property
    def builds_graph(self) -> bool:
        return self.form in ("CONSTRUCT", "DESCRIBE")

    @property
    def media(self) -> tuple[Media, ...]:
        """The formats that the answer can take; the first is the default."""
        return RDF_MEDIA if self.builds_graph else TABLE_MEDIA

    @property
    def downloads(self) -> tuple[Media, ...]:
        """The formats that can be asked for by name."""
        return (*self.media, SPREADSHEET) if self.form == "SELECT" else self.media

    def media_named(self, name: str) -> Media | None:
        """The format that a short name, an extension or a media type stands for, if it fits."""
        name = name.lower()
        for media in self.downloads:
            types = (media.type, *media.aliases)
            if name in (media.name, media.extension, *types) or f"application/{name}" in types:
                return media
        return None

    def check(self, max_bytes: int) -> None:
        """Refuse what needs no parser to be refused. The engine could not run an update anyway."""
        try:
            size = len(self.text[: max_bytes + 1].encode())
        except UnicodeEncodeError:
            raise InvalidQuery("The query is not valid Unicode.") from None
        if size > max_bytes:
            raise too_long(max_bytes)
        if not self.text.strip():
            raise InvalidQuery("The query is empty.")
        if self.form == "UPDATE":
            raise InvalidQuery(READ_ONLY)


def too_long(max_bytes: int) -> LimitExceeded:
    return past_limit(f"The query is longer than {max_bytes:,} bytes", "max_query_bytes")


def past_limit(what: str, setting: str) -> LimitExceeded:
    return LimitExceeded(f"{what} (the limit {setting}).", setting)
