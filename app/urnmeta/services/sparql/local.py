"""Queries on the snapshot's own store. This runs in an engine process."""

from collections.abc import Iterable, Iterator
from typing import Any

import pyoxigraph as ox

from urnmeta.errors import InvalidQuery
from urnmeta.registry.graph.terms import BASE, expand
from urnmeta.services.processes.confinement import forbid_sockets
from urnmeta.services.sparql.guard import refuse_service
from urnmeta.services.sparql.prefixes import PREFIXES
from urnmeta.services.sparql.query import UNION_GRAPHS, Query
from urnmeta.services.sparql.syntax import syntax_error
from urnmeta.services.sparql.writing import Results

_DETAILS = {
    ox.NamedNode(expand(name)) for name in ("rdfs:seeAlso", "um:value", "um:communityLabels")
}


class LocalStore:
    def __init__(self, folder: str):
        forbid_sockets()
        self._store = ox.Store.read_only(folder)

    def evaluate(self, query: Query) -> Results:
        refuse_service(query.text)
        has_dataset = query.default_graphs or query.named_graphs
        is_union = not UNION_GRAPHS.isdisjoint(query.default_graphs)
        default: Any = ox.DefaultGraph() if is_union else [*_graphs(query.default_graphs)]
        try:
            results = self._store.query(
                query.text,
                base_iri=BASE,
                prefixes=PREFIXES,
                default_graph=default if has_dataset else None,
                named_graphs=[*_graphs(query.named_graphs)] if has_dataset else None,
            )
        except SyntaxError as error:
            raise syntax_error(query.text, error) from None
        if query.form == "DESCRIBE" and isinstance(results, ox.QueryTriples):
            return self._with_details(results)
        return results

    def _with_details(self, triples: Iterable[ox.Triple]) -> Iterator[ox.Triple]:
        """A description of an element always gives its pages, coded values and labels' sources."""
        described = set()
        details: dict[ox.NamedNode, None] = {}  # A set that keeps its order.
        for triple in triples:
            described.add(triple.subject)
            if triple.predicate in _DETAILS and isinstance(triple.object, ox.NamedNode):
                details[triple.object] = None
            yield triple
        for node in details:
            if node not in described:
                for quad in self._store.quads_for_pattern(node, None, None, ox.DefaultGraph()):
                    yield quad.triple


def _graphs(names: Iterable[str]) -> Iterator[ox.NamedNode]:
    for name in dict.fromkeys(names):
        try:
            yield ox.NamedNode(name)
        except ValueError:
            raise InvalidQuery(f"A graph's name must be an absolute IRI: {name[:200]!r}.") from None
