"""What a running application holds: its settings and the registry of the moment."""

import threading
from typing import TYPE_CHECKING

from flask import current_app, g, request

from urnmeta.registry.snapshot import Snapshot
from urnmeta.settings import Settings
from urnmeta.web.answers import Answerer
from urnmeta.web.metrics import Metrics

if TYPE_CHECKING:
    from urnmeta.sparql.engine import Engine


class Service:
    def __init__(self, settings: Settings, snapshot: Snapshot):
        self.settings = settings
        self.metrics = Metrics()
        self._engine: Engine | None = None
        self._lock = threading.Lock()
        self.take_up(snapshot)

    def take_up(self, snapshot: Snapshot) -> None:
        """Serve another registry from now on. Requests in hand finish on the old one."""
        self.answerer = Answerer(snapshot, self.settings)
        self.snapshot = snapshot

    @property
    def engine(self) -> "Engine":
        """Made on first use, so that each worker gets its own after the fork."""
        from urnmeta.sparql.engine import open_engine

        with self._lock:
            self._engine = self._engine or open_engine(self.settings)
            return self._engine

    def close(self) -> None:
        if self._engine:
            self._engine.close()


def current_service() -> Service:
    service: Service = current_app.extensions["urnmeta"]
    return service


def current_snapshot() -> Snapshot:
    """The same registry for the whole of a request, even if a reload happens meanwhile."""
    snapshot: Snapshot = g.setdefault("snapshot", current_service().snapshot)
    return snapshot


def base_url() -> str:
    """Our own public URL for this request, ending in "/"."""
    return str(request.environ["urnmeta.base_url"])
