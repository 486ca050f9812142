"""Find the declared files in a folder that the user names, and compare their checksums."""

import hashlib
import re
import shutil
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import takewhile
from pathlib import Path, PurePosixPath

from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.harvest.declarations import ANYWHERE, SourceFile
from urnmeta.maintenance.harvest.draft import Reading

_MOST_LISTED = 10
# What a browser adds to the name of a second download, and what tells editions apart.
_COPY, _VERSION = re.compile(r" ?\(\d+\)"), re.compile(r"[-_.]?v?\d[\d._-]*(?=\.)")


def find_root(folder: Path, files: Sequence[SourceFile], scratch: Path) -> Path:
    """The folder that the declared paths start from. `folder` may be one further down."""
    if not folder.is_dir():
        raise InvalidInput(f"The folder of sources {folder} does not exist.")
    folder = folder.resolve()
    paths = [PurePosixPath(file.path) for file in files if not file.path.startswith(ANYWHERE)]
    for root in (folder, *folder.parents):
        if any((root / path).is_relative_to(folder) and (root / path).is_file() for path in paths):
            return root
    # A sub-folder that was copied elsewhere is put back under its declared name.
    for path in paths:
        for name in reversed(path.parents[:-1]):
            if (folder / path.relative_to(name)).is_file():
                for each in (each for each in paths if each.is_relative_to(name)):
                    (scratch / each).parent.mkdir(parents=True, exist_ok=True)
                    with suppress(FileNotFoundError):
                        shutil.copyfile(folder / each.relative_to(name), scratch / each)
                return scratch
    return folder


def place_file(path: Path, names: Mapping[SourceFile, Collection[str]], scratch: Path) -> Path:
    """The root under which one file is, as a new edition of a declared one.

    `names` has the declared files in order, with further names by which each is known.
    """
    declared = _declared_as(path.resolve(), names)
    if declared.startswith(ANYWHERE):
        return path.parent
    target = scratch / declared
    target.parent.mkdir(parents=True, exist_ok=True)
    # A schema's includes are read from beside it.
    for other in path.parent.glob("*.xsd") if target.suffix == ".xsd" else ():
        shutil.copyfile(other, target.with_name(other.name))
    shutil.copyfile(path, target)
    return scratch


def _declared_as(path: Path, names: Mapping[SourceFile, Collection[str]]) -> str:
    name = _COPY.sub("", path.name.lower()).removesuffix(".gz")

    def likeness(file: SourceFile) -> tuple[int, bool]:
        """How much of the path is the same; then whether the name is, but for a version."""
        *folders, last = PurePosixPath(file.path).parts
        known = {each.lower().removesuffix(".gz") for each in (last, *names[file])}
        pairs = zip(reversed(folders), reversed(path.parent.parts), strict=False)
        same = 1 + len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        stems = {_VERSION.sub("", each) for each in known}
        return same if name in known else 0, _VERSION.sub("", name) in stems

    best = max(map(likeness, names), default=(0, False))
    fitting = [file for file in names if likeness(file) == best]
    # Of several editions, the first is the one to be replaced by a newer.
    if len(fitting) == 1 or (best == (0, True) and fitting[0] == next(iter(names))):
        return fitting[0].path
    summary = f"It cannot be told which source {path.name} is. Save it under one of these paths:"
    raise InvalidData(summary, _abridged([file.path for file in fitting]))


def present_files(root: Path, files: Sequence[SourceFile]) -> set[str]:
    reading = Reading(root, ())
    return {file.path for file in files if any(map(Path.is_file, reading.matches(file.path)))}


def missing(paths: Sequence[str], given: Path) -> InvalidData:
    """`given` is what the user named."""
    where = f"from {given}" if given.is_dir() else f"that go with {given}; name a folder with them"
    return InvalidData(f"Source files are missing {where}. Nothing was changed.", _abridged(paths))


def _abridged(paths: Sequence[str]) -> list[str]:
    more = [f"and {len(paths) - _MOST_LISTED:,} more"] if paths[_MOST_LISTED:] else []
    return [*paths[:_MOST_LISTED], *more]


def checksum(root: Path, path: str) -> str:
    return hashlib.sha256(Reading(root, ()).read_bytes(path)).hexdigest()


def other_editions(root: Path, files: Sequence[SourceFile]) -> list[str]:
    """The files whose checksums are not those declared."""
    return [f.path for f in files if f.sha256 and checksum(root, f.path) != f.sha256]
