"""How far `explain` has read, for somebody who is watching."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO


@contextmanager
def reading_progress(stream: IO[bytes]) -> Iterator[Callable[[int], None] | None]:
    """A callback that takes the number of records read. There is none off a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm  # A script's many small files need not wait for it.

    size = 0
    with suppress(OSError):
        size = os.fstat(stream.fileno()).st_size if stream.seekable() else 0
    unit = "B" if size else " records"
    # With a delay, nothing is drawn before the first call.
    with tqdm(total=size or None, unit=unit, unit_scale=True, leave=False, delay=1e-3) as bar:

        def show(records: int) -> None:
            bar.set_description_str(f"{records:,} records" if size else "Reading", refresh=False)
            bar.update((stream.tell() if size else records) - bar.n)

        yield show
