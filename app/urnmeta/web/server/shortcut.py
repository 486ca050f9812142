"""`GET /{urn}` straight from the resolver. Errors and whatever is unusual are left to Flask."""

from urnmeta.errors import UrnmetaError
from urnmeta.web.compression import SMALLEST
from urnmeta.web.origin import Origins
from urnmeta.web.server.message import COMMON_LINES, STATUS_LINES, Reply, Request
from urnmeta.web.service import Service


class Shortcut:
    def __init__(self, service: Service, origins: Origins):
        self._service = service
        self._origins = origins

    def answer(self, request: Request, peer: str) -> Reply | None:
        method, target, _, headers, body, _, _ = request
        if body or (method != b"GET" and method != b"HEAD"):
            return None
        origin = self._origins.of("http", peer, request.header)
        if origin.path and target.startswith(f"{origin.path}/"):
            target = target[len(origin.path) :]
        if target[:5].lower() != "/urn:":
            return None
        path, _, query = target[1:].partition("?")
        try:
            status, fields, content, labels = self._service.answerer.answer(
                origin.url,
                path,
                query,
                headers.get(b"accept", b"").decode("latin-1"),
                headers.get(b"accept-language", b"").decode("latin-1"),
                headers.get(b"if-none-match", b"").decode("latin-1"),
            )
        except UrnmetaError:
            return None
        head = STATUS_LINES[status] + "\r\n".join(map(": ".join, fields)) + "\r\n" + COMMON_LINES
        if status == 304 or len(content) >= SMALLEST or not head.isascii():
            return None
        head += f"Content-Length: {len(content)}\r\n"
        self._service.metrics.count_resolution(labels)
        return Reply(status, head, content if method == b"GET" else b"")
