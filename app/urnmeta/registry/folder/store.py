"""Writing a data folder so that a kill, a full disk or a second writer cannot damage it.

New files are written to a draft folder. Renaming that to the pending folder makes the change, in
one step. The files are then moved into place, by this writer or, if it dies, by the next.
"""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import filelock

from urnmeta.errors import Unavailable
from urnmeta.registry.folder.state import HISTORY, PENDING, RECORD_SUFFIX, is_deleted

_DRAFT, _LOCK = ".urnmeta-draft", ".urnmeta-lock"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait to be the only writer. A folder made for this is removed again if it stays empty."""
    created = not folder.exists()
    with ExitStack() as held:
        try:
            _lock(folder, held)
        except OSError as error:
            raise _unwritable(folder, error) from error
        try:
            yield
        finally:
            if not filelock.has_fcntl:
                held.close()  # The lock is a file in the folder.
            if created:
                with suppress(OSError):
                    folder.rmdir()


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


def _lock(folder: Path, held: ExitStack) -> None:
    while True:
        folder.mkdir(parents=True, exist_ok=True)
        # The writer before us may remove the folder, having made it and then failed.
        with suppress(FileNotFoundError):
            if not filelock.has_fcntl:
                held.enter_context(filelock.FileLock(folder / _LOCK))
                return
            # The lock is on the folder itself, where every release looks for it.
            descriptor = os.open(folder, os.O_RDONLY)
            held.callback(os.close, descriptor)
            filelock.lock_descriptor(descriptor)
            if os.path.samestat(os.fstat(descriptor), folder.stat()):
                return
        held.close()


def _settle(folder: Path) -> None:
    pending = folder / PENDING
    if pending.is_dir():
        _sync(folder)
        for path in sorted(pending.iterdir()):
            if path.name.endswith(RECORD_SUFFIX):
                (folder / HISTORY).mkdir(exist_ok=True)
                path.replace(folder / HISTORY / path.name)
                _sync(folder / HISTORY)
            elif not path.stat().st_size and is_deleted(path.name, b""):
                path.replace(folder / path.name).unlink()
            else:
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
    if os.name == "nt":  # Windows cannot open a folder.
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _unwritable(folder: Path, error: OSError) -> Unavailable:
    cause = error.strerror or error
    return Unavailable(f"The data folder {folder} cannot be written: {cause}. Nothing was changed.")
