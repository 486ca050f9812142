"""The application for any WSGI server: `gunicorn urnmeta.wsgi:app`."""

import hashlib
import os
from pathlib import Path

from urnmeta.errors import InvalidInput
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.cache import cache_root
from urnmeta.settings import Settings
from urnmeta.web.app import build_app
from urnmeta.web.server.reload import Handover, read_inputs
from urnmeta.web.service import Service

__all__ = ["app"]


def _service(settings: Settings) -> Service:
    """A worker that fails to start stops gunicorn, so a bad reload keeps the last good data."""
    if not settings.data:
        return Service(settings, Snapshot(read_inputs(settings)))
    place = os.fsencode(f"{os.getppid()} {Path(settings.data).absolute()}")
    last_good = Handover(cache_root() / "last-good" / hashlib.sha256(place).hexdigest()[:16])
    earlier = last_good.collect()
    try:
        snapshot = Snapshot(read_inputs(settings, in_use=bool(earlier and earlier.inputs.folder)))
        snapshot.formats  # noqa: B018 - a folder that is not valid fails here
        last_good.offer(snapshot)
    except InvalidInput as error:
        if earlier is None:
            raise
        last_good.refuse(error)
        snapshot = earlier
    service = Service(settings, snapshot)
    service.reload_error = last_good.refusal()
    return service


app = build_app(_service(Settings.from_environment()))
