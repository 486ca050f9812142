"""From the bytes of a connection to whole requests, within limits. llhttp does the parsing."""

import re
from collections.abc import Callable
from tempfile import SpooledTemporaryFile
from typing import IO

import httptools

from urnmeta.settings import KIB, MIB, Settings
from urnmeta.web.server.message import Request

_HEADER_BYTES = 64 * KIB
_NOT_ASCII = re.compile(rb"[\x80-\xff]")


class BadMessage(Exception):
    def __init__(self, status: int, detail: str):
        self.status = status
        self.detail = detail


class _Finished(Exception):
    """Stops the parser: nothing more is to be read from this connection."""


class RequestReader:
    """Calls `deliver` with each request, and `invite` when a client waits to send its body."""

    def __init__(
        self, settings: Settings, deliver: Callable[[Request], None], invite: Callable[[], None]
    ):
        self._deliver = deliver
        self._invite = invite
        # Roomier than the application's own limits, so that it is the one to name them.
        self._longest_target = 3 * max(settings.max_query_bytes, settings.max_urn_length) + 64 * KIB
        self._largest_body = max(settings.max_upload_bytes, self._longest_target) + 64 * KIB
        self._parser = httptools.HttpRequestParser(self)
        self._target = b""
        self._headers: dict[bytes, bytes] = {}
        self._body: IO[bytes] | None = None
        self._length = 0
        self.in_body = False
        # Bytes of the request in hand that are not its body.
        self.pending = 0

    def feed(self, data: bytes) -> None:
        if not (data.isascii() or self.pending or self.in_body):
            data = _with_target_escaped(data)
        while data:
            self.pending += len(data)
            try:
                self._parser.feed_data(data)
                data = b""
            except httptools.HttpParserUpgrade as upgrade:
                data = self._head_without_upgrade() + data[upgrade.args[0] :]
            except httptools.HttpParserCallbackError as error:
                if isinstance(error.__context__, _Finished):
                    return
                raise error.__context__ or error from None
            except httptools.HttpParserError as error:
                raise BadMessage(400, f"The request is not valid HTTP: {error}.") from None
        if self.pending > self._longest_target + _HEADER_BYTES + self._length:
            raise self._too_long()

    def on_url(self, part: bytes) -> None:
        self._target += part

    def on_header(self, name: bytes, value: bytes) -> None:
        if not self.in_body:  # Trailers must not pose as headers.
            name = name.lower()
            headers = self._headers
            headers[name] = headers[name] + b"," + value if name in headers else value

    def on_headers_complete(self) -> None:
        headers = self._headers
        if self.pending > _HEADER_BYTES:
            size = sum(len(name) + len(value) for name, value in headers.items())
            if size > _HEADER_BYTES or len(self._target) > self._longest_target:
                raise self._too_long()
        self.in_body = True
        if b"content-length" in headers and int(headers[b"content-length"]) > self._largest_body:
            self._length = int(headers[b"content-length"])
            self._give_up_on_body()
        if b"expect" in headers and not self._parser.should_upgrade():
            self._invite()

    def on_body(self, part: bytes) -> None:
        if self._body is None:
            self._body = SpooledTemporaryFile(MIB // 4)  # noqa: SIM115 - goes with the request
        try:
            self._body.write(part)
            self._body.flush()
        except OSError as error:
            raise BadMessage(503, f"The request could not be stored: {error.strerror}.") from None
        self._length += len(part)
        self.pending -= len(part)
        if self._length > self._largest_body:
            self._give_up_on_body()

    def on_message_complete(self) -> None:
        if not self._parser.should_upgrade():
            self._complete(self._parser.should_keep_alive())

    def _complete(self, keep_alive: bool) -> None:
        parser = self._parser
        request = Request(
            parser.get_method(),
            self._target.decode("latin-1"),
            parser.get_http_version(),
            self._headers,
            self._body,
            self._length,
            keep_alive,
        )
        self._target, self._headers, self._body = b"", {}, None
        self._length, self.pending, self.in_body = 0, 0, False
        self._deliver(request)
        if not keep_alive:
            raise _Finished

    def _give_up_on_body(self) -> None:
        """The application sees the length, and refuses it in the client's own format."""
        self._complete(keep_alive=False)

    def _head_without_upgrade(self) -> bytes:
        """Java's client offers HTTP/2 with its POSTs, and llhttp skips their body: start over."""
        method, version = self._parser.get_method(), self._parser.get_http_version()
        if self._headers.pop(b"upgrade", None) is None:
            raise BadMessage(501, "CONNECT is not served here.")
        lines = [b"%s %s HTTP/%s" % (method, self._target, version.encode())]
        lines += [b"%s: %s" % header for header in self._headers.items()]
        self._parser = httptools.HttpRequestParser(self)
        self._target, self._headers, self.pending, self.in_body = b"", {}, 0, False
        return b"\r\n".join([*lines, b"", b""])

    def _too_long(self) -> BadMessage:
        if len(self._target) > self._longest_target:
            limits = "max_urn_length and max_query_bytes"
            return BadMessage(414, f"The address is longer than the limits {limits} allow.")
        return BadMessage(431, f"The headers are over the limit of {_HEADER_BYTES:,} bytes.")


def _with_target_escaped(start: bytes) -> bytes:
    """curl sends the letters of `?q=tekijä` as they were typed, which llhttp refuses."""
    line, end, rest = start.partition(b"\n")
    return _NOT_ASCII.sub(lambda byte: b"%%%02X" % ord(byte[0]), line) + end + rest
