"""Build a snapshot's parts in short-lived processes, whose memory the server does not inherit."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress

from urnmeta.errors import InvalidData, UrnmetaError
from urnmeta.registry.snapshot import GRAPHS, INDEX, Part, Snapshot
from urnmeta.registry.snapshot.dump import DUMP
from urnmeta.services.coverage.table import COVERAGE
from urnmeta.services.explain.names import NAMES
from urnmeta.services.find.build import SEARCH
from urnmeta.services.sparql.store import STORE
from urnmeta.settings import Settings

PARTS = {part.name: part for part in (INDEX, GRAPHS, STORE, SEARCH, DUMP, NAMES, COVERAGE)}
_FROM_GRAPHS = ("graphs", "store", "dump")


def parts_for(settings: Settings) -> list[Part]:
    return [part for part in PARTS.values() if not (part is STORE and settings.sparql_endpoint)]


def prepare(snapshot: Snapshot, parts: Sequence[Part]) -> None:
    """Check the parts, and build those that are missing or damaged, with progress."""
    missing = [part.name for part in parts if not snapshot.has_part(part, thorough=True)]
    if not missing:
        return
    started = time.monotonic()
    _say(f"Compiling the registry (data version {snapshot.version}). Later starts skip this.")
    # Some parts are made from the graphs and the rest from the index, so two can build at once.
    jobs = [[n for n in missing if (n in _FROM_GRAPHS) is side] for side in (False, True)]
    _build(snapshot, [names for names in jobs if names])
    _say(f"Compiled in {time.monotonic() - started:.1f} s.")


def _build(snapshot: Snapshot, jobs: list[list[str]]) -> None:
    command = [sys.executable, "-P", "-m", __name__]
    builders = [
        subprocess.Popen([*command, *names], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        for names in jobs
    ]
    try:
        for builder in builders:
            assert builder.stdin
            builder.stdin.write(pickle.dumps(snapshot.inputs))
            builder.stdin.flush()
        for builder in builders:
            assert builder.stdout
            with builder.stdout:
                complaint = builder.stdout.read().decode(errors="replace").strip()
            if status := builder.wait():
                raise InvalidData(
                    complaint or f"Compiling the registry ended with status {status}."
                )
    finally:
        for builder in builders:
            with suppress(BrokenPipeError), builder:
                builder.kill()


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _end_with_parent() -> None:
    """The parent keeps our input open for as long as it lives."""
    os.read(0, 1)
    os._exit(1)


def _main(names: list[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        snapshot = Snapshot(pickle.load(sys.stdin.buffer))
        threading.Thread(target=_end_with_parent, daemon=True).start()
        for name in names:
            _say(f"  building {PARTS[name].title}")
            snapshot.part(PARTS[name], thorough=True, quiet=True)
    except (UrnmetaError, OSError) as error:
        print(error)
        sys.exit(1)


if __name__ == "__main__":
    _main(sys.argv[1:])
