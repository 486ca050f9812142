"""Folders of derived files: built once under a lock, sealed, and swapped in whole."""

import fcntl
import json
import os
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from urnmeta.errors import Unavailable

_SEAL = "seal.json"
# Snapshots that no process has open are kept up to this many, for going back and forth.
_SPARE_SNAPSHOTS = 3


def cache_root() -> Path:
    """The user's cache folder, or a private temporary one where that cannot be written."""
    if chosen := os.environ.get("URNMETA_CACHE"):
        if not _writable(Path(chosen)):
            raise Unavailable(f"URNMETA_CACHE names a folder that cannot be written: {chosen}")
        return Path(chosen).absolute()
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    if Path(home).is_absolute() and _writable(Path(home, "urnmeta")):
        return Path(home, "urnmeta")
    import tempfile

    private = Path(tempfile.gettempdir(), f"urnmeta-{os.getuid()}")
    # The cache holds pickles, so one that somebody else could have written is never used.
    if _writable(private):
        status = private.lstat()
        if status.st_uid == os.getuid() and not status.st_mode & 0o022:
            return private
    raise Unavailable("No folder can be written for the cache. Name one in URNMETA_CACHE.")


class Lease:
    """Keeps a snapshot's folder from being pruned for as long as this object lives."""

    def __init__(self, folder: Path):
        self._descriptor = -1
        while self._descriptor < 0:
            folder.mkdir(parents=True, exist_ok=True)
            with suppress(FileNotFoundError):  # Pruned at this very moment.
                self._descriptor = os.open(folder, os.O_RDONLY)
        fcntl.flock(self._descriptor, fcntl.LOCK_SH)
        with suppress(OSError):
            os.utime(folder)

    def __del__(self, close: Callable[[int], None] = os.close) -> None:
        if self._descriptor >= 0:
            close(self._descriptor)


def ensure(folder: Path, build: Callable[[Path], None], thorough: bool = False) -> Path:
    """The folder, whole. `build` fills an empty one if it is missing or damaged."""
    if is_intact(folder, thorough):
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    with _locked(folder.with_suffix(".lock")):
        if not is_intact(folder, thorough):
            draft = folder.with_suffix(".draft")
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            try:
                build(draft)
                _seal(draft)
                shutil.rmtree(folder, ignore_errors=True)
                draft.rename(folder)
            finally:
                shutil.rmtree(draft, ignore_errors=True)
    _prune(folder.parent.parent)
    return folder


def is_intact(folder: Path, thorough: bool = False) -> bool:
    """Whether each file is as sealed. Only touched files are read, unless `thorough`."""
    try:
        seal = json.loads((folder / _SEAL).read_bytes())
        for name, (size, modified, checksum) in seal.items():
            status = (folder / name).stat()
            suspect = thorough or status.st_mtime_ns != modified
            if status.st_size != size or (suspect and _checksum(folder / name) != checksum):
                return False
    except (OSError, ValueError, TypeError, AttributeError):
        return False
    return bool(seal)


def _seal(folder: Path) -> None:
    seal = {}
    for path in folder.rglob("*"):
        if path.is_file():
            status = path.stat()
            name = str(path.relative_to(folder))
            seal[name] = (status.st_size, status.st_mtime_ns, _checksum(path))
    (folder / _SEAL).write_text(json.dumps(seal))


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(2**20):
            checksum = zlib.crc32(block, checksum)
    return checksum


def _prune(snapshots: Path) -> None:
    with suppress(OSError):  # Another process may be pruning too.
        newest_first = sorted(snapshots.iterdir(), key=lambda path: -path.stat().st_mtime)
        for folder in newest_first[_SPARE_SNAPSHOTS:]:
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                with suppress(BlockingIOError):
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    shutil.rmtree(folder, ignore_errors=True)
            finally:
                os.close(descriptor)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    with path.open("w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.is_dir() and os.access(folder, os.W_OK | os.X_OK)
