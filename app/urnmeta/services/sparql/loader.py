"""Write the store's files. This runs in a process of its own, which reads its job from a pipe."""

import os
import pickle
import sys
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, groupby, islice, takewhile
from pathlib import Path
from typing import TypeAlias

import pyoxigraph as ox

from urnmeta.registry.graph.terms import ONTOLOGY
from urnmeta.registry.graph.turtle import HEADER
from urnmeta.services.processes.confinement import follow_parent

_Batch: TypeAlias = Iterator[bytes]
_HEADER = HEADER.encode()
# Two batches are loaded at once, and this many triples just fit the engine's hash tables: it needs
# 320 MB for them, and much more for a few more. A join looks into each batch's files in turn.
_BATCH = 7 * 2**16
_SLICE = 2**15


def load(folder: Path, graphs: Mapping[str, Path]) -> None:
    """Fill a store with the named graphs, and with their union as the default graph."""
    with ThreadPoolExecutor(1) as thread:
        store = thread.submit(_open_humbly, folder).result()
    union = {name: path for name, path in graphs.items() if name != ONTOLOGY}
    batches, turn = _in_turns(_batches(union, False), _batches(graphs, True)), threading.Lock()

    def lane(name: str) -> None:
        while _load_next(store, batches, folder / f"{name}.trig", turn):
            pass

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(lane, ("one", "other")))


def _in_turns(one: Iterator[_Batch], other: Iterator[_Batch]) -> Iterator[_Batch]:
    """One, other, other, one, and so on. Named graphs take longer, so each lane gets as many.

    Two of them must not begin together: they would then peak together too, in more memory.
    """
    for batch in one:
        yield batch
        yield from islice(other, 2)
        yield from islice(one, 1)
    yield from other


def _load_next(
    store: ox.Store, batches: Iterator[_Batch], scratch: Path, turn: threading.Lock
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


def _batches(graphs: Mapping[str, Path], named: bool) -> Iterator[_Batch]:
    """TriG of at most `_BATCH` triples. Each batch must be read before the next is taken."""
    number, room = 0, _BATCH

    def batch_of(trig: bytes) -> int:
        nonlocal number, room
        # Our Turtle has a triple on each indented line, but an element's two classes share one.
        triples = trig.count(b"\n    ") + trig.count(b"\n    a um:Element, ")
        if triples > room:
            number, room = number + 1, _BATCH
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
