"""Build the store: the named graphs, and a copy of their union as the default graph.

The engine can form the union by itself, but then answers twice with a triple that is in two
graphs, and ignores FROM. The ontology is left out of the union, which is about elements.

With a data folder, the store is the shipped one's files, hard-linked, and the changes on top.
"""

import os
import pickle
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from io import BufferedWriter, RawIOBase
from itertools import takewhile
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
# Triples in one load, which sets the loader's memory. Every further load slows joins a little.
_BATCH = 450_000


def build(snapshot: Snapshot, folder: Path) -> None:
    if snapshot.shipped is snapshot:
        write_store(named_graphs(snapshot), folder)
        return
    for path in snapshot.shipped.part(STORE, thorough=True).iterdir():
        _share(path, folder / path.name)
    _in_a_child("change", list(graph_changes(snapshot)), folder)


STORE = Part("store", "the SPARQL store", build, ("services/sparql/store.py",))


def write_store(graphs: Mapping[str, Path], folder: Path) -> None:
    """`graphs` gives each name its Turtle, which declares no prefixes but those of `HEADER`."""
    _in_a_child("load", graphs, folder)


def _share(path: Path, copy: Path) -> None:
    """The engine never alters a table file, so two stores can have one."""
    if path.suffix == ".sst":
        with suppress(OSError):  # Not every file system has hard links.
            return os.link(path, copy)
    shutil.copyfile(path, copy)
    return None


def _in_a_child(job: str, argument: object, folder: Path) -> None:
    """Loading takes hundreds of megabytes, which a server would never give back."""
    with closing(Child(__name__, job, str(folder))) as loader:
        with suppress(BrokenPipeError), BufferedWriter(cast(RawIOBase, loader.input)) as pipe:
            pickle.dump(argument, pipe)
        status, errors = loader.wait()
    if status:
        raise Unavailable(f"The SPARQL store could not be built: {cause_of_end(status, errors)}.")


def _load(store: ox.Store, graphs: Mapping[str, Path]) -> None:
    def load(named: bool) -> None:
        for batch in _batches(graphs, named):
            store.bulk_load(batch, ox.RdfFormat.TRIG, lenient=True)

    # Named graphs and the default graph have separate indexes, so they load side by side.
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(load, (True, False)))


def _batches(graphs: Mapping[str, Path], named: bool) -> Iterator[bytes]:
    """TriG, cut between subjects."""
    batch, size = [_HEADER], 0
    for name, path in graphs.items():
        if not named and name == ONTOLOGY:
            continue
        with path.open("rb") as file:
            while turtle := file.read(2**18) + file.readline():
                turtle += b"".join(takewhile(b"\n".__ne__, file))
                triples = turtle.count(b"\n    ") + turtle.count(b"\n    a um:Element, ")
                if size + triples > _BATCH:
                    yield b"".join(batch)
                    batch, size = [_HEADER], 0
                batch.append(_graph(name if named else "", turtle))
                size += triples
    yield b"".join(batch)


def _graph(name: str, turtle: bytes) -> bytes:
    return b"%b {%b}\n" % (f"<{name}>".encode() if name else b"", turtle.removeprefix(_HEADER))


def _change(store: ox.Store, changes: list[tuple[str, bytes, bytes]]) -> None:
    gone, added = [], [_HEADER]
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


def run(job: str, argument: Any, folder: Path) -> None:
    store = ox.Store(folder)
    jobs: dict[str, Callable[[ox.Store, Any], None]] = {"load": _load, "change": _change}
    jobs[job](store, argument)
    store.flush()


if __name__ == "__main__":
    follow_parent()
    run(sys.argv[1], pickle.load(sys.stdin.buffer), Path(sys.argv[2]))
