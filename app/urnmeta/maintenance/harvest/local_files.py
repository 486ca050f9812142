"""Find the declared files in a folder that the user names, and compare their checksums."""

import hashlib
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath

from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.harvest.declarations import ANYWHERE, SourceFile
from urnmeta.maintenance.harvest.draft import Reading

_MOST_LISTED = 10


def find_root(folder: Path, files: Sequence[SourceFile], scratch: Path) -> Path:
    """The folder that the declared paths start from. `folder` may be one further down."""
    if not folder.is_dir():
        fault = "is a file; name the folder that holds it" if folder.exists() else "does not exist"
        raise InvalidInput(f"The folder of sources {folder} {fault}.")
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


def require_files(root: Path, files: Sequence[SourceFile], folder: Path) -> None:
    """Fail, before any work is done, if a file is missing. `folder` is what the user named."""
    reading = Reading(root, ())
    missing = [f.path for f in files if not any(map(Path.is_file, reading.matches(f.path)))]
    if len(missing) > _MOST_LISTED:
        missing[_MOST_LISTED:] = [f"and {len(missing) - _MOST_LISTED:,} more"]
    if missing:
        raise InvalidData(f"Source files are missing from {folder}. Nothing was changed.", missing)


def checksum(root: Path, path: str) -> str:
    return hashlib.sha256(Reading(root, ()).read_bytes(path)).hexdigest()


def other_editions(root: Path, files: Sequence[SourceFile]) -> list[str]:
    """The files whose checksums are not those declared."""
    return [f.path for f in files if f.sha256 and checksum(root, f.path) != f.sha256]
