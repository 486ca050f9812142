"""What SIGHUP starts: compile the data folder, and offer it to the workers if it is valid.

Run as `python -m urnmeta.web.server.reload HANDOVER_FILE DATA_FOLDER FILES_IN_USE PART...`.
"""

import os
import signal
import sys
from pathlib import Path

from urnmeta.errors import InvalidData, UrnmetaError
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.inputs import Inputs
from urnmeta.registry.snapshot.prepare import prepare
from urnmeta.web.prepare import PARTS
from urnmeta.web.server.handover import Handover


def read_inputs(data: str, *, in_use: bool = False) -> Inputs:
    """`in_use` says that files from the data folder are being served."""
    inputs = Inputs.read(Path(data) if data else None)
    if in_use and not inputs.folder:
        # Most likely a disk that is not mounted; its URNs must not start to answer 404.
        raise InvalidData(f"The data folder {data} is gone or empty. Restart to do without it.")
    return inputs


def _main(handover: str, data: str, files_in_use: str, *parts: str) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # So that the builders end with us.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    os.nice(5)  # Requests come first.
    try:
        snapshot = Snapshot(read_inputs(data, in_use=int(files_in_use) > 0))
        prepare(snapshot, [PARTS[name] for name in parts])
        Handover(Path(handover)).offer(snapshot)
    except (UrnmetaError, OSError) as error:
        sys.exit(f"Not reloaded; the registry in use stays. {error}")
    print(f"Reloaded: data version {snapshot.version}.", file=sys.stderr)


if __name__ == "__main__":
    _main(*sys.argv[1:])
