"""What SIGHUP starts: compile the data folder, and offer it to the workers if it is valid.

Run as `python -m urnmeta.server.reload HANDOVER_FILE DATA_FOLDER PART...`.
"""

import os
import signal
import sys
from pathlib import Path

from urnmeta.errors import UrnmetaError
from urnmeta.registry.inputs import Inputs
from urnmeta.registry.snapshot import Snapshot
from urnmeta.server.handover import Handover
from urnmeta.server.prepare import prepare


def _main(handover: str, data: str, *parts: str) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # So that the builders end with us.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    os.nice(5)  # Requests come first.
    try:
        if data and not Path(data).is_dir():
            # Most likely a disk that is not mounted; its URNs must not start to answer 404.
            raise UrnmetaError(f"The data folder {data} is not there.")
        snapshot = Snapshot(Inputs.read(Path(data) if data else None))
        prepare(snapshot, parts)
        Handover(Path(handover)).offer(snapshot)
    except (UrnmetaError, OSError) as error:
        sys.exit(f"Not reloaded; the registry in use stays. {error}")
    print(f"Reloaded: data version {snapshot.version}.", file=sys.stderr)


if __name__ == "__main__":
    _main(*sys.argv[1:])
