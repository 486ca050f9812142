"""One engine process, seen from outside: give it a query, and stop it at the limits."""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader, RawIOBase
from typing import IO, Any, NamedTuple, cast

from urnmeta.core.media import Media
from urnmeta.errors import InvalidQuery, LimitExceeded, Unavailable, UrnmetaError
from urnmeta.services.processes.child import Child, cause_of_end
from urnmeta.services.sparql.query import Inexpressible, Query, past_limit
from urnmeta.services.sparql.writing import HEAD, OUTCOME
from urnmeta.settings import Settings

_START_SECONDS = 30.0
_OUT_OF_MEMORY = ("memory allocation", "bad_alloc", "MemoryError", "allocate memory")
# The last is the status with which Windows ends a process whose stack has overflowed.
_OUT_OF_STACK = ("SIGSEGV", "SIGBUS", str(0xC000_00FD))


class Target(NamedTuple):
    """A folder or a URL. `edition` tells a rebuilt folder from the one that it replaced."""

    kind: str
    address: str
    edition: int = 0


class DamagedStore(Unavailable):
    """The store's files could not be read."""


class NeverBegan(Unavailable):
    """The process ended before it took the query, which is therefore not to blame."""


class Supervisor:
    """For one thread at a time. After a query, only a process that `is_fit` may take another."""

    def __init__(self, target: Target, settings: Settings):
        self.target = target
        self.is_fit = True
        self._settings = settings
        limits = str(settings.max_query_seconds), str(settings.max_query_memory)
        self.child = Child("urnmeta.services.sparql.child", target.kind, target.address, *limits)
        self._output = BufferedReader(cast(RawIOBase, self.child.output), 2**16)
        self._overdue = False

    def run(self, query: Query, media: Media, output: IO[bytes]) -> None:
        self.is_fit = False
        self._begin([query.text, query.default_graphs, query.named_graphs, media])
        most = self._settings.max_result_bytes
        with self._killed_after(self._settings.max_query_seconds):
            while (frame := self._read_frame())[0] != OUTCOME:
                if output.tell() + len(frame[1]) > most:
                    message = f"The result is larger than {most:,} bytes"
                    raise past_limit(message, "max_result_bytes")
                output.write(frame[1])
        outcome = json.loads(frame[1])
        self.is_fit = not (outcome.get("spent") or self._overdue)
        if "fault" in outcome:
            raise self._error_of(outcome)

    def _begin(self, request: list[Any]) -> None:
        """Wait until the process has the query, so that its start-up is not the query's time."""
        unsent = memoryview(json.dumps(request).encode() + b"\n")
        try:
            with self._killed_after(_START_SECONDS):
                while unsent:
                    unsent = unsent[self.child.input.write(unsent) :]
                self._read_frame()
        except (OSError, UrnmetaError) as error:
            cause = str(error) if isinstance(error, Unavailable) else ""
            raise NeverBegan(cause or "The query engine did not start.") from None

    def _read_frame(self) -> tuple[bytes, bytes]:
        kind, size = HEAD.unpack(self._read(HEAD.size))
        return kind, self._read(size)

    def _read(self, size: int) -> bytes:
        if len(block := self._output.read(size)) < size:
            raise self._error_of_end(*self.child.wait())
        return block

    @contextmanager
    def _killed_after(self, seconds: float) -> Iterator[None]:
        """Windows cannot wait on a pipe with a timeout, but a kill ends any wait."""

        def kill() -> None:
            self._overdue = True
            self.child.kill()

        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), kill)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()

    def _error_of(self, outcome: dict[str, Any]) -> UrnmetaError:
        match outcome["fault"]:
            case "query":
                return InvalidQuery(outcome["message"], *outcome["place"])
            case "format":
                return Inexpressible(outcome["message"])
            case "limit":
                return LimitExceeded(outcome["message"], outcome["setting"])
            case "memory":
                return self._too_hungry()
            case "store":
                return DamagedStore("The SPARQL store cannot be read.")
        return Unavailable(outcome["message"])

    def _error_of_end(self, status: int, errors: str) -> UrnmetaError:
        cause = cause_of_end(status, errors)
        if any(words in errors for words in _OUT_OF_MEMORY):
            return self._too_hungry()
        if self._overdue or "SIGALRM" in cause:
            return self._too_slow()
        if any(sign in f"{cause} {status}" for sign in _OUT_OF_STACK):
            return InvalidQuery("The query is nested or chained too deeply for the query engine.")
        if "panicked at" in errors:  # It would do so again, so the status must not invite a retry.
            return InvalidQuery("The query ran into a fault in the query engine.")
        return Unavailable(f"The query engine stopped: {cause}.")

    def _too_slow(self) -> LimitExceeded:
        seconds = self._settings.max_query_seconds
        return past_limit(f"The query was stopped after {seconds:g} seconds", "max_query_seconds")

    def _too_hungry(self) -> LimitExceeded:
        most = self._settings.max_query_memory
        return past_limit(f"The query needs over {most:,} bytes of memory", "max_query_memory")
