"""Counting the rows of a table. An element's count is that of its filled cells."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator

from urnmeta.parsing.tables import Row
from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.tally import Tally

UNNAMED = "(column "


def with_faults(
    rows: Iterable[Row], previous: int, faults: deque[str], tally: Tally
) -> Iterator[Row]:
    """The rows after the number `previous`. Lines that were not CSV are reported in their turn."""
    for row in rows:
        # Rows are read ahead of us, so a fault waits for the gap that it left in their numbers.
        for _ in range(min(len(faults), row.number - previous - 1)):
            tally.break_record(faults.popleft())
        previous = row.number
        yield row
    while faults:
        tally.break_record(faults.popleft())


def count_rows(
    rows: Iterable[list[str]], entries: list[Entry], tally: Tally, are_records: bool = True
) -> None:
    filled: Counter[int] = Counter()
    for cells in rows:
        filled.update([place for place, cell in enumerate(cells) if cell])
        if are_records:
            if tally.showing:
                _show(cells, entries, tally)
            tally.end_record()
    for place, entry in enumerate(entries):
        if filled[place] or not entry.name.startswith(UNNAMED):
            tally.count({entry: filled[place]})


def _show(cells: list[str], entries: list[Entry], tally: Tally) -> None:
    for entry, cell in zip(entries, cells + [""] * len(entries), strict=False):
        if cell or not entry.name.startswith(UNNAMED):
            tally.show(tally.tree, entry, entry.name, cell or None)
