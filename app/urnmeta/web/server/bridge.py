"""The way to Flask, through a2wsgi. A body arrives whole before its request takes a thread."""

import asyncio
import sys
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from typing import IO, Any, TypeAlias
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from a2wsgi import WSGIMiddleware

from urnmeta.web.problems import Problem
from urnmeta.web.server.limits import SLOW_READERS, Limits
from urnmeta.web.service import NotReady

Scope: TypeAlias = dict[str, Any]
Receive: TypeAlias = Callable[[], Awaitable[dict[str, Any]]]
Send: TypeAlias = Callable[[dict[str, Any]], Awaitable[None]]
Application: TypeAlias = Callable[[Scope, Receive, Send], Awaitable[None]]

_BLOCK = 128 * 1024
# For a part that is being built; less than proxies commonly wait.
_PATIENCE_SECONDS = 50
# Separate lanes, so that waiting queries or large uploads cannot hold up the pages.
_LANES = {"queries": 32, "uploads": 2, "pages": 8}


class Bridge:
    def __init__(self, flask: WSGIApplication, limits: Limits):
        self._flask = flask
        self._largest = limits.body_bytes
        self._lanes = {name: asyncio.Semaphore(width) for name, width in _LANES.items()}
        threads = SLOW_READERS + sum(_LANES.values())
        self._adapter: Any = WSGIMiddleware(self._call, threads, 1)  # type: ignore[arg-type]

    async def answer(self, scope: Scope, receive: Receive, send: Send) -> Problem | None:
        """Send Flask's answer, or return why the request was not taken."""
        await asyncio.sleep(0)  # Only from here on are we sure to be in a task.
        with SpooledTemporaryFile(2 * _BLOCK) as body:
            try:
                length = await self._store(scope, receive, body)
            except OSError as error:
                return Problem(503, f"The request could not be stored: {error.strerror}.")
            if length is None:
                refusal: Problem | None = scope.get("refusal")
                return refusal
            # With the body read, the next message says that the client is gone or served.
            ended = asyncio.Future() if length > self._largest else asyncio.ensure_future(receive())
            # A name with an underscore could pass itself off as one with a hyphen.
            headers = [
                h for h in scope["headers"] if b"_" not in h[0] and h[0] != b"transfer-encoding"
            ]
            scope = scope | {"headers": headers, "body": body, "length": length, "ended": ended}
            started = time.monotonic()
            while not ended.done():
                try:
                    body.seek(0)
                    await self._pass_on(scope, receive, send)
                    break
                except NotReady as delay:
                    if (waited := time.monotonic() - started) > _PATIENCE_SECONDS:
                        return Problem(503, str(delay), headers={"Retry-After": "5"})
                    await asyncio.sleep(0.05 + waited / 20)
        return None

    async def _pass_on(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def relay(message: dict[str, Any]) -> None:
            turn.close()  # From here on the pace is the client's.
            held.append(message)
            if "headers" in message:
                message["headers"] += [(b"connection", b"close")] * (
                    scope["length"] > self._largest
                )
            elif len(message["body"]) >= _BLOCK or not message.get("more_body"):
                while held:  # A short answer leaves in one piece.
                    await send(held.pop(0))

        held: list[dict[str, Any]] = []
        name = "uploads" if scope["length"] > _BLOCK else "pages"
        lane = self._lanes["queries" if scope["path"].endswith("/sparql") else name]
        await lane.acquire()
        with ExitStack() as turn:
            turn.callback(lane.release)
            await self._adapter(scope, receive, relay)

    async def _store(self, scope: Scope, receive: Receive, body: IO[bytes]) -> int | None:
        """The length; None if the body never came whole. Flask refuses one that is too long."""
        length = int(dict(scope["headers"]).get(b"content-length", 0))
        while length <= self._largest:
            message = await receive()
            if "refusal" in scope or message["type"] == "http.disconnect":
                return None
            body.write(message["body"])
            length = max(length, body.tell())
            if not message["more_body"]:
                break
        return length

    def _call(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterator[bytes]:
        def start(status: str, headers: list[tuple[str, str]], *error: Any) -> Any:
            return start_response(status, [h for h in headers if h[0] != "Date"], *error)

        scope = environ["asgi.scope"]
        environ["RAW_URI"] = scope["raw_path"].decode("latin-1")
        environ["SCRIPT_NAME"], environ["CONTENT_LENGTH"] = "", str(scope["length"] or "")
        environ["wsgi.input"], environ["wsgi.errors"] = scope["body"], sys.stderr
        chunks, block = self._flask(environ, start), bytearray()
        try:
            for chunk in chunks:
                block += chunk
                if len(block) >= _BLOCK:  # Each one costs a hop between threads.
                    if scope["ended"].done():
                        return
                    yield bytes(block)
                    block.clear()
            yield bytes(block)
        finally:
            getattr(chunks, "close", lambda: None)()
