"""The text that search scans: one shelf for each format and language, best entries first.

A shelf is one run of bytes, with a line for each label or notation. Scanning it finds any part
of any word in any script, which a word index cannot. The text is only a few megabytes, and as the
lines are in order of rank, a scan can stop at its first few hits.
"""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import filterfalse
from typing import NamedTuple, Self

TABLE = """
CREATE TABLE shelf (code TEXT, language TEXT, text BLOB, starts BLOB, ranks BLOB, places BLOB)
"""
# What stands for a language on the shelves that hold no labels.
NOTATIONS, INITIALS = "", "-"


class Hit(NamedTuple):
    """A line about the element at `place` in the list of all. Hits sort best first."""

    deprecated: bool
    is_part: bool
    weight: int
    place: int


@dataclass(frozen=True)
class Shelf:
    """Every word of `text` has a space on both sides. `starts` says where each line begins."""

    code: str
    language: str
    text: bytes
    starts: "array[int]"
    ranks: "array[int]"
    places: "array[int]"

    @classmethod
    def of(cls, code: str, language: str, lines: Iterable[tuple[Hit, str]]) -> Self:
        text, starts, ranks, places = bytearray(), array("I"), array("I"), array("I")
        for line, folded in sorted(lines):
            starts.append(len(text))
            ranks.append(line.weight << 2 | line.is_part << 1 | line.deprecated)
            places.append(line.place)
            text += f"\n {folded} ".encode()
        starts.append(len(text))
        return cls(code, language, bytes(text + b"\n"), starts, ranks, places)

    def row(self) -> tuple[str | bytes, ...]:
        numbers = (self.starts, self.ranks, self.places)
        return self.code, self.language, self.text, *(each.tobytes() for each in numbers)

    def scan(self, needles: list[bytes]) -> Iterator[Hit]:
        """The lines that hold all the needles, best first."""
        at, sought = 0, needles[0]
        while (found := self.text.find(sought, at)) >= 0:
            index = bisect_right(self.starts, found) - 1
            at = self.starts[index + 1]
            line = self.text[self.starts[index] : at + 1]
            if missing := next(filterfalse(line.__contains__, needles), None):
                sought = missing  # It is the rarer here, so looking for it skips more lines.
            else:
                rank = self.ranks[index]
                yield Hit(bool(rank & 1), bool(rank & 2), rank >> 2, self.places[index])
