"""What is built from a snapshot or from a piece of it, and kept in the cache."""

import gc
import sys
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from urnmeta.registry.snapshot.cache import Cache, discard, ensure, is_intact, is_sealed
from urnmeta.registry.snapshot.inputs import digest_of
from urnmeta.registry.snapshot.storage import DAMAGE, Database, restore

_T = TypeVar("_T")
PACKAGE = Path(__file__).resolve().parents[2]
COMPILER_CODE = ("core/*.py", "registry/*.py", "registry/graph/*.py", "registry/snapshot/*.py")


class Part(NamedTuple):
    """`build(snapshot, folder)` fills an empty folder; with `by_piece`, `build(piece, folder)`.

    A built copy is stale when the data has changed, or one of the package's source files that
    match `code`, or one of the shipped files that match `files`. `made_from(snapshot or piece)`
    can give another digest in place of the data's. Functions must be ones that pickle can name.
    """

    name: str
    title: str
    build: Callable[[Any, Path], None]
    code: tuple[str, ...] = ()
    files: tuple[str, ...] = ()
    by_piece: bool = False
    made_from: Callable[[Any], str] | None = None


@cache
def files_digest(root: Path, patterns: tuple[str, ...]) -> str:
    paths = (path for pattern in patterns for path in sorted(root.glob(pattern)))
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in paths)):08x}"


class Workshop:
    """Where the parts of a snapshot and of its pieces are built."""

    def __init__(self, shipped_root: Path, version: str):
        self._shipped_root = shipped_root
        self._code = files_digest(PACKAGE, COMPILER_CODE)
        self.cache = Cache(f"{version}-{self._code}")
        self.delegate: Callable[[Part], None] | None = None
        # A process that only builds sets this, and its builders then share the pieces read.
        self.at_hand: dict[str, list[Any]] | None = None
        self._announced: set[str] = set()

    def key(self, part: Part, data: str) -> str:
        code, files = files_digest(PACKAGE, part.code), files_digest(self._shipped_root, part.files)
        return digest_of(self._code, code, files, data)

    def build(self, part: Part, basis: "Basis", folder: Path) -> None:
        quiet = self.delegate or part.title in self._announced
        if not quiet and sys.stderr and sys.stderr.isatty():
            self._announced.add(part.title)
            print(f"Building {part.title}, once for this data…", file=sys.stderr)
        # Millions of small objects and no cycles: collecting would take a third of the time.
        collecting = gc.isenabled()
        gc.disable()
        try:
            part.build(basis, folder)
        finally:
            if collecting:
                gc.enable()


class Basis:
    """A snapshot or a piece. Its parts are built when first read, and again if they are lost.

    `key` is a digest of its data, and `label` only helps a person who looks into the cache.
    """

    def __init__(self, workshop: Workshop, label: str, key: str):
        self._workshop = workshop
        self._label = label
        self.key = key
        self._folders: dict[str, Path] = {}
        self._databases: dict[str, Database] = {}
        self._loaded: dict[tuple[str, str], Any] = {}

    def part(self, part: Part, thorough: bool = False, wait: bool = True) -> Path:
        """The folder of a part, built first if it is missing or damaged.

        Without `wait`, it is left to another process that is building it, and may not be there yet.
        """
        folder, workshop = self._folder(part), self._workshop
        if not is_intact(folder, thorough):
            workshop.cache.keep(folder.name)
            if workshop.delegate:
                workshop.delegate(part)
            ensure(folder, lambda draft: workshop.build(part, self, draft), thorough, wait)
            workshop.cache.prune()
        return folder

    def has_part(self, part: Part, thorough: bool = False) -> bool:
        """Whether it has been built; if `thorough`, also whether every byte is still the same."""
        folder = self._folder(part)
        return is_intact(folder, thorough) if thorough else is_sealed(folder)

    def load(self, part: Part, name: str) -> Any:
        """What the part's builder saved under this name. It is kept in memory: do not change it."""
        try:
            return self._loaded[part.name, name]
        except KeyError:
            return self._loaded.setdefault((part.name, name), self.read(part, name, restore))

    def read(self, part: Part, name: str, reader: Callable[[Path], _T]) -> _T:
        """What `reader` makes of one of the part's files."""
        try:
            return reader(self.part(part) / name)
        except DAMAGE:
            if self.has_part(part) and not (self._folder(part) / name).exists():
                discard(self._folder(part))  # It was deleted from the draft, before the sealing.
            return reader(self.part(part, thorough=True) / name)

    def rows(self, part: Part, query: str, *parameters: Any) -> list[Any]:
        """The answer from the part's file `<name>.sqlite`. One that is open outlives its file."""
        try:
            return (self._databases.get(part.name) or self._open(part)).rows(query, parameters)
        except DAMAGE:
            self._databases.pop(part.name, None)
            self.part(part, thorough=True)
            return self._open(part).rows(query, parameters)

    def _open(self, part: Part) -> Database:
        database = self._databases[part.name] = self.read(part, f"{part.name}.sqlite", Database)
        return database

    def _folder(self, part: Part) -> Path:
        if part.name not in self._folders:
            key = self._workshop.key(part, part.made_from(self) if part.made_from else self.key)
            name = f"{part.name}-{self._label}-{key}"
            self._workshop.cache.keep(name)
            self._folders[part.name] = self._workshop.cache.folder(name)
        return self._folders[part.name]
