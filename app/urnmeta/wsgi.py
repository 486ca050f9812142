"""The application for any WSGI server: `gunicorn urnmeta.wsgi:app`."""

import hashlib
import logging
import os
from pathlib import Path

from urnmeta.errors import InvalidInput
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.cache import cache_root
from urnmeta.settings import Settings
from urnmeta.web.app import build_app
from urnmeta.web.server.handover import Handover
from urnmeta.web.server.reload import read_inputs
from urnmeta.web.service import Service

__all__ = ["app"]


def _snapshot(data: str) -> Snapshot:
    """A worker that fails to start stops gunicorn, so a bad reload keeps the last good data."""
    if not data:
        return Snapshot.open()
    server = hashlib.sha256(os.fsencode(f"{os.getppid()} {Path(data).absolute()}")).hexdigest()
    last_good = Handover(cache_root() / "last-good" / server[:16])
    earlier = last_good.collect()
    try:
        snapshot = Snapshot(read_inputs(data, in_use=bool(earlier and earlier.inputs.folder)))
        snapshot.formats  # noqa: B018 - a folder that is not valid fails here
    except InvalidInput as error:
        if earlier is None:
            raise
        logging.getLogger(__name__).error("Not reloaded; the registry in use stays. %s", error)
        return earlier
    last_good.offer(snapshot)
    return snapshot


_settings = Settings.from_environment()
app = build_app(Service(_settings, _snapshot(_settings.data)))
