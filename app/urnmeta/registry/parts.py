"""The parts of a snapshot. Each is built by `build(snapshot, folder)` in the module named."""

import gc
import hashlib
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from urnmeta.registry.snapshot import Snapshot

_PACKAGE = Path(__file__).resolve().parents[1]


class Part(NamedTuple):
    """`code` lists the source files whose change makes a built copy stale."""

    module: str
    title: str
    code: tuple[str, ...]

    def build(self, snapshot: "Snapshot", folder: Path) -> None:
        # Millions of small objects and no cycles: collecting would take a third of the time.
        collecting = gc.isenabled()
        gc.disable()
        try:
            import_module(self.module).build(snapshot, folder)
        finally:
            if collecting:
                gc.enable()

    def announce(self) -> None:
        if sys.stderr and sys.stderr.isatty():
            print(f"Building {self.title}, once for this data…", file=sys.stderr)


_INDEX_CODE = ("core/model.py", "core/resolver.py", "graph/*.py", "registry/*.py")
PARTS = {
    "index": Part("urnmeta.registry.compile", "the index of elements", ()),
    "graphs": Part("urnmeta.registry.graphs", "each format's graph", ()),
    "store": Part("urnmeta.sparql.store", "the SPARQL store", ("sparql/store.py",)),
    "search": Part("urnmeta.finder.build", "the search index", ("finder/*.py",)),
    "dump": Part("urnmeta.registry.dump", "the N-Quads dump", ()),
    "names": Part("urnmeta.records.names", "the index of names in records", ("records/names.py",)),
    "coverage": Part("urnmeta.registry.coverage", "the coverage table", ("registry/coverage.py",)),
}


@cache
def code_digest(name: str, overlaid: bool) -> bytes:
    digest = hashlib.sha256()
    for pattern in (*_INDEX_CODE, *PARTS[name].code, *(["folder/*.py"] if overlaid else [])):
        for path in sorted(_PACKAGE.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.digest()
