"""Runs the WSGI application in threads, none of which ever waits for a client."""

import asyncio
import contextvars
import io
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar
from urllib.parse import unquote
from wsgiref.types import WSGIApplication, WSGIEnvironment

from urnmeta.web.server.message import Request

_T = TypeVar("_T")
_BLOCK = 128 * 1024


class Call:
    """One call of the application. Its body is drawn a block at a time, as the client reads."""

    def __init__(
        self, application: WSGIApplication, environ: WSGIEnvironment, lane: ThreadPoolExecutor
    ):
        self._application = application
        self._environ = environ
        self._lane = lane
        # The blocks may be drawn by different threads, and Flask keeps its state in the context.
        self._context = contextvars.Context()
        self._result: Iterable[bytes] = ()
        self._chunks: Iterator[bytes] | None = None
        self.status = "500 Internal Server Error"
        self.headers: list[tuple[str, str]] = []
        self.finished = False

    async def next_block(self) -> bytes:
        """More of the body. After the first, `status` and `headers` are set."""
        return await self._in_thread(self._draw)

    async def abandon(self) -> None:
        if not self.finished:
            await self._in_thread(self._finish)

    async def _in_thread(self, work: Callable[[], _T]) -> _T:
        return await asyncio.get_running_loop().run_in_executor(self._lane, self._context.run, work)

    def _draw(self) -> bytes:
        if self._chunks is None:
            self._result = self._application(self._environ, self._start_response)
            self._chunks = iter(self._result)
        block = bytearray()
        while len(block) < _BLOCK:
            chunk = next(self._chunks, None)
            if chunk is None:
                self._finish()
                break
            block += chunk
        return bytes(block)

    def _finish(self) -> None:
        self.finished = True
        if close := getattr(self._result, "close", None):
            close()

    def _start_response(self, status: str, headers: list[tuple[str, str]], *_: Any) -> Any:
        self.status, self.headers = status, headers


class Bridge:
    def __init__(self, application: WSGIApplication, address: tuple[str, int]):
        self._application = application
        self._address = address
        # Separate lanes, so that waiting queries or large uploads cannot hold up the pages.
        self._queries = ThreadPoolExecutor(32, "query")
        self._uploads = ThreadPoolExecutor(2, "upload")
        self._pages = ThreadPoolExecutor(8, "page")

    def call(self, request: Request, peer: str) -> Call:
        environ = self._environ(request, peer)
        if environ["PATH_INFO"].endswith("/sparql"):
            return Call(self._application, environ, self._queries)
        lane = self._uploads if request.length > _BLOCK else self._pages
        return Call(self._application, environ, lane)

    def _environ(self, request: Request, peer: str) -> WSGIEnvironment:
        path, _, query = request.target.partition("?")
        if not path.startswith("/"):  # The absolute form, which proxies may send.
            path = "/" + path.partition("://")[2].partition("/")[2]
        environ: WSGIEnvironment = {
            # A name with an underscore could pass itself off as one with a hyphen.
            "HTTP_" + name.upper().replace("-", "_"): request.header(name)
            for name in map(bytes.decode, request.headers)
            if "_" not in name and name not in ("content-length", "transfer-encoding")
        }
        if request.body:
            request.body.seek(0)
        content_type = environ.pop("HTTP_CONTENT_TYPE", "")
        return environ | {
            "REQUEST_METHOD": request.method.decode(),
            "SCRIPT_NAME": "",
            "PATH_INFO": unquote(path, "latin-1"),
            "QUERY_STRING": query,
            "RAW_URI": request.target,
            "CONTENT_TYPE": content_type,
            "CONTENT_LENGTH": str(request.length or ""),
            "SERVER_NAME": self._address[0],
            "SERVER_PORT": str(self._address[1]),
            "SERVER_PROTOCOL": f"HTTP/{request.version}",
            "REMOTE_ADDR": peer,
            "wsgi.version": (1, 0),
            "wsgi.url_scheme": "http",
            "wsgi.input": request.body or io.BytesIO(),
            "wsgi.errors": sys.stderr,
            "wsgi.multithread": True,
            "wsgi.multiprocess": True,
            "wsgi.run_once": False,
        }
