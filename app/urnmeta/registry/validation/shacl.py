"""Run the shapes on some triples.

pySHACL checks the core constraints. It would run each SPARQL constraint once for every focus
node, which takes minutes, so pyoxigraph runs each of those once for all. The tests hold the two
to the verdict of pySHACL alone.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import pyoxigraph as ox
import pyshacl
from rdflib import SH, Graph
from rdflib.term import Node

from urnmeta.errors import InvalidData
from urnmeta.registry.graph.terms import PREFIXES, abbreviate
from urnmeta.registry.shipped import shipped_root
from urnmeta.registry.validation.rdflib_view import rdflib_view
from urnmeta.registry.validation.report import Severity, Violation


class _Select(NamedTuple):
    """A SPARQL constraint. `focus` and `path` stand in where a solution binds none."""

    query: str
    focus: str
    path: str
    message: str
    severity: Severity


def check_triples(store: ox.Store, shapes: str = "*") -> list[Violation]:
    """Every result of validating a store's default graph, in order. `shapes` names their file."""
    core, selects = _shapes(read_shapes(shapes))
    found = set(_core_results(core, rdflib_view(store)))
    for select in selects:
        found.update(_select_results(select, store))
    return sorted(found)


def read_shapes(name: str = "*") -> bytes:
    folder = shipped_root() / "shapes"
    if not (paths := sorted(folder.glob(f"{name}.ttl"))):
        raise InvalidData(f"There are no shapes in {folder}, so nothing can be validated.")
    return b"\n".join(path.read_bytes() for path in paths)


@lru_cache(maxsize=1)
def _shapes(turtle: bytes) -> tuple[Graph, list[_Select]]:
    """The shapes without their SPARQL constraints, and those constraints."""
    shapes = Graph().parse(data=turtle, format="turtle")
    selects = []
    for shape, constraint in list(shapes.subject_objects(SH.sparql)):
        query = _text(shapes, constraint, SH.select)
        focus, path = _text(shapes, shape, SH.targetNode), _text(shapes, shape, SH.path)
        message = _text(shapes, shape, SH.message)
        selects.append(_Select(query, focus, path, message, _severity(shapes, shape, SH.severity)))
        shapes.remove((shape, SH.sparql, constraint))
    return shapes, selects


def _core_results(shapes: Graph, data: Graph) -> Iterator[Violation]:
    _, report, _ = pyshacl.validate(data, shacl_graph=shapes, inplace=True)
    for result in report.objects(None, SH.result):
        focus, value = _text(report, result, SH.focusNode), _text(report, result, SH.value)
        path = abbreviate(_text(report, result, SH.resultPath))
        yield Violation(
            focus,
            path,
            value if path else "",
            _text(report, result, SH.resultMessage),
            _severity(report, result, SH.resultSeverity),
        )


def _select_results(select: _Select, store: ox.Store) -> Iterator[Violation]:
    solutions: Any = store.query(select.query, prefixes=PREFIXES)
    for solution in solutions:
        focus, path, value = (
            getattr(solution[name], "value", "") for name in ("this", "path", "value")
        )
        path = abbreviate(path or select.path)
        yield Violation(focus or select.focus, path, value, select.message, select.severity)


def _text(graph: Graph, subject: Node, predicate: Node) -> str:
    return str(next(graph.objects(subject, predicate), ""))


def _severity(graph: Graph, subject: Node, predicate: Node) -> Severity:
    is_warning = (subject, predicate, SH.Warning) in graph
    return Severity.WARNING if is_warning else Severity.VIOLATION
