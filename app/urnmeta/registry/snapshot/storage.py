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
def writing(path: Path, tables: str = "") -> Iterator[sqlite3.Connection]:
    """A new database with these tables. A full disk raises OSError, as with any other file."""
    try:
        with closing(sqlite3.connect(path)) as database, database:
            database.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; {tables}")
            yield database
    except sqlite3.OperationalError as error:
        raise OSError(f"{path.name} could not be written: {error}") from error


def pack(database: sqlite3.Connection, table: str, bodies: Mapping[str, bytes]) -> None:
    """Add a table of bodies that are compressed one by one, with some of them as the dictionary.

    A format's elements are much alike, so this saves most of what compressing them together would.
    """
    every = list(bodies.values())
    sample = b"".join(body[:3000] for body in every[:: len(every) // 24 + 1])
    compressor = zstd.ZstdCompressor(1, _dictionary(sample), write_checksum=True)
    rows = zip(bodies, map(compressor.compress, every), strict=True)
    database.execute(f"CREATE TABLE {table} (key TEXT, body BLOB)")
    database.executemany(f"INSERT INTO {table} VALUES (?, ?)", rows)
    database.execute(f"CREATE UNIQUE INDEX {table}_key ON {table} (key)")
    database.execute("CREATE TABLE IF NOT EXISTS sample (name TEXT, sample BLOB)")
    database.execute("INSERT INTO sample VALUES (?, ?)", (table, sample))


def _dictionary(sample: bytes) -> zstd.ZstdCompressionDict:
    return zstd.ZstdCompressionDict(sample, zstd.DICT_TYPE_RAWCONTENT)


class Database:
    """One connection for all threads, since each format has several files."""

    def __init__(self, path: Path):
        # An immutable database takes no locks, which also makes it harmless across a fork.
        address = f"{path.as_uri()}?immutable=1&mode=ro"
        self._connection = sqlite3.connect(address, uri=True, check_same_thread=False)
        # At most, and only what is read. A read from the file costs as much as a description.
        self._connection.execute("PRAGMA cache_size = -12000")
        self._lock = threading.Lock()
        self._packed: dict[str, tuple[str, zstd.ZstdDecompressor]] = {}

    def __del__(self) -> None:
        if hasattr(self, "_connection"):
            self._connection.close()

    def rows(self, query: str, parameters: Sequence[Any] = ()) -> list[Any]:
        with self._lock:
            return self._connection.execute(query, parameters).fetchall()

    def body(self, table: str, key: str) -> bytes:
        """From a table that `pack` wrote; empty if there is none under this key."""
        query, decompressor = self._packed.get(table) or self._open(table)
        with self._lock:
            row = self._connection.execute(query, (key,)).fetchone()
            return decompressor.decompress(row[0]) if row else b""

    def bodies(self, table: str) -> list[bytes]:
        """In the order in which they were written."""
        _, decompressor = self._open(table)
        rows = self.rows(f"SELECT body FROM {table} ORDER BY rowid")
        with self._lock:
            return [decompressor.decompress(body) for (body,) in rows]

    def _open(self, table: str) -> tuple[str, zstd.ZstdDecompressor]:
        (sample,), *_ = self.rows("SELECT sample FROM sample WHERE name = ?", (table,))
        query = f"SELECT body FROM {table} WHERE key = ?"
        return self._packed.setdefault(table, (query, zstd.ZstdDecompressor(_dictionary(sample))))
