"""The limits on what one file may unpack to, through all its layers."""

import io
import zipfile
import zlib
from collections.abc import Callable
from tarfile import TarError
from typing import IO

from urnmeta.errors import LimitExceeded
from urnmeta.services.explain.source import spelled_size
from urnmeta.settings import MIB, Settings

# Records shrink to a fiftieth at best, and one record repeated to some 300th. Past this ratio a
# file is refused long before it has reached the limit of size.
_MOST_RATIO, _SMALL = 500, 256 * MIB
_MOST_LAYERS = 5
DAMAGE = (EOFError, OSError, zlib.error, zipfile.BadZipFile, TarError)


class Expansion:
    """`packed` is how many bytes of the outermost file the expanded ones have come from."""

    def __init__(self, settings: Settings):
        self.packed = 0
        self._settings = settings
        self._bytes = self._entries = 0

    def check_layers(self, around: int) -> None:
        if around >= _MOST_LAYERS:
            message = f"The file has more than {_MOST_LAYERS} archives one inside another."
            raise LimitExceeded(message, "max_archive_entries")

    def add_entries(self, count: int) -> None:
        self._entries += count
        if self._entries > (limit := self._settings.max_archive_entries):
            raise LimitExceeded(
                f"The archive has more than the limit of {limit:,} entries "
                "(the setting max_archive_entries).",
                "max_archive_entries",
            )

    def add_bytes(self, count: int) -> None:
        self._bytes += count
        if self._bytes > (limit := self._settings.max_expanded_bytes):
            problem = f"the limit of {spelled_size(limit)} (the setting max_expanded_bytes)"
        elif self._bytes > max(_SMALL, self.packed * _MOST_RATIO):
            problem = f"{_MOST_RATIO} times its size, as no file of records does"
        else:
            return
        raise LimitExceeded(f"The file unpacks to more than {problem}.", "max_expanded_bytes")


class _Stream(io.RawIOBase):
    def __init__(self, read: Callable[[int], bytes]):
        self._read = read

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        return self._read(size)


def stream_of(read: Callable[[int], bytes]) -> IO[bytes]:
    """A stream that cannot seek, as seeking back in an archive would unpack it all again."""
    return _Stream(read)  # type: ignore[return-value]


def until_damage(read: Callable[[int], bytes], warn: Callable[[str], None]) -> IO[bytes]:
    """A stream that ends where its archive is damaged, so that the records before that count."""
    damaged = False

    def guarded(size: int) -> bytes:
        nonlocal damaged
        try:
            return b"" if damaged else read(size)
        except DAMAGE as error:
            damaged = True
            warn(f"The archive is damaged or cut short, and was read only so far ({error}).")
            return b""

    return stream_of(guarded)
