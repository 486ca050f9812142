"""What uvicorn's HTTP lacks: time and size limits, and patience with some real clients."""

import asyncio
import heapq
import re
import time
from collections.abc import Callable
from functools import partial
from typing import Any, cast
from urllib.parse import unquote

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol, RequestResponseCycle

from urnmeta.web.problems import Problem
from urnmeta.web.server.batch import Batch
from urnmeta.web.server.limits import HEADER_BYTES, Limits

_LINGER_SECONDS = 3
_LONGEST_SPLIT = 65_535  # httptools splits no longer target into path and query.
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_ENDED = object()


class _Outlet:
    """The transport as uvicorn uses it. A head and its body leave in one system call."""

    def __init__(self, socket: asyncio.Transport, batch: Batch, close: Callable[[], None]):
        self._socket, self._batch, self._close = socket, batch, close
        self._held: list[bytes] = []
        self._closed = False

    def write(self, data: bytes) -> None:
        if not self._held:
            self._batch.add(self._flush)
        self._held.append(data)

    def is_closing(self) -> bool:
        return self._closed or self._socket.is_closing()

    def close(self) -> None:
        self._flush()
        self._closed = True
        self._close()

    def _flush(self) -> None:
        if not self.is_closing():
            self._socket.write(b"".join(self._held))
        self._held.clear()


class Connection(HttpToolsProtocol):
    """Adds to the scope the raw `target`, and any `refusal`."""

    # With uvicorn's own, these would pass the 30 attributes that CPython finds quickly.
    __slots__ = ("_batch", "_deaf", "_expires", "_fed", "_limits", "_undigested", "socket")

    def __init__(self, limits: Limits, batch: Batch, **stock: Any):
        super().__init__(**stock)
        self._limits, self._batch = limits, batch
        self._undigested = 0  # Bytes since the last whole request or piece of a body.
        self._fed = 0  # The same, up to the end of the data in hand.
        self._deaf = False
        self._allow(limits.seconds)

    @property
    def idle(self) -> bool:
        """Nothing is being answered, so dropping the connection loses no answer."""
        return not (self._answering or self.socket.get_write_buffer_size())

    def drop_if_late(self) -> None:
        if self._answering and not (self.flow.write_paused or self.transport.is_closing()):
            self._allow(self._limits.seconds)  # It is the client who waits.
        elif time.monotonic() > self._expires:
            self.socket.abort()

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self.socket = transport
        self.transport = cast(asyncio.Transport, _Outlet(transport, self._batch, self._close))
        if (count := len(self.connections)) > self._limits.connections:
            idle = (other for other in cast(set[Connection], self.connections) if other.idle)
            # A hundredth at a time, so that a flood does not have them all looked over each time.
            for oldest in heapq.nsmallest(count // 100 + 1, idle, key=lambda each: each._expires):
                self.connections.discard(oldest)
                oldest.socket.abort()

    def _start_asgi_task(self, cycle: RequestResponseCycle, app: Any) -> None:
        self._batch.add(partial(self._begin, cycle))

    def _begin(self, cycle: RequestResponseCycle) -> None:
        """Most answers need no waiting, so a task is made only once the application yields."""
        call = cycle.run_asgi(self.app)
        # A task can take over only after a bare yield, and a full socket would have it wait.
        if self.flow.write_paused or next(call.__await__(), _ENDED) is not _ENDED:
            self.tasks.add(task := self.loop.create_task(call))
            task.add_done_callback(self.tasks.discard)

    def data_received(self, data: bytes) -> None:
        if self._deaf:
            return
        # A head has one allowance of time for all of it; a body only has to keep coming.
        if not self._undigested and not self.flow.write_paused:
            self._allow(self._limits.seconds)
        if not (self._undigested or data.isascii() or self._in_body):
            # curl sends the letters of `?q=tekijä` as they were typed, which llhttp refuses.
            line, end, rest = data.partition(b"\n")
            data = _NOT_ASCII.sub(lambda byte: b"%%%02X" % ord(byte[0]), line) + end + rest
        while data:
            self._fed = self._undigested = self._undigested + len(data)
            try:
                self.parser.feed_data(data)
                data = b""
            except httptools.HttpParserUpgrade as upgrade:
                data = self._decline_upgrade() + data[upgrade.args[0] :]
            except httptools.HttpParserError as error:
                cause = error.__context__ or error
                self._refuse(Problem(400, f"The request is not valid HTTP: {cause}."))
                return
        if self._undigested > self._limits.head_bytes:
            self._refuse(self._limits.head_problem(self.url))

    def on_headers_complete(self) -> None:
        scope: Any = self.scope
        scope["target"] = target = self.url
        if self._fed > HEADER_BYTES:
            size = sum(len(name) + len(value) for name, value in self.headers)
            if size > HEADER_BYTES or len(target) > self._limits.target_bytes:
                scope["refusal"] = self._limits.head_problem(target)
        if len(target) <= _LONGEST_SPLIT:
            HttpToolsProtocol.on_headers_complete(self)  # Quicker than `super()`.
        else:
            self.url = b"/"
            super().on_headers_complete()
            path, _, scope["query_string"] = target.partition(b"?")
            scope["raw_path"], scope["path"] = path, unquote(path)
        if scope["http_version"] == "1.0":  # RFC 9110, 10.1.1.
            self.cycle.waiting_for_100_continue = False
        self.headers = []  # Trailers must not pose as headers.

    def on_body(self, body: bytes) -> None:
        self._undigested = 0
        super().on_body(body)

    def on_message_complete(self) -> None:
        self._undigested = 0
        HttpToolsProtocol.on_message_complete(self)

    def on_response_complete(self) -> None:
        if self.pipeline:
            super().on_response_complete()
        elif not self._deaf:  # Uvicorn's idle timer would cost a tenth of a redirect.
            self._allow(self._limits.seconds)
            self.flow.resume_reading()

    def eof_received(self) -> bool:  # type: ignore[override]
        """A client that has closed its own side still gets its answers."""
        if answering := self._answering:
            self.shutdown()
        return answering

    def resume_writing(self) -> None:
        self._allow(self._limits.seconds)
        super().resume_writing()

    @property
    def _in_body(self) -> bool:
        return self.cycle is not None and self.cycle.more_body

    @property
    def _answering(self) -> bool:
        cycle = self.cycle
        return bool(
            self.pipeline or (cycle and not cycle.more_body and not cycle.response_complete)
        )

    def _allow(self, seconds: float) -> None:
        self._expires = time.monotonic() + seconds

    def _refuse(self, problem: Problem) -> None:
        """Have the application answer, in its turn, and read no more."""
        if not self._in_body:
            self.on_message_begin()
            self.url = b"/"
            self.on_headers_complete()
        cast(dict[str, Any], self.scope)["refusal"] = problem
        self.cycle.message_event.set()
        self._deaf = True

    def _close(self) -> None:
        """Closing on unread input resets the connection, and the client would lose the answer."""
        if self._in_body and not self.socket.is_closing():
            self._deaf = True
            self._allow(_LINGER_SECONDS)
            self.socket.write_eof()
            self.flow.resume_reading()
        else:
            self.socket.close()

    def _should_upgrade(self) -> bool:
        return self.scope["method"] != "CONNECT"

    def _decline_upgrade(self) -> bytes:
        """Java offers HTTP/2 with its POSTs, and llhttp then skips their body: start over."""
        self.parser = httptools.HttpRequestParser(self)
        if not self._should_upgrade():
            return b""
        start = f"{self.scope['method']} {self.url.decode()} HTTP/{self.scope['http_version']}"
        headers = (
            b"%s: %s" % header for header in self.scope["headers"] if header[0] != b"upgrade"
        )
        return b"\r\n".join([start.encode(), *headers, b"", b""])
