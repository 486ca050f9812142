"""HTTP/1.1 messages as the worker holds them."""

import json
from http import HTTPStatus
from typing import IO, NamedTuple

from urnmeta.web.answers import COMMON_HEADERS

STATUS_LINES = {int(status): f"HTTP/1.1 {status:d} {status.phrase}\r\n" for status in HTTPStatus}
COMMON_LINES = "".join(f"{name}: {value}\r\n" for name, value in COMMON_HEADERS)


class Request(NamedTuple):
    """A request that has arrived whole. Header names are in lower case."""

    method: bytes
    target: str
    version: str
    headers: dict[bytes, bytes]
    body: IO[bytes] | None
    length: int
    keep_alive: bool

    def header(self, name: str) -> str:
        return self.headers.get(name.encode(), b"").decode("latin-1").rstrip(" \t")


class Reply(NamedTuple):
    """A whole answer. `head` lacks the lines that the connection adds, and the blank one."""

    status: int
    head: str
    body: bytes


def refusal(status: int, detail: str) -> Reply:
    """An error about the HTTP message itself, which the application never gets to see."""
    problem = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status}
    body = json.dumps(problem | {"detail": detail}).encode() + b"\n"
    lines = f"Content-Type: application/problem+json\r\nContent-Length: {len(body)}\r\n"
    return Reply(status, STATUS_LINES[status] + lines + COMMON_LINES, body)
