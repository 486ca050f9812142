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
            if "body" in message and not message.get("more_body"):
                logger.info("%s", _line(scope, origins, status, size))
            await send(message)

        await application(scope, receive, counting)

    return logging_application


def _line(scope: Scope, origins: Origins, status: int, size: int) -> str:
    def header(name: bytes) -> bytes:
        return b",".join(value for each, value in scope["headers"] if each == name)

    peer = scope["client"][0] if scope["client"] else ""
    client = origins.client(peer, header(b"x-forwarded-for").decode("latin-1"))
    who = _escaped(client.encode("latin-1")).replace(" ", r"\x20")
    request = f"{scope['method']} {_escaped(scope['target'])} HTTP/{scope['http_version']}"
    return (
        f'{who} - - [{time.strftime("%d/%b/%Y:%H:%M:%S %z")}] "{request}" {status} {size} '
        f'"{_escaped(header(b"referer"))}" "{_escaped(header(b"user-agent"))}"'
    )


def _escaped(text: bytes) -> str:
    """A client's text cannot end its field or its line."""
    return text.decode("latin-1").encode("unicode_escape").decode().replace('"', r"\x22") or "-"
