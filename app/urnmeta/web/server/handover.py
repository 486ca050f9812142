"""How a process that has prepared a registry passes it to the ones that serve."""

import os
import pickle
from pathlib import Path

from urnmeta.registry.snapshot import Snapshot


class Handover:
    """A file that names the registry to serve."""

    def __init__(self, path: Path):
        self.path = path
        self._collected: tuple[int, int] | None = None

    def offer(self, snapshot: Snapshot) -> None:
        draft = self.path.with_suffix(f".{os.getpid()}")
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft.write_bytes(pickle.dumps(snapshot.inputs))
        draft.replace(self.path)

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
