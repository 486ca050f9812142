"""The answers of a run so far, kept in the cache so that an interrupted run can go on."""

import hashlib
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from typing import IO, Any

from filelock import FileLock, Timeout

from urnmeta.errors import Unavailable
from urnmeta.maintenance.linkcheck.page import Page
from urnmeta.maintenance.linkcheck.report import Outcome
from urnmeta.maintenance.linkcheck.request import Answer
from urnmeta.registry.snapshot.cache import cache_root

MAX_AGE_SECONDS = 24 * 3600


class Journal:
    """A line of JSON for each URL that worked. Failures are asked again: they may have passed."""

    def __init__(self, file: IO[bytes]):
        self._file = file
        self.earlier: dict[str, Answer] = {}
        file.seek(0)
        for line in file:
            with suppress(ValueError, TypeError, KeyError):  # Half written, or another version's.
                moment, url, fields = json.loads(line)
                if 0 <= time.time() - moment < MAX_AGE_SECONDS:
                    self.earlier[url] = _answer(fields)

    def add(self, url: str, answer: Answer) -> None:
        if answer.works:
            # The line break comes first, to end a line that was left half written.
            self._file.write(b"\n" + json.dumps([time.time(), url, asdict(answer)]).encode())
            self._file.flush()


@contextmanager
def open_journal(*run: str) -> Iterator[Journal]:
    """The journal of the run that these words name. It is deleted if the block ends normally."""
    name = hashlib.sha256(json.dumps(run).encode()).hexdigest()[:16]
    path = cache_root() / "link-checks" / f"{name}.jsonl"
    path.parent.mkdir(exist_ok=True)
    try:
        lock = FileLock(path.with_suffix(".lock")).acquire(blocking=False)
    except Timeout:
        raise Unavailable("The same check of links is already running.") from None
    with lock:
        with path.open("a+b") as file:
            yield Journal(file)
        path.unlink(missing_ok=True)


def _answer(fields: dict[str, Any]) -> Answer:
    fields["outcome"] = Outcome(fields["outcome"])
    if page := fields["page"]:
        page["anchors"] = tuple(page["anchors"])
        fields["page"] = Page(**page)
    return Answer(**fields)
