"""Folders of derived files: built once under a lock, sealed, and swapped in whole."""

import json
import os
import shutil
import tempfile
import zlib
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from urnmeta.errors import Unavailable

try:
    from fcntl import LOCK_EX, LOCK_NB, LOCK_SH, flock
except ImportError:  # Windows, where an open file cannot be deleted, and that is lease enough.
    flock = None  # type: ignore[assignment]

_SEAL, _LEASE = "seal.json", "lease"
# Snapshots that no process has open are kept up to this many, for going back and forth.
_SPARE_SNAPSHOTS = 3
_ATTEMPTS = 3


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


class Cache:
    """The cache as one snapshot uses it. `parts/` is shared by all snapshots.

    Each lists the parts that it has used in a folder under `snapshots/`, which keeps them.
    """

    def __init__(self, snapshot: str):
        self._root = cache_root()
        self._list = self._root / "snapshots" / snapshot
        self._lease = Lease(self._list)

    def folder(self, name: str) -> Path:
        return self._root / "parts" / name

    def keep(self, name: str) -> None:
        with suppress(OSError):  # Being deleted, or full. Either will show when it matters.
            self._list.mkdir(parents=True, exist_ok=True)
            (self._list / name).touch()

    def prune(self) -> None:
        """Remove old snapshots that are not in use, and then the parts that none lists."""
        with suppress(OSError):  # Another process may be pruning too.
            lists = sorted(self._list.parent.iterdir(), key=lambda path: -path.stat().st_mtime)
            if not sum(map(_remove_unless_leased, lists[_SPARE_SNAPSHOTS:])):
                return
            # In this order, since a part is listed before it is built.
            present = list((self._root / "parts").iterdir())
            kept = {path.name for path in self._list.parent.glob("*/*")}
            for path in present:
                if path.name.partition(".")[0] not in kept:
                    shutil.rmtree(path) if path.is_dir() else path.unlink()


def ensure(
    folder: Path, build: Callable[[Path], None], thorough: bool = False, wait: bool = True
) -> None:
    """Have `build` fill the folder if it is missing or damaged.

    If another process is doing that, wait for it, or else return with the folder not yet there.
    """
    from filelock import FileLock, Timeout  # It takes a fifth as long to import as `resolve` runs.

    lock = FileLock(folder.with_suffix(".lock"), timeout=-1 if wait else 0)
    for attempts_left in reversed(range(_ATTEMPTS)):
        draft = folder.with_suffix(f".draft{os.urandom(4).hex()}")
        try:
            with suppress(Timeout), lock:
                if not is_intact(folder, thorough):
                    _fill(draft, build, folder)
            return
        except (OSError, Unavailable):
            if draft.exists() or not attempts_left:  # Or else the cache was deleted meanwhile.
                raise
        finally:
            discard(draft)


def _fill(draft: Path, build: Callable[[Path], None], folder: Path) -> None:
    for left_by_a_kill in folder.parent.glob(f"{folder.name}.draft*"):
        discard(left_by_a_kill)
    draft.mkdir()
    build(draft)
    _seal(draft)
    discard(folder)
    draft.rename(folder)


def discard(folder: Path) -> None:
    with suppress(OSError):  # Whatever becomes of the rest, it no longer passes for whole.
        (folder / _SEAL).unlink()
    shutil.rmtree(folder, ignore_errors=True)


def is_sealed(folder: Path) -> bool:
    return (folder / _SEAL).exists()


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
    return True


def _seal(folder: Path) -> None:
    seal = {}
    for path in folder.rglob("*"):
        if path.is_file() and path.name != _SEAL:  # A store begins as a copy of another part.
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


def _remove_unless_leased(folder: Path) -> bool:
    with suppress(OSError), ExitStack() as stack:
        if flock is None:
            (folder / _LEASE).unlink(missing_ok=True)
        else:
            stack.callback(os.close, descriptor := _open_lease(folder))
            flock(descriptor, LOCK_EX | LOCK_NB)
        shutil.rmtree(folder)
        return True
    return False


def _writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.is_dir() and os.access(folder, os.W_OK | os.X_OK)
