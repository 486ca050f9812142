"""A gunicorn worker on uvloop, in which a slow or idle client costs a socket and no thread.

The stock workers spend several times longer on a request than resolving it takes; the figures
are in docs/performance.md.
"""

import asyncio
import os
import resource
import signal
import sys
import time
from contextlib import suppress
from email.utils import formatdate

import uvloop
from gunicorn.workers.base import Worker as GunicornWorker

from urnmeta.errors import UrnmetaError
from urnmeta.registry.snapshot import INDEX, Snapshot
from urnmeta.web.origin import Origins
from urnmeta.web.server.access_log import AccessLog
from urnmeta.web.server.bridge import Bridge
from urnmeta.web.server.connection import Connection
from urnmeta.web.server.shortcut import Shortcut
from urnmeta.web.service import Service

_TICK_SECONDS = 0.25
_MOST_CONNECTIONS = 10_000


class Worker(GunicornWorker):  # type: ignore[misc]
    alive: bool
    _opened: Snapshot | None = None

    def run(self) -> None:
        self.service: Service = self.app.service
        self.settings = self.service.settings
        origins = Origins(self.settings)
        self.shortcut = Shortcut(self.service, origins)
        self.bridge = Bridge(self.wsgi, (self.settings.host, self.settings.port))
        self.access_log = AccessLog(self.log.access_log, origins) if self.cfg.accesslog else None
        # A dict for its order: the oldest connection is the first to make room.
        self.connections: dict[Connection, None] = {}
        self._capacity = _connection_capacity()
        # The loop gives up the interpreter at every system call and must get it back soon.
        sys.setswitchinterval(0.0005)
        uvloop.run(self._serve())

    def init_signals(self) -> None:
        super().init_signals()
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # Reloading is the master's to begin.

    def handle_quit(self, sig: int, frame: object) -> None:
        """Ctrl-C. A normal exit would wait for busy threads; query engines end with us."""
        os._exit(0)

    def admit(self, connection: Connection) -> None:
        if len(self.connections) >= self._capacity:
            oldest = next((other for other in self.connections if other.idle), connection)
            self.connections.pop(oldest, None)
            oldest.drop()
        self.connections[connection] = None

    async def _serve(self) -> None:
        self._tick()
        loop = asyncio.get_running_loop()
        servers = [
            await loop.create_server(
                lambda: Connection(self), sock=listener.sock, backlog=self.cfg.backlog
            )
            for listener in self.sockets
        ]
        while self.alive and self.ppid == os.getppid():
            await asyncio.sleep(_TICK_SECONDS)
            self._tick()
        self.alive = False
        for server in servers:
            server.close()
        # The master kills us at the end of its grace period, so the wait ends before that.
        end = self.now + self.cfg.graceful_timeout - 2
        while self.now < end and any(each.receiving or not each.idle for each in self.connections):
            await asyncio.sleep(0.05)
            self._tick()
        self.service.close()
        os._exit(0)

    def _tick(self) -> None:
        """Whatever would be wasteful to work out for each request."""
        self.notify()
        self.now = time.monotonic()
        self.deadline = self.now + self.settings.client_seconds
        self.date_line = f"Date: {formatdate(usegmt=True)}\r\n\r\n".encode()
        for connection in [late for late in self.connections if late.deadline < self.now]:
            connection.drop()
        self.app.catch_up()
        try:
            self._watch_cache()
        except (UrnmetaError, OSError):
            self.service.mend()

    def _watch_cache(self) -> None:
        """An index that is open outlives its file, so redirects go on while it is rebuilt."""
        snapshot = self.service.snapshot
        if snapshot is not self._opened:
            self._index = snapshot.part(INDEX)
            snapshot.database(INDEX)
            self._opened = snapshot
        self._index.stat()


def _connection_capacity() -> int:
    """Each connection may need a second descriptor for a file, and the rest need some too."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * _MOST_CONNECTIONS + 200
    with suppress(ValueError, OSError):
        allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, allowed), hard))
        soft = allowed
    return max(16, (min(soft, wanted) - 200) // 2)
