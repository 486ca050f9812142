"""Run queries within the limits, on the snapshot's store or on a remote one."""

import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from urnmeta.core.media import Media
from urnmeta.errors import LimitExceeded, Unavailable
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.sparql.query import Query
from urnmeta.services.sparql.store import STORE
from urnmeta.services.sparql.supervisor import DamagedStore, NeverBegan, Supervisor, Target
from urnmeta.settings import Settings

# A larger result waits in a temporary file.
LARGEST_IN_MEMORY = 2**20
# A query waits for its turn only while the queue moves. Behind runaway queries it is refused at
# once, because each one that waits holds a thread of the server.
_STALLED_SECONDS = 2.0
_LONGEST_WAIT = 10.0


class Engine:
    """A bounded number of processes, started when needed and kept. Threads may share it."""

    def __init__(self, settings: Settings):
        self._settings = settings
        self._turn = threading.Condition()
        self._idle: list[Supervisor] = []
        self._busy: set[Supervisor] = set()
        self._last_start = 0.0
        self._closed = False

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
        with self._turn:
            self._closed = True
            for supervisor in self._busy:
                supervisor.child.kill()
            while self._idle:
                self._idle.pop().child.close()
            self._turn.notify_all()

    def _is_damage(self, snapshot: Snapshot | None, error: LimitExceeded) -> bool:
        """The engine can go round and round on a bad block, which looks like a runaway query."""
        if not snapshot or self._settings.sparql_endpoint or error.setting == "max_result_bytes":
            return False
        return not snapshot.has_part(STORE, thorough=True)

    def _target(self, snapshot: Snapshot | None, thorough: bool = False) -> Target:
        if self._settings.sparql_endpoint:
            return Target("remote", self._settings.sparql_endpoint)
        assert snapshot, "the local store is part of a snapshot"
        folder = snapshot.part(STORE, thorough)
        try:
            return Target("local", str(folder), folder.stat().st_mtime_ns)
        except FileNotFoundError:
            raise DamagedStore("The SPARQL store was deleted.") from None

    def _attempt(self, target: Target, query: Query, media: Media) -> IO[bytes]:
        output = tempfile.SpooledTemporaryFile(LARGEST_IN_MEMORY)  # noqa: SIM115
        try:
            with self._borrow(target) as supervisor:
                supervisor.run(query, media, output)
            output.seek(0)
        except BaseException as error:
            output.close()
            if isinstance(error, OSError):  # No room for the result, or for another process.
                raise Unavailable(f"The query could not be run: {error.strerror}.") from error
            raise
        return output

    @contextmanager
    def _borrow(self, target: Target) -> Iterator[Supervisor]:
        with self._turn:
            self._wait_for_turn()
            supervisor = self._take_idle(target) or Supervisor(target, self._settings)
            self._busy.add(supervisor)
            self._last_start = time.monotonic()
        try:
            yield supervisor
        finally:
            if not supervisor.is_fit:
                supervisor.child.close()  # Before its place is free: the work must have stopped.
            with self._turn:
                self._busy.remove(supervisor)
                if self._closed:
                    supervisor.child.close()
                elif supervisor.is_fit:
                    self._idle.append(supervisor)
                self._turn.notify()

    def _wait_for_turn(self) -> None:
        latest = time.monotonic() + _LONGEST_WAIT
        size = self._settings.query_processes
        while len(self._busy) >= size and not self._closed:
            left = min(latest, self._last_start + _STALLED_SECONDS) - time.monotonic()
            if left <= 0:
                raise Unavailable(
                    f"The query engine is busy (the limit query_processes is {size}). "
                    "Try again shortly."
                )
            self._turn.wait(left)
        if self._closed:
            raise Unavailable("The query engine has been shut down.")

    def _take_idle(self, target: Target) -> Supervisor | None:
        """Those that died, or that hold the store of another snapshot, are cleared away."""
        for supervisor in list(self._idle):
            if supervisor.target != target or not supervisor.child.is_alive:
                self._idle.remove(supervisor)
                supervisor.child.close()
        return self._idle.pop() if self._idle else None
