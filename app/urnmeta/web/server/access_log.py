"""The access log, in the combined log format."""

import logging
import time
from typing import Any

from urnmeta.web.origin import Origins
from urnmeta.web.server.bridge import Application, Receive, Scope, Send


def logged(application: Application, logger: logging.Logger, origins: Origins) -> Application:
    async def logging_application(scope: Scope, receive: Receive, send: Send) -> None:
        status = size = 0

        async def counting(message: dict[str, Any]) -> None:
            nonlocal status, size
            status = message.get("status", status)
            size += 0 if scope["method"] == "HEAD" else len(message.get("body", b""))
            await send(message)

        def header(name: bytes) -> bytes:
            return b",".join(value for each, value in scope["headers"] if each == name)

        await application(scope, receive, counting)
        peer = scope["client"][0] if scope["client"] else ""
        client = origins.client(peer, header(b"x-forwarded-for").decode("latin-1"))
        if status:
            logger.info(
                '%s - - [%s] "%s %s HTTP/%s" %d %d "%s" "%s"',
                _escaped(client.encode("latin-1")).replace(" ", r"\x20"),
                time.strftime("%d/%b/%Y:%H:%M:%S %z"),
                scope["method"],
                _escaped(scope["target"]),
                scope["http_version"],
                status,
                size,
                _escaped(header(b"referer")),
                _escaped(header(b"user-agent")),
            )

    return logging_application


def _escaped(text: bytes) -> str:
    """A client's text cannot end its field or its line."""
    return text.decode("latin-1").encode("unicode_escape").decode().replace('"', r"\x22") or "-"
