"""Uvicorn's gunicorn worker, with our limits and a round of housekeeping."""

import asyncio
import gc
import os
import signal
import sys
from contextlib import suppress
from functools import partial
from typing import Any

from uvicorn_worker import UvicornWorker

from urnmeta.errors import UrnmetaError
from urnmeta.registry.snapshot import DESCRIPTIONS, INDEX, Snapshot
from urnmeta.web.origin import Origins
from urnmeta.web.server.access_log import logged
from urnmeta.web.server.batch import Batch
from urnmeta.web.server.connection import Connection
from urnmeta.web.server.front import Front
from urnmeta.web.server.limits import SLOW_READERS, Limits
from urnmeta.web.service import NotReady, Service

_TICK_SECONDS = 0.25


class Worker(UvicornWorker):  # type: ignore[misc]
    CONFIG_KWARGS = {  # noqa: RUF012 - as the base class has it
        "loop": "uvloop",
        "ws": "none",
        "lifespan": "off",
        "interface": "asgi3",
        "access_log": False,
        "proxy_headers": False,
        "server_header": False,
        "log_level": "warning",
        "timeout_notify": 1,
    }
    wsgi: Any
    alive: bool
    _opened: Snapshot | None = None
    _connections: set[Connection] | tuple[()] = ()

    def init_signals(self) -> None:
        super().init_signals()
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # Reloading is the master's to begin.
        # Uvicorn raises these again once it has stopped.
        signal.signal(signal.SIGTERM, self.handle_exit)
        signal.signal(signal.SIGINT, self.handle_exit)

    def handle_exit(self, sig: int = 0, frame: object = None) -> None:
        """A normal exit would wait for busy threads. Query engines end with us."""
        os._exit(0)

    async def _serve(self) -> None:
        self._service: Service = self.app.service
        self._service.compile()
        settings = self._service.settings
        limits = Limits(settings)
        self.wsgi = Front(self._service, self.wsgi, limits)
        if self.cfg.accesslog:
            self.wsgi = logged(self.wsgi, self.log.access_log, Origins(settings))
        self.config.http = partial(self._connect, limits, Batch())
        # The master kills us at the end of its grace period, so the wait ends before that.
        self.config.timeout_graceful_shutdown = self.cfg.graceful_timeout - 2
        # The loop gives up the interpreter at every system call and must get it back soon.
        sys.setswitchinterval(0.0005)
        gc.set_threshold(20_000)  # Requests leave few cycles behind.
        await asyncio.gather(self._keep_house(), super()._serve())

    def _connect(self, limits: Limits, batch: Batch, **stock: Any) -> Connection:
        self._connections = stock["server_state"].connections
        return Connection(limits, batch, **stock)

    async def _keep_house(self) -> None:
        while True:
            for connection in list(self._connections):
                connection.drop_if_late()
            slow = [each for each in self._connections if each.flow.write_paused]
            for connection in slow[SLOW_READERS - 1 :]:
                connection.socket.abort()
            if self.alive and self.ppid != os.getppid():
                self.alive = False
                signal.raise_signal(signal.SIGTERM)
            self.app.catch_up()
            with suppress(NotReady, UrnmetaError, OSError):
                self._watch_cache()
            await asyncio.sleep(_TICK_SECONDS)

    def _watch_cache(self) -> None:
        """What is open outlives its file, so redirects go on while a lost cache is rebuilt."""
        snapshot = self._service.snapshot
        if not (snapshot.is_ready(INDEX) and snapshot.is_ready(DESCRIPTIONS)):
            self._service.compile(mending=True)
        elif snapshot is not self._opened:
            snapshot.warm()
            self._opened = snapshot
