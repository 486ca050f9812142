"""The files that parts are made of. What is read from them is checked, so that damage shows."""

import pickle
import sqlite3
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import zstandard as zstd

# What reading a damaged or deleted file can raise.
DAMAGE = (OSError, sqlite3.DatabaseError, zstd.ZstdError)


def save(path: Path, thing: object) -> None:
    """Write what `load` of a piece or a snapshot gives back."""
    path.write_bytes(zstd.ZstdCompressor(1, write_checksum=True).compress(pickle.dumps(thing)))


def restore(path: Path) -> Any:
    return pickle.loads(zstd.ZstdDecompressor().decompress(path.read_bytes()))


@contextmanager
def writing(path: Path, tables: str) -> Iterator[sqlite3.Connection]:
    """A new database with these tables. A full disk raises OSError, as with any other file."""
    try:
        with closing(sqlite3.connect(path)) as database, database:
            database.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; {tables}")
            yield database
    except sqlite3.OperationalError as error:
        raise OSError(f"{path.name} could not be written: {error}") from error


class Packed:
    """Bodies by key, for `save`. They stay compressed in memory, and each is unpacked when read.

    Some of them are the dictionary for all. A format's elements are much alike, so this saves
    most of what compressing them together would.
    """

    def __init__(self, bodies: Mapping[str, bytes]):
        every = list(bodies.values())
        sample = b"".join(body[:3000] for body in every[:: len(every) // 24 + 1])
        compress = zstd.ZstdCompressor(-1, _dictionary(sample)).compress  # Quickest to unpack.
        self.__setstate__((sample, {key: compress(body) for key, body in bodies.items()}))

    def __getstate__(self) -> tuple[bytes, dict[str, bytes]]:
        return self._sample, self._frames

    def __setstate__(self, state: tuple[bytes, dict[str, bytes]]) -> None:
        self._sample, self._frames = state
        self._decompress = zstd.ZstdDecompressor(_dictionary(self._sample)).decompress
        self._lock = threading.Lock()

    def body(self, key: str) -> bytes:
        """Empty if there is none under this key."""
        if (frame := self._frames.get(key)) is None:
            return b""
        with self._lock:
            return self._decompress(frame)

    def bodies(self) -> Iterator[bytes]:
        """In the order in which they were given."""
        return map(self.body, self._frames)


def _dictionary(sample: bytes) -> zstd.ZstdCompressionDict:
    return zstd.ZstdCompressionDict(sample, zstd.DICT_TYPE_RAWCONTENT)


class Database:
    """One connection for all threads, since each format has several files."""

    def __init__(self, path: Path):
        # An immutable database takes no locks, which also makes it harmless across a fork.
        address = f"{path.as_uri()}?immutable=1&mode=ro"
        self._connection = sqlite3.connect(address, uri=True, check_same_thread=False)
        self._connection.execute("PRAGMA cache_size = -12000")  # At most, and only what is read.
        self._lock = threading.Lock()

    def __del__(self) -> None:
        if hasattr(self, "_connection"):
            self._connection.close()

    def rows(self, query: str, parameters: Sequence[Any]) -> list[Any]:
        with self._lock:
            return self._connection.execute(query, parameters).fetchall()
