"""The ASGI application: `GET /{urn}` straight from the resolver, and all else through Flask."""

import sqlite3
from collections import defaultdict
from urllib.parse import urlsplit
from wsgiref.types import WSGIApplication

from urnmeta.errors import UrnmetaError
from urnmeta.web.answers import COMMON_HEADERS, Answer
from urnmeta.web.origin import Origins
from urnmeta.web.problems import PROBLEM_JSON, Problem
from urnmeta.web.server.bridge import Bridge, Receive, Scope, Send
from urnmeta.web.server.limits import HEADER_BYTES, Limits
from urnmeta.web.service import NotReady, Service

_COMMON = [(name.encode(), value.encode()) for name, value in COMMON_HEADERS]


class Front:
    def __init__(self, service: Service, flask: WSGIApplication, limits: Limits):
        self._service = service
        self._origins = Origins(service.settings)
        self._limits = limits
        self._bridge = Bridge(flask, limits)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = dict(scope["headers"])
        if len(headers) < len(scope["headers"]):
            headers = _joined(scope["headers"])
        problem = scope.get("refusal") or self._check(scope, headers)
        if answer := None if problem else self._resolve(scope, headers):
            self._service.metrics.count_resolution(answer.labels)
            status, fields, body, _ = answer
        elif problem := problem or await self._bridge.answer(scope, receive, send):
            status, body = problem.status, problem.as_json()
            fields = [("Content-Type", PROBLEM_JSON.type), ("Connection", "close")]
            fields += {"Cache-Control": "no-store", **problem.headers}.items()
        else:
            return
        lines = [(name.encode(), value.encode()) for name, value in fields]
        lines += _COMMON
        if status != 304:
            lines.append((b"content-length", b"%d" % len(body)))
        await send({"type": "http.response.start", "status": status, "headers": lines})
        await send({"type": "http.response.body", "body": body})

    def _check(self, scope: Scope, headers: dict[bytes, bytes]) -> Problem | None:
        """The size of the head, and the rules of RFC 9112, 3.2 on its host."""
        target = scope["target"]
        if scope.get("large", True):
            size = sum(map(len, headers)) + sum(map(len, headers.values()))
            if size > HEADER_BYTES or len(target) > self._limits.target_bytes:
                return self._limits.head_problem(target)
        host = headers.get(b"host", b"" if scope["http_version"] == "1.0" else None)
        if host is None or b"," in host:
            return Problem(400, "The request must have exactly one Host header.")
        if target[:1] not in b"/*":  # The absolute form, whose host is the one that counts.
            headers[b"host"] = urlsplit(target.decode()).netloc.rpartition("@")[2].encode()
            scope["headers"] = list(headers.items())
        return None

    def _resolve(self, scope: Scope, headers: dict[bytes, bytes]) -> Answer | None:
        """None leaves it to Flask: errors and whatever else is unusual."""
        if scope["method"] not in ("GET", "HEAD"):
            return None
        if b"content-length" in headers or b"transfer-encoding" in headers:
            return None
        peer = scope["client"][0] if scope["client"] else ""

        def header(name: str) -> str:
            return headers.get(name.encode(), b"").decode("latin-1")

        origin = self._origins.of("http", peer, header)
        path = scope["raw_path"].decode()
        if origin.path and path.startswith(f"{origin.path}/"):
            path = path[len(origin.path) :]
        if path[:5].lower() != "/urn:":
            return None
        try:
            query = scope["query_string"].decode()
            answer = self._service.answerer.answer(origin.url, path[1:], query, header)
        except (NotReady, UrnmetaError, OSError, sqlite3.DatabaseError):
            return None
        return answer if answer.headers[0][1].isascii() else None  # Flask escapes a Location.


def _joined(headers: list[tuple[bytes, bytes]]) -> dict[bytes, bytes]:
    values = defaultdict(list)
    for name, value in headers:
        values[name].append(value)
    return {name: b",".join(each) for name, each in values.items()}
