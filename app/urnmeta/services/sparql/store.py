"""Build the store: the named graphs, and a copy of their union as the default graph.

The engine can form the union by itself, but then answers twice with a triple that is in two
graphs, and ignores FROM. The ontology is left out of the union, which is about elements.

With a data folder, the store is the shipped one's files, hard-linked, and the changes on top.
"""

import os
import pickle
import shutil
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from io import BufferedWriter, RawIOBase
from pathlib import Path
from typing import cast

from urnmeta.errors import Unavailable
from urnmeta.registry.snapshot import Part, Snapshot
from urnmeta.registry.snapshot.dump import graph_changes, named_graphs
from urnmeta.services.processes.child import Child, cause_of_end
from urnmeta.services.sparql import loader


def build(snapshot: Snapshot, folder: Path) -> None:
    if snapshot.shipped is snapshot:
        write_store(named_graphs(snapshot), folder)
        return
    for path in snapshot.shipped.part(STORE, thorough=True).iterdir():
        _share(path, folder / path.name)
    _in_a_child(loader.change, folder, list(graph_changes(snapshot)))


STORE = Part(
    "store", "the SPARQL store", build, ("services/sparql/store.py", "services/sparql/loader.py")
)


def write_store(graphs: Mapping[str, Path], folder: Path) -> None:
    """`graphs` gives each name its Turtle, which declares no prefixes but those of `HEADER`."""
    _in_a_child(loader.load, folder, graphs)


def _share(path: Path, copy: Path) -> None:
    """The engine never alters a table file, so two stores can have one."""
    if path.suffix == ".sst":
        with suppress(OSError):  # Not every file system has hard links.
            return os.link(path, copy)
    shutil.copyfile(path, copy)
    return None


def _in_a_child(job: Callable[..., None], *arguments: object) -> None:
    """Loading takes hundreds of megabytes, which a process never quite gives back."""
    with closing(Child(loader.__name__)) as child:
        with suppress(BrokenPipeError), BufferedWriter(cast(RawIOBase, child.input)) as pipe:
            pickle.dump((job, *arguments), pipe)
        status, errors = child.wait()
    if status:
        raise Unavailable(f"The SPARQL store could not be built: {cause_of_end(status, errors)}.")
