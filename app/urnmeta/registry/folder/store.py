"""Writing a data folder so that a kill, a full disk or a second writer cannot damage it.

New files are written to a draft folder. Renaming that to the pending folder makes the change, in
one step. The files are then moved into place, by this writer or, if it dies, by the next.
"""

import fcntl
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from urnmeta.errors import Unavailable
from urnmeta.registry.folder.state import PENDING

_DRAFT = ".urnmeta-draft"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait to be the only writer. A folder made for this is removed again if it stays empty."""
    created = not folder.exists()
    descriptor = _lock(folder)
    try:
        yield
    finally:
        if created:
            with suppress(OSError):
                folder.rmdir()
        os.close(descriptor)


def commit(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace these files, all or none. The caller holds the lock."""
    draft = folder / _DRAFT
    try:
        _settle(folder)
        shutil.rmtree(draft, ignore_errors=True)
        if not files:
            return
        draft.mkdir()
        for name, content in files.items():
            _write(draft / name, content, like=folder / name)
        _sync(draft)
        draft.rename(folder / PENDING)
    except OSError as error:
        shutil.rmtree(draft, ignore_errors=True)
        raise _unwritable(folder, error) from error
    # The change is made and readers see it, whatever becomes of the tidying up.
    with suppress(OSError):
        _settle(folder)


def _lock(folder: Path) -> int:
    while True:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise _unwritable(folder, error) from error
        # The writer before us may remove the folder, having made it and then failed.
        with suppress(FileNotFoundError):
            descriptor = os.open(folder, os.O_RDONLY)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(descriptor), folder.stat()):
                    return descriptor
            os.close(descriptor)


def _settle(folder: Path) -> None:
    pending = folder / PENDING
    if pending.is_dir():
        _sync(folder)
        for path in sorted(pending.iterdir()):
            path.replace(folder / path.name)
        _sync(folder)
        pending.rmdir()


def _write(path: Path, content: bytes, like: Path) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if like.exists():
        shutil.copymode(like, path)


def _sync(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _unwritable(folder: Path, error: OSError) -> Unavailable:
    cause = error.strerror or error
    return Unavailable(f"The data folder {folder} cannot be written: {cause}. Nothing was changed.")
