"""What an engine process writes: that it has begun, the result in pieces, then the outcome."""

import codecs
import csv
import io
import re
import struct
from collections.abc import Iterable
from typing import IO, Any, TypeAlias
from xml.parsers import expat

import pyoxigraph as ox

from urnmeta.core.cells import guard
from urnmeta.core.media import Media
from urnmeta.registry.graph.terms import PREFIXES, expand
from urnmeta.services.sparql.query import SPREADSHEET, Inexpressible

Results: TypeAlias = ox.QuerySolutions | ox.QueryBoolean | Iterable[ox.Triple]
# The kind of a frame, and the length of what follows.
HEAD = struct.Struct("!cI")
BEGUN, PIECE, OUTCOME = b"B", b"P", b"O"
_NUMBERS = {
    ox.NamedNode(expand(f"xsd:{name}")) for name in ("integer", "decimal", "double", "float")
}
_NUMBER = re.compile(r"[+-]?[0-9.]+(?:[eE][+-]?[0-9]+)?")


def write_results(results: Results, media: Media, output: IO[bytes]) -> None:
    if media.name == SPREADSHEET.name and isinstance(results, ox.QuerySolutions):
        _write_spreadsheet(results, output)
    elif media.type.endswith("+xml"):
        _write_xml(results, media, output)
    else:
        _serialize(results, media, output)


def _serialize(results: Results, media: Media, output: Any) -> None:
    if isinstance(results, ox.QuerySolutions | ox.QueryBoolean):
        results.serialize(output, ox.QueryResultsFormat.from_media_type(media.type))
    else:
        ox.serialize(results, output, ox.RdfFormat.from_media_type(media.type), prefixes=PREFIXES)


def _write_spreadsheet(results: ox.QuerySolutions, output: IO[bytes]) -> None:
    writer = csv.writer(codecs.getwriter("utf-8-sig")(output))
    writer.writerow(guard(variable.value) for variable in results.variables)
    writer.writerows(map(_cell, solution) for solution in results)


def _cell(term: Any) -> str:
    if not isinstance(term, ox.Literal | ox.NamedNode):
        return str(term or "")
    is_number = isinstance(term, ox.Literal) and term.datatype in _NUMBERS
    return term.value if is_number and _NUMBER.fullmatch(term.value) else guard(term.value)


def _write_xml(results: Results, media: Media, output: IO[bytes]) -> None:
    """The engine writes what XML cannot hold without a word, so a parser reads along."""
    if not isinstance(results, ox.QuerySolutions | ox.QueryBoolean):
        results = (ox.Triple(_named(s), p, _named(o)) for s, p, o in results)
    try:
        _serialize(results, media, _CheckedXml(output))
    except (expat.ExpatError, OSError) as error:
        if isinstance(error, OSError) and "RDF/XML" not in str(error):
            raise
        raise Inexpressible(
            "The result cannot be written as XML, which has no control characters. RDF/XML also "
            "needs each predicate and class to end in an XML name. Ask for another format."
        ) from None


def _named(term: Any) -> Any:
    """The label of a blank node may begin with a digit, but not in RDF/XML."""
    return ox.BlankNode(f"b{term.value}") if isinstance(term, ox.BlankNode) else term


class _CheckedXml(io.RawIOBase):
    def __init__(self, output: IO[bytes]):
        self._output = output
        self._parser = expat.ParserCreate(namespace_separator=" ")

    def write(self, piece: Any) -> int:
        escaped = bytes(piece).replace(b"\r", b"&#13;")  # A bare one is read as a line feed.
        self._parser.Parse(escaped)
        self._output.write(escaped)
        return len(piece)
