"""Write the store's files. This runs in a process of its own, which reads its job from a pipe."""

import os
import pickle
import sys
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, groupby, islice, repeat, takewhile
from pathlib import Path

import pyoxigraph as ox

from urnmeta.registry.graph.terms import ONTOLOGY
from urnmeta.registry.graph.turtle import HEADER
from urnmeta.services.processes.confinement import follow_parent

_HEADER = HEADER.encode()
# Two batches are loaded at once, and this many triples just fit the engine's hash tables: it needs
# 320 MB for them, and much more for a few more. A join looks into each batch's files in turn.
_BATCH = 7 * 2**16
_SLICE = 2**15


def load_first(folder: Path, graphs: Mapping[str, Path]) -> None:
    """Begin a store with the named graphs' union, or as much of it as memory allows."""
    _load_next(ox.Store(folder), _all_batches(graphs), folder / "first.trig", threading.Lock())


def load_rest(folder: Path, graphs: Mapping[str, Path]) -> None:
    with ThreadPoolExecutor(1) as thread:
        store = thread.submit(_open_humbly, folder).result()
    batches, turn = islice(_all_batches(graphs), 1, None), threading.Lock()

    def load(name: str) -> None:
        while _load_next(store, batches, folder / f"{name}.trig", turn):
            pass

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(load, ("one", "other")))


def _load_next(
    store: ox.Store, batches: Iterator[Iterator[bytes]], scratch: Path, turn: threading.Lock
) -> bool:
    with turn:
        if (batch := next(batches, None)) is None:
            return False
        with scratch.open("wb") as file:
            file.writelines(batch)
    store.bulk_load(path=scratch, lenient=True)
    scratch.unlink()
    return True


def _open_humbly(folder: Path) -> ox.Store:
    """The engine merges its files after each load, which would double the time of a large build.

    Its threads inherit this one's priority, and so do that only on a core that is idle.
    """
    if sys.platform == "linux" and hasattr(os, "nice"):  # Elsewhere it would slow every thread.
        os.nice(19)
    return ox.Store(folder)


def _all_batches(graphs: Mapping[str, Path]) -> Iterator[Iterator[bytes]]:
    """Most joins are in the default graph, so its first batch is twice the size, and goes alone."""
    union = {name: path for name, path in graphs.items() if name != ONTOLOGY}
    yield from _batches(union, False, chain([2 * _BATCH], repeat(_BATCH)))
    yield from _batches(graphs, True, repeat(_BATCH))


def _batches(
    graphs: Mapping[str, Path], named: bool, sizes: Iterator[int]
) -> Iterator[Iterator[bytes]]:
    """TriG with at most so many triples. Each batch must be read before the next is taken."""
    number, room = 0, next(sizes)

    def batch_of(trig: bytes) -> int:
        nonlocal number, room
        # Our Turtle has a triple on each indented line, but an element's two classes share one.
        triples = trig.count(b"\n    ") + trig.count(b"\n    a um:Element, ")
        if triples > room:
            number, room = number + 1, next(sizes)
        room -= triples
        return number

    slices = (_graph(name if named else "", s) for name in graphs for s in _slices(graphs[name]))
    return (chain([_HEADER], batch) for _, batch in groupby(slices, batch_of))


def _slices(path: Path) -> Iterator[bytes]:
    """Turtle, cut at the empty lines between subjects."""
    with path.open("rb") as file:
        while turtle := file.read(_SLICE) + file.readline():
            yield turtle + b"".join(takewhile(b"\n".__ne__, file))


def _graph(name: str, turtle: bytes) -> bytes:
    return b"%b {%b}\n" % (f"<{name}>".encode() if name else b"", turtle.removeprefix(_HEADER))


def change(folder: Path, changes: list[tuple[str, bytes, bytes]]) -> None:
    """For each graph's name, take out one Turtle and put in the other."""
    store, gone, added = ox.Store(folder), [], [_HEADER]
    for name, old, new in changes:
        lost, graph = set(_triples(old)), ox.NamedNode(name)
        lost.difference_update(_triples(new) if lost else ())
        for triple in lost:
            store.remove(ox.Quad(triple.subject, triple.predicate, triple.object, graph))
            gone.append(triple)
        added += (_graph(name, new), _graph("", new))
    for triple in gone:
        holders = (quad.graph_name for quad in store.quads_for_pattern(*triple))
        if all(isinstance(holder, ox.DefaultGraph) for holder in holders):
            store.remove(ox.Quad(*triple))
    store.bulk_load(b"".join(added), ox.RdfFormat.TRIG, lenient=True)
    store.flush()


def _triples(turtle: bytes) -> Iterator[ox.Triple]:
    return (quad.triple for quad in ox.parse(turtle, ox.RdfFormat.TURTLE, lenient=True))


if __name__ == "__main__":
    follow_parent()
    job, *arguments = pickle.load(sys.stdin.buffer)
    job(*arguments)
