"""The access log, in the combined log format."""

import logging
import time

from urnmeta.web.origin import Origins
from urnmeta.web.server.message import Request


class AccessLog:
    def __init__(self, logger: logging.Logger, origins: Origins):
        self._logger = logger
        self._origins = origins

    def write(self, request: Request, peer: str, status: int, size: int) -> None:
        client = self._origins.client(peer, request.header("x-forwarded-for"))
        self._logger.info(
            '%s - - [%s] "%s %s HTTP/%s" %d %d "%s" "%s"',
            _escaped(client).replace(" ", r"\x20") or "-",
            time.strftime("%d/%b/%Y:%H:%M:%S %z"),
            request.method.decode(),
            _escaped(request.target),
            request.version,
            status,
            size,
            _escaped(request.header("referer")) or "-",
            _escaped(request.header("user-agent")) or "-",
        )


def _escaped(text: str) -> str:
    """A client's text cannot end its field or its line."""
    return text.encode("unicode_escape").decode().replace('"', r"\x22")
