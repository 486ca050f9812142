"""Run queries within the limits, on the snapshot's store or on a remote one."""

import tempfile
from typing import IO

from urnmeta.core.media import Media
from urnmeta.errors import LimitExceeded, Unavailable
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.sparql.pool import Pool
from urnmeta.services.sparql.query import Query
from urnmeta.services.sparql.supervisor import DamagedStore, NeverBegan, Target
from urnmeta.settings import Settings

# A larger result waits in a temporary file.
LARGEST_IN_MEMORY = 2**20


class Engine:
    """Safe to share between threads. It starts no process before the first query."""

    def __init__(self, settings: Settings):
        self._settings = settings
        self._pool = Pool(settings)

    def run(self, snapshot: Snapshot | None, query: Query, media: Media) -> IO[bytes]:
        """The whole result in one of `query.media`, as a file for the caller to read and close.

        Nothing is handed over before the query has ended, so that a limit is an error and never
        half a result. A remote store needs no snapshot.
        """
        query.check(self._settings.max_query_bytes)
        try:
            return self._attempt(self._target(snapshot), query, media)
        except (NeverBegan, DamagedStore):
            pass
        except LimitExceeded as error:
            if not self._is_damage(snapshot, error):
                raise
        return self._attempt(self._target(snapshot, thorough=True), query, media)

    def close(self) -> None:
        """Stop every process, also in mid-query."""
        self._pool.close()

    def _is_damage(self, snapshot: Snapshot | None, error: LimitExceeded) -> bool:
        """The engine can go round and round on a bad block, which looks like a runaway query."""
        if not snapshot or self._settings.sparql_endpoint or error.setting == "max_result_bytes":
            return False
        return not snapshot.has_part("store", thorough=True)

    def _target(self, snapshot: Snapshot | None, thorough: bool = False) -> Target:
        if self._settings.sparql_endpoint:
            return Target("remote", self._settings.sparql_endpoint)
        assert snapshot, "the local store is part of a snapshot"
        folder = snapshot.part("store", thorough)
        try:
            return Target("local", str(folder), folder.stat().st_mtime_ns)
        except FileNotFoundError:
            raise DamagedStore("The SPARQL store was deleted.") from None

    def _attempt(self, target: Target, query: Query, media: Media) -> IO[bytes]:
        output = tempfile.SpooledTemporaryFile(LARGEST_IN_MEMORY)  # noqa: SIM115
        try:
            with self._pool.borrow(target) as supervisor:
                supervisor.run(query, media, output)
            output.seek(0)
        except BaseException as error:
            output.close()
            if isinstance(error, OSError):  # No room for the result, or for another process.
                raise Unavailable(f"The query could not be run: {error.strerror}.") from error
            raise
        return output


def open_engine(settings: Settings) -> Engine:
    return Engine(settings)
