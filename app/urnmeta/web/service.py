"""What a running application holds: its settings and the registry of the moment."""

import logging
import threading
import time

from flask import current_app, g, request

from urnmeta.errors import UrnmetaError
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.prepare import prepare
from urnmeta.services.sparql.engine import Engine
from urnmeta.settings import Settings
from urnmeta.web.answers import Answerer
from urnmeta.web.metrics import Metrics
from urnmeta.web.prepare import parts_for

# Whoever is deleting the cache gets to finish first, and a full disk is not tried without pause.
_SECONDS_BEFORE_MENDING = 2
_SECONDS_AFTER_FAILING = 60


class Service:
    def __init__(self, settings: Settings, snapshot: Snapshot):
        self.settings = settings
        self.metrics = Metrics()
        self._engine: Engine | None = None
        self._lock = threading.RLock()
        self._mending = threading.Lock()
        self.take_up(snapshot)

    def take_up(self, snapshot: Snapshot) -> None:
        """Serve another registry from now on. Requests in hand finish on the old one."""
        snapshot.builder = prepare
        with self._lock:
            self.answerer = Answerer(snapshot, self.settings)
            self.snapshot = snapshot

    def mend(self) -> None:
        """In the background, rebuild what the cache has lost and open the same registry anew."""
        if self._mending.acquire(blocking=False):
            threading.Thread(target=self._mend, args=(self.snapshot,), daemon=True).start()

    def _mend(self, damaged: Snapshot) -> None:
        try:
            time.sleep(_SECONDS_BEFORE_MENDING)
            fresh = Snapshot(damaged.inputs)
            prepare(fresh, parts_for(self.settings))
            with self._lock:
                if self.snapshot is damaged:  # Or else a reload has overtaken us.
                    self.take_up(fresh)
        except (UrnmetaError, OSError) as error:
            logging.getLogger(__name__).error("The cache could not be rebuilt. %s", error)
            time.sleep(_SECONDS_AFTER_FAILING)
        finally:
            self._mending.release()

    @property
    def engine(self) -> Engine:
        """Made on first use, so that each worker gets its own after the fork."""
        with self._lock:
            self._engine = self._engine or Engine(self.settings)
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
