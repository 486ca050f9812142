"""Explain a stranger's file within bounds of time and memory.

A few bytes of RDF or of an archive can stand for a great many, and a parser cannot be stopped from
inside. So all but small, plain files are read in a process that the kernel holds to the bounds.
"""

import json
import pickle
import signal
import sys
import threading
from contextlib import closing, suppress
from io import BufferedWriter, BytesIO, RawIOBase
from typing import Any, cast

from urnmeta.errors import LimitExceeded, Unavailable, UrnmetaError
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.explain.detect import EXPANDING, detect
from urnmeta.services.explain.explain import explain
from urnmeta.services.explain.explanation import Explanation
from urnmeta.services.explain.names import NAMES
from urnmeta.services.explain.source import Source
from urnmeta.services.processes.child import Child, cause_of_end
from urnmeta.services.processes.confinement import follow_parent, limit_memory
from urnmeta.settings import KIB, MIB, Settings

_PATIENCE = 5.0
_SMALL = 64 * KIB
_places = threading.BoundedSemaphore(4)


def explain_upload(snapshot: Snapshot, content: bytes, **options: Any) -> Explanation:
    """`options` are those of `explain`."""
    if len(content) <= _SMALL and not _expands(content):
        return explain(snapshot, BytesIO(content), **options)
    snapshot.build(NAMES)  # Building it must not count against the file.
    if not _places.acquire(timeout=_PATIENCE):
        raise Unavailable("Too many files are being explained. Try again shortly.")
    try:
        outcome = _ask_child((snapshot.inputs, content, options), options["settings"])
    finally:
        _places.release()
    if isinstance(outcome, UrnmetaError):
        raise outcome
    return outcome


def _expands(content: bytes) -> bool:
    return detect(Source(BytesIO(content), _SMALL, lambda _: None, None)) in EXPANDING


def _ask_child(task: tuple[Any, ...], settings: Settings) -> Explanation | UrnmetaError:
    with closing(Child(__name__)) as child:
        with suppress(BrokenPipeError), BufferedWriter(cast(RawIOBase, child.input)) as pipe:
            pickle.dump(task, pipe)
        answer = child.output.read()
        status, errors = child.wait()
    if status == 0:
        return cast(Explanation | UrnmetaError, pickle.loads(answer))
    if status == -signal.SIGALRM:
        return _too_much(f"{settings.max_explain_seconds:g} seconds", "max_explain_seconds")
    if "memory" in errors.lower():  # As both Python and Rust say it.
        return _too_much(
            f"{settings.max_explain_memory // MIB} MiB of memory", "max_explain_memory"
        )
    return Unavailable(f"The process that read the file failed: {cause_of_end(status, errors)}.")


def _too_much(limit: str, setting: str) -> LimitExceeded:
    return LimitExceeded(
        f"The file takes more than the limit of {limit} to explain ({setting}). "
        "Send a part of it, or use the command `urnmeta explain`.",
        setting,
    )


def _answer_parent() -> None:
    follow_parent()
    inputs, content, options = pickle.load(sys.stdin.buffer)
    settings: Settings = options["settings"]
    signal.setitimer(signal.ITIMER_REAL, settings.max_explain_seconds)
    limit_memory(settings.max_explain_memory)
    # The server holds the answer several times over while it writes it.
    largest_answer = settings.max_explain_memory // 12
    outcome: Explanation | UrnmetaError
    try:
        outcome = explain(Snapshot(inputs), BytesIO(content), **options)
        if len(json.dumps(outcome.as_json())) > largest_answer:
            outcome = _too_much(f"{largest_answer // MIB} MiB of answer", "max_explain_memory")
    except UrnmetaError as error:
        # A reader may have put its own words to running out of memory.
        if isinstance(error.__context__, MemoryError):
            raise MemoryError from None
        outcome = error
    pickle.dump(outcome, sys.stdout.buffer)


if __name__ == "__main__":
    _answer_parent()
