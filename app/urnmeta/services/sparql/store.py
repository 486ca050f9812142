"""Build the store: a named graph for each format, and a copy of their union as the default graph.

The engine can form the union by itself, but then answers twice with a triple that is in two
graphs, and ignores FROM.
"""

import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pyoxigraph as ox

from urnmeta.errors import Unavailable
from urnmeta.registry.graph.terms import format_iri
from urnmeta.registry.graph.turtle import HEADER
from urnmeta.registry.snapshot import Part, Snapshot
from urnmeta.services.processes.child import Child, cause_of_end
from urnmeta.services.processes.confinement import follow_parent


def build(snapshot: Snapshot, folder: Path) -> None:
    write_store({format_iri(code): path for code, path in snapshot.graph_files().items()}, folder)


STORE = Part("store", "the SPARQL store", build, ("services/sparql/store.py",))


def write_store(graphs: Mapping[str, Path], folder: Path) -> None:
    """`graphs` gives each name its Turtle, which declares no prefixes but those of `HEADER`."""
    # Loading takes hundreds of megabytes, which a server would never give back.
    pairs = [str(part) for graph in graphs.items() for part in graph]
    with closing(Child(__name__, str(folder), *pairs)) as loader:
        status, errors = loader.wait()
    if status:
        raise Unavailable(f"The SPARQL store could not be built: {cause_of_end(status, errors)}.")


def _load(folder: str, graphs: Mapping[str, str]) -> None:
    store = ox.Store(folder)
    header = HEADER.encode()

    def load(named: bool) -> None:
        # One load leaves one file an index. A load for each graph makes joins four times slower.
        trig = [header]
        for name, path in graphs.items():
            opening = f"<{name}> {{" if named else "{"
            trig += [opening.encode(), Path(path).read_bytes().removeprefix(header), b"}\n"]
        store.bulk_load(b"".join(trig), ox.RdfFormat.TRIG, lenient=True)

    # Named graphs and the default graph have separate indexes, so they load side by side.
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(load, (True, False)))
    store.flush()


if __name__ == "__main__":
    follow_parent()
    _load(sys.argv[1], dict(zip(sys.argv[2::2], sys.argv[3::2], strict=True)))
