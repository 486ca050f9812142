"""Start gunicorn with our worker, and make SIGHUP swap the registry instead of the workers."""

import gc
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from urnmeta.errors import Unavailable, UrnmetaError
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.cache import Lease
from urnmeta.registry.snapshot.prepare import prepare
from urnmeta.settings import Settings
from urnmeta.web.app import build_app
from urnmeta.web.metrics import share_between_processes
from urnmeta.web.server.reload import Handover, read_inputs
from urnmeta.web.server.worker import Worker
from urnmeta.web.service import NotReady, Service


def serve(settings: Settings | None = None) -> None:
    """Run the service until it is told to stop. Call it from the main thread."""
    settings = settings or Settings.from_environment()
    # Until gunicorn takes the signals over: a reload has nothing to do yet, a stop must tidy up.
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    if settings.access_log not in ("", "-"):
        Path(settings.access_log).open("a").close()  # Fail now, with the reason.
    if "LISTEN_FDS" not in os.environ:  # With those, systemd has opened the socket for us.
        _check_address(settings)
    snapshot = Snapshot(read_inputs(settings))
    if snapshot.inputs.folder:
        prepare(snapshot, [])  # A folder that is not valid stops the start.
    snapshot.formats  # noqa: B018 - all else is built while serving
    application, master = _Application(Service(settings, snapshot, background=True)), os.getpid()
    del snapshot  # After a reload, nothing is to keep it in the cache.
    try:
        application.make_runtime_folder()
        _Master(application).run()
    except SystemExit as stop:
        if stop.code or os.getpid() != master:
            raise
    finally:
        if os.getpid() == master:
            application.remove_runtime_folder()


def _check_address(settings: Settings) -> None:
    """Gunicorn would find out only after compiling, and say it eleven times."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in settings.host else socket.AF_INET) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((settings.host, settings.port))
    except OSError as error:
        raise Unavailable(
            f"Cannot listen on {settings.address}: {error.strerror}. Choose another host or port."
        ) from None


class _Application(BaseApplication):  # type: ignore[misc]
    runtime: Path | None = None

    def __init__(self, service: Service):
        self.service = service
        self._flask = build_app(service)
        super().__init__()

    def make_runtime_folder(self) -> None:
        """For what the processes share: the counters, and the registry after a reload."""
        self.runtime = Path(tempfile.mkdtemp(prefix="urnmeta-serve-"))
        self._lease = Lease(self.runtime)  # systemd-tmpfiles spares a folder that is locked.
        self.handover = Handover(self.runtime / "handover")
        share_between_processes(self.runtime)

    def remove_runtime_folder(self) -> None:
        if self.runtime:
            shutil.rmtree(self.runtime, ignore_errors=True)

    def catch_up(self) -> None:
        """Take up a reloaded registry. The master does too, so that new workers start with it."""
        self.service.reload_error = self.handover.refusal()
        try:
            if snapshot := self.handover.collect():
                self.service.take_up(snapshot)
        except (NotReady, UrnmetaError, OSError) as error:
            self.handover.refuse(error)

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
        self.app.catch_up()
        if not self.app.runtime.is_dir():
            with suppress(OSError):  # No room: the next round tries again.
                self.app.make_runtime_folder()
                self.log.warning("The temporary folder was deleted; replacing the workers.")
                self.kill_workers(signal.SIGTERM)
        super().manage_workers()
        if self._reload_wanted and not (self._reloading and self._reloading.poll() is None):
            self._reload_wanted = False
            settings = self.app.service.settings
            in_use = str(len(self.app.service.snapshot.inputs.folder))
            command = [
                sys.executable,
                "-P",
                "-m",
                Handover.__module__,
                self.app.handover.path,
                in_use,
            ]
            variables = {f"URNMETA_{k.upper()}": str(v) for k, v in asdict(settings).items()}
            self._reloading = subprocess.Popen(command, env=os.environ | variables)

    def stop(self, *arguments: Any, **options: Any) -> None:
        if self._reloading:
            self._reloading.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._reloading.wait(5)
        super().stop(*arguments, **options)
