"""Which files make up a data folder, and reading them all as of one moment."""

import os
import re
from contextlib import suppress
from pathlib import Path

from urnmeta.errors import InvalidData

# A folder has the first version for as long as it holds nothing that takes the second.
VERSIONS = ("1", "2")
VERSION_FILE = "urnmeta-version.txt"
MOVES_FILE = "moved-links.tsv"
DEAD_FILE = "dead-links.txt"
# Statements by where they came from. Each layer is laid over those before it.
LAYERS = ("harvested", "imported", "edited")
FORMAT_FILE = re.compile(rf"([a-z0-9]+)\.({'|'.join(LAYERS)}|ledger)\.tsv")
CROSSWALK_FILE = re.compile(r"([a-z0-9]+(?:[.-][a-z0-9]+)*)\.crosswalk\.tsv")
# The records of changes are no part of the registry, and have a folder of their own.
HISTORY, RECORD_SUFFIX = "urnmeta-history", ".change.tsv"
# A change that has been made but whose files are not all in place yet. They outrank the others.
PENDING = ".urnmeta-pending"


def read_folder(path: Path) -> dict[str, bytes]:
    """The content of the folder's own files, by name; empty if there are none.

    It takes no lock and writes nothing, and never sees a part of a change.
    """
    if path.exists() and not path.is_dir():
        raise InvalidData(f"The data folder {path} is a file, not a folder.")
    try:
        while True:
            before = _stamps(path)
            files = _read(path) | _read(path / PENDING)
            # A file that left the pending folder meanwhile has a new stamp in its new place.
            if _stamps(path) == before:
                break
    except OSError as error:
        raise InvalidData(f"Cannot read {error.filename or path}: {error.strerror}.") from None
    files = {name: content for name, content in files.items() if not is_deleted(name, content)}
    if files:
        _check_version(path, files.get(VERSION_FILE))
    return files


def is_deleted(name: str, content: bytes) -> bool:
    """A change can only replace files, so it deletes a crosswalk by emptying it."""
    return not content and bool(CROSSWALK_FILE.fullmatch(name))


def _own_files(folder: Path) -> list[Path]:
    try:
        names = os.listdir(folder)  # noqa: PTH208 - iterdir would fail later, when iterated
    except FileNotFoundError:
        return []
    fixed = (VERSION_FILE, MOVES_FILE, DEAD_FILE)
    return [
        folder / name
        for name in names
        if name in fixed or FORMAT_FILE.fullmatch(name) or CROSSWALK_FILE.fullmatch(name)
    ]


def _stamps(folder: Path) -> dict[str, tuple[int, int, int]]:
    stamps = {}
    for path in _own_files(folder):
        with suppress(FileNotFoundError):
            status = path.stat()
            stamps[path.name] = (status.st_ino, status.st_mtime_ns, status.st_size)
    return stamps


def _read(folder: Path) -> dict[str, bytes]:
    files = {}
    for path in _own_files(folder):
        with suppress(FileNotFoundError):
            files[path.name] = path.read_bytes()
    return files


def _check_version(path: Path, content: bytes | None) -> None:
    if content is None:
        raise InvalidData(f"The data folder {path} has lost its {VERSION_FILE}. Restore that file.")
    text = content.decode("utf-8-sig", "replace").strip()
    if text not in VERSIONS:
        newer = text.isdecimal() and text != "0"
        advice = "Upgrade urnmeta to open it." if newer else "Restore that file."
        raise InvalidData(
            f"{path / VERSION_FILE} gives the format version {text[:40]!r}, but this urnmeta "
            f"reads versions up to {VERSIONS[-1]}. {advice}"
        )
