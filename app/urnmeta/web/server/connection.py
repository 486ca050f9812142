"""One client's connection: its requests answered in order, at the pace at which it reads."""

import asyncio
import sqlite3
from collections import deque
from typing import TYPE_CHECKING, cast

from urnmeta.web.server.bridge import Call
from urnmeta.web.server.message import Reply, Request, refusal
from urnmeta.web.server.reader import BadMessage, RequestReader

if TYPE_CHECKING:
    from urnmeta.web.server.worker import Worker

# Closing on unread input resets the connection, and the client would lose the answer.
_LINGER_SECONDS = 3
_NEVER = float("inf")


class Connection(asyncio.Protocol):
    """`deadline` is when the worker drops it, unless the client has done its part by then."""

    def __init__(self, worker: "Worker"):
        self._worker = worker
        self._reader: RequestReader | None = RequestReader(
            worker.settings, self._take, self._invite
        )
        self._queue: deque[Request | Reply] = deque()
        self._task: asyncio.Task[None] | None = None
        self._writable = asyncio.Event()
        self._writable.set()
        self.deadline = worker.deadline

    @property
    def idle(self) -> bool:
        """Nothing is being answered, so dropping the connection loses no answer."""
        return self._task is None and not self._transport.get_write_buffer_size()

    @property
    def receiving(self) -> bool:
        """A request's body is on its way."""
        return self._reader is not None and self._reader.in_body

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._peer = str((transport.get_extra_info("peername") or ("",))[0])
        self._worker.admit(self)

    def connection_lost(self, exc: Exception | None) -> None:
        self._worker.connections.pop(self, None)
        self._reader = None
        self._queue.clear()
        self._writable.set()

    def data_received(self, data: bytes) -> None:
        if (reader := self._reader) is None:
            return
        # A head has one allowance of time for all of it; a body only has to keep coming.
        if self._task is None and (reader.in_body or not reader.pending):
            self.deadline = self._worker.deadline
        try:
            reader.feed(data)
        except BadMessage as error:
            self._reader = None
            self._enqueue(refusal(error.status, error.detail))

    def pause_writing(self) -> None:
        self._writable.clear()

    def resume_writing(self) -> None:
        self._writable.set()

    def drop(self) -> None:
        self._transport.abort()

    def _invite(self) -> None:
        if self._task is None:
            self._transport.write(b"HTTP/1.1 100 Continue\r\n\r\n")

    def _take(self, request: Request) -> None:
        if self._transport.is_closing():
            return
        if not request.keep_alive:
            self._reader = None
        reply = None
        if self._task is None and self._writable.is_set():
            try:
                reply = self._worker.shortcut.answer(request, self._peer)
            except sqlite3.DatabaseError:
                self._worker.service.mend()
            except Exception:  # Through Flask the client gets an answer, if only a 500.
                self._worker.log.exception("The short cut failed")
        if reply is None:
            self._enqueue(request)
            return
        self._transport.write(self._head(reply.head, request, request.keep_alive) + reply.body)
        if self._worker.access_log:
            self._worker.access_log.write(request, self._peer, reply.status, len(reply.body))
        if not request.keep_alive:
            self._transport.close()

    def _enqueue(self, item: Request | Reply) -> None:
        self._queue.append(item)
        if self._task is None:
            self._transport.pause_reading()
            self._task = asyncio.create_task(self._work())

    async def _work(self) -> None:
        keep_alive = True
        try:
            while self._queue and keep_alive and not self._transport.is_closing():
                item = self._queue.popleft()
                if isinstance(item, Reply):
                    keep_alive = False
                    await self._send(self._head(item.head, None, keep_alive) + item.body)
                else:
                    keep_alive = await self._serve(item)
        except Exception:
            self._worker.log.exception("A request failed in the middle of its answer")
            self.drop()
        self._task = None
        if not self._transport.is_closing():
            self._transport.resume_reading()
            if not keep_alive:
                self._reader = None
                self._transport.write_eof()
                if self.idle:
                    self.deadline = self._worker.now + _LINGER_SECONDS

    async def _serve(self, request: Request) -> bool:
        """Answer through Flask, and say whether the connection can go on."""
        call = self._worker.bridge.call(request, self._peer)
        try:
            return await self._relay(call, request)
        finally:
            await call.abandon()
            if request.body:
                request.body.close()

    async def _relay(self, call: Call, request: Request) -> bool:
        self.deadline = _NEVER
        block = await call.next_block()
        status = int(call.status[:3])
        headers = [header for header in call.headers if header[0] != "Date"]
        measured = any(name.lower() == "content-length" for name, _ in headers)
        open_ended = not (measured or status in (204, 304) or request.method == b"HEAD")
        chunked = open_ended and request.version == "1.1"
        keep_alive = request.keep_alive and self._worker.alive and (chunked or not open_ended)
        if chunked:
            headers.append(("Transfer-Encoding", "chunked"))
        lines = "".join(f"{name}: {value}\r\n" for name, value in headers)
        data, sent = self._head(f"HTTP/1.1 {call.status}\r\n{lines}", request, keep_alive), 0
        while not self._transport.is_closing():
            sent += len(block)
            data += b"%x\r\n%b\r\n" % (len(block), block) if chunked and block else block
            await self._send(data + b"0\r\n\r\n" if chunked and call.finished else data)
            if call.finished:
                break
            self.deadline = _NEVER
            data, block = b"", await call.next_block()
        if self._worker.access_log:
            self._worker.access_log.write(request, self._peer, status, sent)
        return keep_alive

    async def _send(self, data: bytes) -> None:
        self._transport.write(data)
        self.deadline = self._worker.deadline
        await self._writable.wait()

    def _head(self, lines: str, request: Request | None, keep_alive: bool) -> bytes:
        if not keep_alive:
            lines += "Connection: close\r\n"
        elif request and request.version == "1.0":
            lines += "Connection: keep-alive\r\n"
        return lines.encode("latin-1") + self._worker.date_line
