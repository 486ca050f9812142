"""Build a snapshot's parts in short-lived processes, whose memory a server does not inherit."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from itertools import groupby, product

from urnmeta.errors import Unavailable, UrnmetaError
from urnmeta.registry.snapshot.parts import Basis, Part
from urnmeta.registry.snapshot.piece import INDEX, Piece
from urnmeta.registry.snapshot.pieces import CHANGES, SURVEY
from urnmeta.registry.snapshot.view import DESCRIPTIONS, Snapshot

# More would raise the peak of memory, and the store's loader has two threads of its own.
_BUILDERS = 2
# The format that most requests are for.
_FIRST = "marc"


def prepare(snapshot: Snapshot, parts: Sequence[Part]) -> None:
    """Check the parts, and build those that are missing or damaged, in order and with progress.

    Raises `InvalidData` if the data folder is not valid, even with no parts.
    """
    missing = [part for part in parts if not snapshot.is_ready(part, thorough=True)]
    if not missing and snapshot.is_open(thorough=True):
        return
    started, total = time.monotonic(), len(missing)
    # A damaged part can look ready until a builder comes to it.
    awaited = [part for part in missing if not snapshot.is_ready(part)]

    def report() -> None:
        for part in [part for part in awaited if snapshot.is_ready(part)]:
            awaited.remove(part)
            progress = f"{total - len(awaited)} of {total}, {time.monotonic() - started:.1f} s"
            _say(f"  built {part.title} ({progress})")

    if missing:
        _say(f"Compiling the registry (data version {snapshot.version}). Later starts skip this.")
    several = len(missing) > 1 or any(part.by_piece for part in missing)
    _run(pickle.dumps((snapshot.inputs, missing)), _BUILDERS if several else 1, report)
    if missing:
        report()
        _say(f"Compiled in {time.monotonic() - started:.1f} s.")


def _run(task: bytes, processes: int, report: Callable[[], None]) -> None:
    with ExitStack() as stack:
        builders = {}
        for _ in range(processes):
            output = stack.enter_context(tempfile.TemporaryFile())
            command = [sys.executable, "-P", "-m", __name__]
            builder = subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE, stdout=output)
            stack.enter_context(builder)
            stack.callback(builder.kill)
            builders[builder] = output
        for builder in builders:
            with suppress(BrokenPipeError), open(_input_of(builder), "wb", closefd=False) as pipe:
                pipe.write(task)
        for builder, output in builders.items():
            while builder.poll() is None:
                report()
                time.sleep(0.1)
            if status := builder.returncode:
                output.seek(0)
                if complaint := output.read():
                    raise pickle.loads(complaint)
                raise Unavailable(f"Compiling the registry ended with status {status}.")


def _input_of(builder: "subprocess.Popen[bytes]") -> int:
    assert builder.stdin
    return builder.stdin.fileno()


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _build(snapshot: Snapshot, parts: list[Part]) -> None:
    """Every builder goes down the same list, passing over what another has in hand."""
    snapshot.shipped.part(SURVEY, thorough=True)
    if snapshot.inputs.folder:
        snapshot.part(CHANGES, thorough=True)

    def urgency(basis: Basis) -> tuple[bool, bool, int]:
        """The largest come early, so that the builders end together."""
        if not isinstance(basis, Piece):
            return False, False, 0
        files = (snapshot.inputs.root / name for name in snapshot.survey.files.get(basis.code, ()))
        return not basis.is_at_hand, basis.code != _FIRST, -sum(f.stat().st_size for f in files)

    # The services' parts of one piece are built in a row, while its elements are at hand.
    groups = groupby(parts, lambda p: (p.by_piece and p not in (INDEX, DESCRIPTIONS)) or p)
    rows, checked = [list(group) for _, group in groups], set()
    for wait, row in product((False, True), rows):
        for basis in sorted(snapshot.bases(row[0]), key=urgency):
            for part in row:
                basis.part(part, thorough=(basis, part) not in checked, wait=wait)
                checked.add((basis, part))
                if not basis.has_part(part):
                    break


def _end_with_parent() -> None:
    """The parent keeps our input open for as long as it lives."""
    os.read(0, 1)
    os._exit(1)


def _main() -> None:
    gc.disable()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        inputs, parts = pickle.load(sys.stdin.buffer)
        threading.Thread(target=_end_with_parent, daemon=True).start()
        snapshot = Snapshot(inputs)
        snapshot.only_build()
        _build(snapshot, parts)
        os._exit(0)  # Freeing all that was read would take a while.
    except EOFError:  # The parent has ended.
        sys.exit(1)
    except (UrnmetaError, OSError) as error:
        pickle.dump(error, sys.stdout.buffer)
        sys.exit(1)


if __name__ == "__main__":
    _main()
