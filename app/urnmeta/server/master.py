"""Start gunicorn with our worker, and make SIGHUP swap the registry instead of the workers."""

import gc
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from urnmeta.registry.inputs import Inputs
from urnmeta.registry.snapshot import Snapshot
from urnmeta.server.handover import Handover
from urnmeta.server.prepare import parts_for, prepare
from urnmeta.server.worker import Worker
from urnmeta.settings import Settings
from urnmeta.web.app import build_app
from urnmeta.web.metrics import share_between_processes
from urnmeta.web.service import Service


def serve(settings: Settings | None = None) -> None:
    """Run the service until it is told to stop. Call it from the main thread."""
    settings = settings or Settings.from_environment()
    # Until gunicorn takes the signals over: a reload has nothing to do yet, a stop must tidy up.
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    if settings.access_log not in ("", "-"):
        Path(settings.access_log).open("a").close()  # Fail now, with the reason.
    snapshot = Snapshot(Inputs.read(Path(settings.data) if settings.data else None))
    prepare(snapshot, parts_for(settings))
    runtime, master = Path(tempfile.mkdtemp(prefix="urnmeta-serve-")), os.getpid()
    try:
        share_between_processes(runtime)
        application = _Application(Service(settings, snapshot), runtime / "handover")
        _Master(application).run()
    except SystemExit as stop:
        if stop.code or os.getpid() != master:
            raise
    finally:
        if os.getpid() == master:
            shutil.rmtree(runtime, ignore_errors=True)


class _Application(BaseApplication):  # type: ignore[misc]
    def __init__(self, service: Service, handover_file: Path):
        self.service = service
        self.handover_file = handover_file
        self.handover = Handover(handover_file)
        self._flask = build_app(service)
        super().__init__()

    def load_config(self) -> None:
        settings = self.service.settings
        options = {
            "bind": settings.address,
            "workers": settings.workers,
            "worker_class": Worker,
            "accesslog": settings.access_log or None,
            "graceful_timeout": int(settings.max_query_seconds) + 5,
            "proc_name": "urnmeta",
            "control_socket_disable": True,
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        gc.freeze()  # What was imported stays shared with the master, and out of collections.
        return self._flask


class _Master(Arbiter):  # type: ignore[misc]
    """Workers keep their connections through a reload, so no request fails."""

    _reloading: subprocess.Popen[bytes] | None = None
    _reload_wanted = False

    def handle_hup(self) -> None:
        self._reload_wanted = True

    def handle_usr2(self) -> None:
        self.log.warning("SIGUSR2 is ignored; restart the service to upgrade it.")

    def manage_workers(self) -> None:
        super().manage_workers()
        if self._reload_wanted and not (self._reloading and self._reloading.poll() is None):
            self._reload_wanted = False
            settings = self.app.service.settings
            arguments = (self.app.handover_file, settings.data, *parts_for(settings))
            command = [sys.executable, "-P", "-m", "urnmeta.server.reload", *arguments]
            self._reloading = subprocess.Popen(command)

    def stop(self, *arguments: Any, **options: Any) -> None:
        if self._reloading:
            self._reloading.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._reloading.wait(5)
        super().stop(*arguments, **options)
