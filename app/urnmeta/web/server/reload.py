"""What SIGHUP starts: compile the data folder, and offer it to the workers if it is valid.

Run as `python -m urnmeta.web.server.reload HANDOVER_FILE FILES_IN_USE`, with the settings in
their variables.
"""

import logging
import os
import pickle
import signal
import sys
from contextlib import suppress
from pathlib import Path

from urnmeta.errors import InvalidData, UrnmetaError
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.inputs import Inputs
from urnmeta.registry.snapshot.prepare import prepare
from urnmeta.settings import Settings
from urnmeta.web.prepare import parts_for


class Handover:
    """A file that names the registry to serve, and one that says why a reload failed."""

    def __init__(self, path: Path):
        self.path = path
        self._refusal = path.with_suffix(".refusal")
        self._collected: tuple[int, int] | None = None

    def offer(self, snapshot: Snapshot) -> None:
        draft = self.path.with_suffix(f".{os.getpid()}")
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft.write_bytes(pickle.dumps(snapshot.inputs))
        draft.replace(self.path)
        self._refusal.unlink(missing_ok=True)

    def refuse(self, cause: BaseException) -> None:
        logging.getLogger(__name__).error("Not reloaded; the registry in use stays. %s", cause)
        with suppress(OSError):
            self._refusal.write_text(str(cause), "utf-8", "replace")

    def refusal(self) -> str:
        """Why the last reload failed, if it did."""
        try:
            return self._refusal.read_text("utf-8")
        except OSError:
            return ""

    def collect(self) -> Snapshot | None:
        """The registry on offer, unless this process has had it already."""
        try:
            status = self.path.stat()
            stamp = (status.st_ino, status.st_mtime_ns)
            # Once a temporary folder has been cleared away, anybody can take its name.
            if self._collected == stamp or status.st_uid != os.geteuid():
                return None
            inputs = pickle.loads(self.path.read_bytes())
        except OSError:
            return None
        self._collected = stamp
        return Snapshot(inputs)


def read_inputs(settings: Settings, *, in_use: bool = False) -> Inputs:
    """`in_use` says that files from the data folder are being served."""
    data = settings.data
    inputs = Inputs.read(Path(data) if data else None, settings.labels)
    if in_use and not inputs.folder:
        # Most likely a disk that is not mounted; its URNs must not start to answer 404.
        raise InvalidData(f"The data folder {data} is gone or empty. Restart to do without it.")
    return inputs


def _reload(handover: Handover, in_use: bool, settings: Settings) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # So that the builders end with us.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    os.nice(5)  # Requests come first.
    try:
        snapshot = Snapshot(read_inputs(settings, in_use=in_use))
        prepare(snapshot, parts_for(settings))
        handover.offer(snapshot)
    except (UrnmetaError, OSError) as error:
        handover.refuse(error)
    else:
        print(f"Reloaded: data version {snapshot.version}.", file=sys.stderr)


if __name__ == "__main__":
    _reload(Handover(Path(sys.argv[1])), int(sys.argv[2]) > 0, Settings.from_environment())
