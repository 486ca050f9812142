"""The ASGI application: `GET /{urn}` straight from the resolver, and all else through Flask."""

from collections import defaultdict
from urllib.parse import urlsplit
from wsgiref.types import WSGIApplication

from urnmeta.errors import UrnmetaError
from urnmeta.web.answers import COMMON_HEADERS, Answer
from urnmeta.web.origin import Origins
from urnmeta.web.problems import PROBLEM_JSON, Problem
from urnmeta.web.server.bridge import Bridge, Receive, Scope, Send
from urnmeta.web.server.limits import Limits
from urnmeta.web.service import NotReady, Service


class Front:
    def __init__(self, service: Service, flask: WSGIApplication, limits: Limits):
        self._service = service
        self._origins = Origins(service.settings)
        self._bridge = Bridge(flask, limits)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = dict(scope["headers"])
        if len(headers) < len(scope["headers"]):
            headers = _joined(scope["headers"])
        problem = scope.get("refusal") or _settle_host(scope, headers)
        if not problem and (answer := self._resolve(scope, headers)):
            status, lines, body, labels = answer
            self._service.metrics.count_resolution(labels)
        elif problem := problem or await self._bridge.answer(scope, receive, send):
            status, body = problem.status, problem.as_json()
            fields = {"Content-Type": PROBLEM_JSON.type, "Connection": "close"}
            fields |= {"Cache-Control": "no-store", **problem.headers}
            lines = [(name.encode(), value.encode()) for name, value in fields.items()]
        else:
            return
        lines += COMMON_HEADERS
        if status != 304:
            lines.append((b"content-length", b"%d" % len(body)))
        await send({"type": "http.response.start", "status": status, "headers": lines})
        await send({"type": "http.response.body", "body": body})

    def _resolve(self, scope: Scope, headers: dict[bytes, bytes]) -> Answer | None:
        """None leaves it to Flask: errors and whatever else is unusual."""
        if scope["method"] not in ("GET", "HEAD"):
            return None
        if b"content-length" in headers or b"transfer-encoding" in headers:
            return None
        client, path = scope["client"], scope["raw_path"].decode()
        _, _, mount, base = self._origins.of("http", client[0] if client else "", headers)
        if mount and path.startswith(f"{mount}/"):
            path = path[len(mount) :]
        if path[:5].lower() != "/urn:":
            return None
        try:
            query = scope["query_string"].decode()
            answer = self._service.answerer.answer(base, path[1:], query, headers)
        except (NotReady, UrnmetaError, OSError):
            return None
        return answer if answer.headers[0][1].isascii() else None  # Flask escapes a Location.


def _settle_host(scope: Scope, headers: dict[bytes, bytes]) -> Problem | None:
    """The rules of RFC 9112, 3.2."""
    host = headers.get(b"host", b"" if scope["http_version"] == "1.0" else None)
    if host is None or host.find(b",") >= 0:
        return Problem(400, "The request must have exactly one Host header.")
    if (target := scope["target"])[0] not in b"/*":  # The absolute form, whose host counts.
        headers[b"host"] = urlsplit(target.decode()).netloc.rpartition("@")[2].encode()
        scope["headers"] = list(headers.items())
    return None


def _joined(headers: list[tuple[bytes, bytes]]) -> dict[bytes, bytes]:
    values = defaultdict(list)
    for name, value in headers:
        values[name].append(value)
    return {name: b",".join(each) for name, each in values.items()}
