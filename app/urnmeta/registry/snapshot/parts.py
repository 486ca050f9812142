"""The parts of a snapshot. Each is built by `build(snapshot, folder)` in the module named."""

import gc
import hashlib
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from urnmeta.registry.snapshot.view import Snapshot

_PACKAGE = Path(__file__).resolve().parents[2]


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


_INDEX_CODE = ("core/model.py", "core/resolver.py", "registry/graph/*.py", "registry/snapshot/*.py")
PARTS = {
    "index": Part("urnmeta.registry.snapshot.compile", "the index of elements", ()),
    "graphs": Part("urnmeta.registry.snapshot.graphs", "each format's graph", ()),
    "store": Part(
        "urnmeta.services.sparql.store", "the SPARQL store", ("services/sparql/store.py",)
    ),
    "search": Part("urnmeta.services.find.build", "the search index", ("services/find/*.py",)),
    "dump": Part("urnmeta.registry.snapshot.dump", "the N-Quads dump", ()),
    "names": Part(
        "urnmeta.services.explain.names",
        "the index of names in records",
        ("services/explain/names.py",),
    ),
    "coverage": Part(
        "urnmeta.services.coverage.table", "the coverage table", ("services/coverage/table.py",)
    ),
}


@cache
def code_digest(name: str, overlaid: bool) -> bytes:
    digest = hashlib.sha256()
    for pattern in (
        *_INDEX_CODE,
        *PARTS[name].code,
        *(["registry/folder/*.py"] if overlaid else []),
    ):
        for path in sorted(_PACKAGE.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.digest()
