"""Triples as a read-only rdflib graph, which is what pySHACL reads.

Filling one of rdflib's own stores takes longer than the validation does.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import pyoxigraph as ox
from rdflib import XSD, BNode, Graph, Literal, URIRef
from rdflib.store import Store
from rdflib.term import Node

_STRING = ox.NamedNode(XSD.string)


def rdflib_view(quads: Iterable[ox.Quad]) -> Graph:
    return Graph(_ByPredicate(quads), bind_namespaces="none")


class _ByPredicate(Store):
    # pySHACL wraps every graph in a Dataset, which insists on these.
    context_aware = graph_aware = True

    def __init__(self, quads: Iterable[ox.Quad]):
        super().__init__()
        self._objects: dict[Node, dict[Node, list[Node]]] = {}
        self._size = 0
        # One object for each term, so that comparisons end at identity.
        node = cache(_node)
        for subject, predicate, item, _ in quads:
            by_subject = self._objects.setdefault(node(predicate), {})
            by_subject.setdefault(node(subject), []).append(node(item))
            self._size += 1

    def __len__(self, context: Any = None) -> int:
        return self._size

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        subject, predicate, wanted = triple_pattern
        for name in self._objects if predicate is None else (predicate,):
            by_subject = self._objects.get(name, {})
            for each in by_subject if subject is None else (subject,):
                for item in by_subject.get(each, ()):
                    if wanted is None or item == wanted:
                        yield (each, name, item), ()


def _node(term: Any) -> Node:
    if isinstance(term, ox.NamedNode):
        return URIRef(term.value)
    if not isinstance(term, ox.Literal):
        return BNode(getattr(term, "value", None))  # A triple term has no value, and no place here.
    if term.language or term.datatype == _STRING:
        return Literal(term.value, lang=term.language)
    return Literal(term.value, datatype=term.datatype.value, normalize=False)
