"""Folders of derived files: built once under a lock, sealed, and swapped in whole."""

import json
import os
import shutil
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from urnmeta.errors import Unavailable

try:
    from fcntl import LOCK_EX, LOCK_NB, LOCK_SH, flock
except ImportError:  # Windows, where an open file cannot be deleted, and that is lease enough.
    flock = None  # type: ignore[assignment]

_SEAL, _LEASE = "seal.json", "lease"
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
    user = os.getuid() if hasattr(os, "getuid") else None  # Windows has a temporary folder each.
    private = Path(tempfile.gettempdir(), f"urnmeta-{user or 0}")
    # The cache holds pickles, so one that somebody else could have written is never used.
    if _writable(private):
        status = private.lstat()
        if user is None or (status.st_uid == user and not status.st_mode & 0o022):
            return private
    raise Unavailable("No folder can be written for the cache. Name one in URNMETA_CACHE.")


class Lease:
    """Keeps a folder from being pruned for as long as this object lives."""

    def __init__(self, folder: Path):
        self._descriptor = -1
        while self._descriptor < 0:
            folder.mkdir(parents=True, exist_ok=True)
            with suppress(FileNotFoundError):  # Pruned at this very moment.
                self._descriptor = _open_lease(folder)
        if flock is not None:  # The locking library has no shared locks.
            flock(self._descriptor, LOCK_SH)
        with suppress(OSError):
            os.utime(folder)

    def __del__(self, close: Callable[[int], None] = os.close) -> None:
        if self._descriptor >= 0:
            close(self._descriptor)


def _open_lease(folder: Path) -> int:
    if flock is not None:
        return os.open(folder, os.O_RDONLY)
    return os.open(folder / _LEASE, os.O_RDONLY | os.O_CREAT)


def ensure(folder: Path, build: Callable[[Path], None], thorough: bool = False) -> Path:
    """The folder, whole. `build` fills an empty one if it is missing or damaged."""
    if is_intact(folder, thorough):
        return folder
    from filelock import FileLock  # It takes a fifth as long to import as `resolve` to run.

    with FileLock(folder.with_suffix(".lock")):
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
            with suppress(OSError):  # In use.
                _remove_unless_leased(folder)


def _remove_unless_leased(folder: Path) -> None:
    if flock is None:
        (folder / _LEASE).unlink(missing_ok=True)
        shutil.rmtree(folder)
        return
    descriptor = _open_lease(folder)
    try:
        flock(descriptor, LOCK_EX | LOCK_NB)
        shutil.rmtree(folder)
    finally:
        os.close(descriptor)


def _writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.is_dir() and os.access(folder, os.W_OK | os.X_OK)
