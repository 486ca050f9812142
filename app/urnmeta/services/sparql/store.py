"""Build the store: the named graphs, and a copy of their union as the default graph.

The engine can form the union by itself, but then answers twice with a triple that is in two
graphs, and ignores FROM. The ontology is left out of the union, which is about elements.

With a data folder, the store is the shipped one's files, hard-linked, and the changes on top.
"""

import os
import pickle
import shutil
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from io import BufferedWriter, RawIOBase
from itertools import chain, groupby, islice, repeat, takewhile
from pathlib import Path
from typing import Any, cast

import pyoxigraph as ox

from urnmeta.errors import Unavailable
from urnmeta.registry.graph.terms import ONTOLOGY
from urnmeta.registry.graph.turtle import HEADER
from urnmeta.registry.snapshot import Part, Snapshot
from urnmeta.registry.snapshot.dump import graph_changes, named_graphs
from urnmeta.services.processes.child import Child, cause_of_end
from urnmeta.services.processes.confinement import follow_parent

_HEADER = HEADER.encode()
# Two batches are loaded at once, and this many triples just fit the engine's hash tables: it needs
# 320 MB for them, and much more for a few more. A join looks into each batch's files in turn.
_BATCH = 7 * 2**16
_SLICE = 2**15


def build(snapshot: Snapshot, folder: Path) -> None:
    if snapshot.shipped is snapshot:
        write_store(named_graphs(snapshot), folder)
        return
    for path in snapshot.shipped.part(STORE, thorough=True).iterdir():
        _share(path, folder / path.name)
    _in_a_child(_change, list(graph_changes(snapshot)), folder)


STORE = Part("store", "the SPARQL store", build, ("services/sparql/store.py",))


def write_store(graphs: Mapping[str, Path], folder: Path) -> None:
    """`graphs` gives each name its Turtle, which declares no prefixes but those of `HEADER`."""
    _in_a_child(_load_first, graphs, folder)
    _in_a_child(_load_rest, graphs, folder)


def _share(path: Path, copy: Path) -> None:
    """The engine never alters a table file, so two stores can have one."""
    if path.suffix == ".sst":
        with suppress(OSError):  # Not every file system has hard links.
            return os.link(path, copy)
    shutil.copyfile(path, copy)
    return None


def _in_a_child(job: Callable[[Path, Any], None], argument: object, folder: Path) -> None:
    """Loading takes hundreds of megabytes, which a process never quite gives back."""
    with closing(Child(__name__)) as loader:
        with suppress(BrokenPipeError), BufferedWriter(cast(RawIOBase, loader.input)) as pipe:
            pickle.dump((job, folder, argument), pipe)
        status, errors = loader.wait()
    if status:
        raise Unavailable(f"The SPARQL store could not be built: {cause_of_end(status, errors)}.")


def _load_first(folder: Path, graphs: Mapping[str, Path]) -> None:
    _load_next(ox.Store(folder), _all_batches(graphs), folder / "first.trig", threading.Lock())


def _load_rest(folder: Path, graphs: Mapping[str, Path]) -> None:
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
    if sys.platform == "linux":  # Elsewhere a priority is the whole process's.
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


def _change(folder: Path, changes: list[tuple[str, bytes, bytes]]) -> None:
    store, gone, added = ox.Store(folder), [], [_HEADER]
    for name, old, new in changes:
        before, after = (
            {quad.triple for quad in ox.parse(turtle, ox.RdfFormat.TURTLE, lenient=True)}
            for turtle in (old, new if old != _HEADER else old)
        )
        for triple in before - after:
            store.remove(
                ox.Quad(triple.subject, triple.predicate, triple.object, ox.NamedNode(name))
            )
            gone.append(triple)
        added += (_graph(name, new), _graph("", new))
    for triple in gone:
        holders = (quad.graph_name for quad in store.quads_for_pattern(*triple))
        if all(isinstance(holder, ox.DefaultGraph) for holder in holders):
            store.remove(ox.Quad(*triple))
    store.bulk_load(b"".join(added), ox.RdfFormat.TRIG, lenient=True)
    store.flush()


if __name__ == "__main__":
    follow_parent()
    job, *arguments = pickle.load(sys.stdin.buffer)
    job(*arguments)
