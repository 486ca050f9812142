"""RDF as Turtle, N-Triples, RDF/XML or JSON-LD. Its parsers are slow to import, so they wait."""

import re

from urnmeta.services.explain.reading import NotMetadata, Reading, Sure
from urnmeta.services.explain.source import Source
from urnmeta.services.explain.xml.root import root_of

_NAMES = {"turtle": "Turtle", "xml": "RDF/XML", "json-ld": "JSON-LD"}
_START = re.compile(r"\s*(?:[<@#\[{]|_:|prefix\s|base\b)", re.IGNORECASE)


def sureness(source: Source) -> Sure:
    return Sure.CERTAIN if _syntax(source.head_text) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    from urnmeta.services.explain.triples import read_rdf

    syntax = _syntax(source.head_text)
    assert syntax
    read_rdf(source.whole_text("RDF"), syntax, reading.tally, reading.settings.max_xml_depth)
    if not reading.tally.formats():
        raise NotMetadata("The file is RDF, but uses no property or class of a registered format.")
    return _NAMES[syntax]


def _syntax(head: str) -> str | None:
    if root := root_of(head):
        is_rdf = root.name == "RDF" or "rdf:about" in root.attributes
        return "xml" if is_rdf and "rdf-syntax-ns#" in head else None
    if not _START.match(head):
        return None
    from urnmeta.parsing.rdf import sniff_rdf

    return sniff_rdf(head.lstrip().encode(errors="replace"))
