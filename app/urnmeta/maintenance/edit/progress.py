"""A line on standard error that says what a long change is busy with."""

import sys
import threading
from collections.abc import Iterable, Iterator, Sized
from typing import Self, TypeVar

from tqdm import tqdm

# Seconds before anything is shown, and between one showing and the next.
DELAY = 2.0
_T = TypeVar("_T")


class Progress:
    """Shown on a terminal, and with `always` in a log too.

    A thread of its own keeps the clock running, since checking the shapes counts nothing.
    """

    def __init__(self, always: bool = False):
        self._wanted = always or bool(sys.stderr and sys.stderr.isatty())
        self._state = ("Opening the registry", "")
        self._count = 0
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)

    def __enter__(self) -> Self:
        if self._wanted:
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._wanted:
            self._thread.join()

    def stage(self, name: str) -> None:
        self._state, self._count = (name, ""), 0

    def each(self, name: str, items: Iterable[_T]) -> Iterator[_T]:
        self._state = (name, f" of {len(items):,}" if isinstance(items, Sized) else "")
        for self._count, item in enumerate(items, 1):
            yield item

    def _show(self) -> None:
        with tqdm(bar_format="[{elapsed}] {desc}", leave=False, delay=DELAY, miniters=0) as line:
            while not self._done.wait(DELAY / 2):
                name, total = self._state
                count = f": {self._count:,}{total}" if self._count else "…"
                line.set_description_str(name + count, refresh=False)
                line.update(0)
