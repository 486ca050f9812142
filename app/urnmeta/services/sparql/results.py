"""A query's answer as Python values."""

import atexit
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import IO, Any, Literal, NamedTuple, TypeAlias

import pyoxigraph as ox

from urnmeta.core.media import N_TRIPLES
from urnmeta.errors import InvalidQuery
from urnmeta.registry.graph.terms import PREFIXES, expand
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.sparql.engine import Engine
from urnmeta.services.sparql.query import TSV, Query
from urnmeta.settings import Settings

Value: TypeAlias = str | int | float | bool | None
# Where only the first rows are wanted, a few huge ones must not fill the memory either.
_LARGEST_PREVIEW = 2 * 2**20
_CONVERSIONS: dict[str, Callable[[str], Value]] = {
    expand("xsd:boolean"): {"true": True, "1": True, "false": False, "0": False}.__getitem__,
    expand("xsd:integer"): int,
    **{expand(f"xsd:{name}"): float for name in ("decimal", "double", "float")},
}


class Term(NamedTuple):
    """An RDF term. A string, with a language or without, has no `datatype`."""

    kind: Literal["iri", "literal", "blank", "triple"]
    value: str
    language: str = ""
    datatype: str = ""

    @property
    def plain(self) -> Value:
        """A number or a truth value where the term is one, and otherwise its text."""
        with suppress(KeyError, ValueError):
            return _CONVERSIONS[self.datatype](self.value)
        return self.value


@dataclass(frozen=True, kw_only=True)
class QueryResult:
    """`rows` answers SELECT, `boolean` ASK, and `turtle` CONSTRUCT and DESCRIBE.

    `terms` holds the rows with languages and datatypes. `total` counts rows or triples.
    """

    variables: tuple[str, ...] = ()
    terms: list[dict[str, Term]] = field(default_factory=list)
    boolean: bool | None = None
    turtle: str | None = None
    total: int = 0

    @cached_property
    def rows(self) -> list[dict[str, Value]]:
        """Each row by variable, with None where one is unbound."""
        return [
            {name: row[name].plain if name in row else None for name in self.variables}
            for row in self.terms
        ]


def run_query(snapshot: Snapshot, text: str, *, settings: Settings | None = None) -> QueryResult:
    """Answer a query. The engine's processes are kept for later calls, until Python exits."""
    engine = _shared_engine(settings or Settings.from_environment())
    return read_result(engine, snapshot, Query(text))


def read_result(
    engine: Engine, snapshot: Snapshot | None, query: Query, max_rows: int | None = None
) -> QueryResult:
    """With `max_rows`, at most that many rows or triples are kept; `total` still counts all."""
    # Both formats have one row or triple a line, so they can be cut and counted unparsed.
    with engine.run(snapshot, query, N_TRIPLES if query.builds_graph else TSV) as output:
        head = b"" if query.builds_graph else output.readline()
        lines, total = _first_lines(output, max_rows)
    if query.builds_graph:
        triples = ox.parse(lines, ox.RdfFormat.N_TRIPLES, lenient=True)
        turtle = ox.serialize(triples, format=ox.RdfFormat.TURTLE, prefixes=PREFIXES) or b""
        return QueryResult(turtle=turtle.decode(), total=total)
    parsed = ox.parse_query_results(head + lines, ox.QueryResultsFormat.TSV)
    if isinstance(parsed, ox.QueryBoolean):
        return QueryResult(boolean=bool(parsed))
    names = tuple(variable.value for variable in parsed.variables)
    try:
        terms = [
            {name: _term(term) for name, term in zip(names, row, strict=False) if term is not None}
            for row in parsed
        ]
    except SyntaxError:  # The engine writes triple terms deeper than it will read them.
        raise InvalidQuery("A value in the result is nested too deeply to be shown.") from None
    return QueryResult(variables=names, terms=terms, total=total)


@cache
def _shared_engine(settings: Settings) -> Engine:
    engine = Engine(settings)
    atexit.register(engine.close)
    return engine


def _first_lines(output: IO[bytes], most: int | None) -> tuple[bytes, int]:
    """Up to `most` whole lines, and the number of all."""
    kept = output.read(-1 if most is None else _LARGEST_PREVIEW)
    total = kept.count(b"\n")
    while block := output.read(2**20):
        total += block.count(b"\n")
    if most is not None:
        kept = b"".join(line + b"\n" for line in kept.split(b"\n", most)[:-1])
    return kept, total


def _term(term: Any) -> Term:
    if isinstance(term, ox.Literal):
        is_text = term.language or term.datatype.value == expand("xsd:string")
        datatype = "" if is_text else term.datatype.value
        return Term("literal", term.value, term.language or "", datatype)
    if isinstance(term, ox.NamedNode):
        return Term("iri", term.value)
    return Term("blank" if isinstance(term, ox.BlankNode) else "triple", str(term))
