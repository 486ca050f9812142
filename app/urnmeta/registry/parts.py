"""The parts of a snapshot. Each is built by `build(snapshot, folder)` in the module named."""

import hashlib
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parents[1]


class Part(NamedTuple):
    """`code` lists the source files whose change makes a built copy stale."""

    module: str
    title: str
    code: tuple[str, ...]

    def announce(self) -> None:
        if sys.stderr and sys.stderr.isatty():
            print(f"Building {self.title}, once for this data…", file=sys.stderr)


_INDEX_CODE = ("core/model.py", "core/resolver.py", "graph/*.py", "registry/compile.py")
PARTS = {
    "index": Part("urnmeta.registry.compile", "the index of elements", ()),
    "store": Part("urnmeta.sparql.store", "the SPARQL store", ("sparql/store.py",)),
    "search": Part("urnmeta.finder.build", "the search index", ("finder/*.py",)),
    "dump": Part("urnmeta.registry.dump", "the N-Quads dump", ("registry/dump.py",)),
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
