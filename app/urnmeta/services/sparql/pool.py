"""A bounded number of engine processes, started when needed and kept for the next query."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from urnmeta.errors import Unavailable
from urnmeta.services.sparql.supervisor import Supervisor, Target
from urnmeta.settings import Settings

# A query waits for its turn only while the queue moves. Behind runaway queries it is refused at
# once, because each one that waits holds a thread of the server.
_STALLED_SECONDS = 2.0
_LONGEST_WAIT = 10.0


class Pool:
    def __init__(self, settings: Settings):
        self._settings = settings
        self._turn = threading.Condition()
        self._idle: list[Supervisor] = []
        self._busy: set[Supervisor] = set()
        self._last_start = 0.0
        self._closed = False

    @contextmanager
    def borrow(self, target: Target) -> Iterator[Supervisor]:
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

    def close(self) -> None:
        with self._turn:
            self._closed = True
            for supervisor in self._busy:
                supervisor.child.kill()
            while self._idle:
                self._idle.pop().child.close()
            self._turn.notify_all()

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
