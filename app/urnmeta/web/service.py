"""What a running application holds: its settings and the registry of the moment."""

import logging
import threading
import time

from filelock import FileLock
from flask import current_app, g, request

from urnmeta.errors import Unavailable, UrnmetaError
from urnmeta.registry.snapshot import Part, Snapshot
from urnmeta.registry.snapshot.cache import cache_root
from urnmeta.registry.snapshot.prepare import prepare
from urnmeta.services.sparql.engine import Engine
from urnmeta.settings import Settings
from urnmeta.web.answers import Answerer
from urnmeta.web.metrics import Metrics
from urnmeta.web.prepare import parts_for

# Whoever is deleting the cache gets to finish first, and a full disk is not tried without pause.
_SECONDS_BEFORE_MENDING = 2
_SECONDS_AFTER_FAILING = 60


class NotReady(BaseException):
    """A part is being built. Like a cancellation, it passes all handlers, to be tried again."""


class Service:
    """With `background`, a read that needs a missing part raises `NotReady` and does not wait."""

    def __init__(self, settings: Settings, snapshot: Snapshot, *, background: bool = False):
        self.settings = settings
        self.metrics = Metrics()
        self.reload_error = ""
        self._background = background
        self._checked = not background
        self._compile_error = ""
        self._engine: Engine | None = None
        self._lock = threading.RLock()
        self._compiling = threading.Lock()
        self.take_up(snapshot)

    def take_up(self, snapshot: Snapshot) -> None:
        """Serve another registry from now on. Requests in hand finish on the old one."""
        snapshot.builder = self._put_off if self._background else prepare
        with self._lock:
            self.answerer = Answerer(snapshot, self.settings)
            self.snapshot = snapshot

    def readiness(self) -> dict[str, bool]:
        """For each part, whether it can be used without waiting."""
        return {part.name: self.snapshot.is_ready(part) for part in parts_for(self.settings)}

    def is_ready(self) -> bool:
        """If not, what is missing is begun, since a load balancer will send nothing else."""
        ready = self._checked and all(self.readiness().values())
        if not ready:
            self.compile()
        return ready

    def compile(self, *wanted: Part, mending: bool = False) -> None:
        """In the background, check every part and build those that are missing or damaged."""
        if self._compiling.acquire(blocking=False):
            arguments = (self.snapshot, wanted, mending)
            threading.Thread(target=self._compile, args=arguments, daemon=True).start()

    def _compile(self, served: Snapshot, wanted: tuple[Part, ...], mending: bool) -> None:
        try:
            time.sleep(_SECONDS_BEFORE_MENDING if mending else 0)
            fresh = Snapshot(served.inputs)
            with FileLock(cache_root() / "serving.lock"):  # One worker does it for all.
                prepare(fresh, list(dict.fromkeys([*wanted, *parts_for(self.settings)])))
            self._checked = True
            with self._lock:
                if mending and self.snapshot is served:  # Or else a reload has overtaken us.
                    self.take_up(fresh)
        except (UrnmetaError, OSError) as error:
            self._compile_error = f"The registry could not be compiled. {error}"
            logging.getLogger(__name__).error("%s", self._compile_error)
            time.sleep(_SECONDS_AFTER_FAILING)
        finally:
            self._compile_error = ""
            self._compiling.release()

    def _put_off(self, snapshot: Snapshot, parts: list[Part]) -> None:
        if self._compile_error:
            raise Unavailable(self._compile_error)
        self.compile(*parts)
        raise NotReady(f"Still building {parts[0].title}. Try again shortly.")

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
