"""Which lines of text hold which words, for one piece of the registry.

A line is a label, a notation or the like. Lines are numbered shelf by shelf and best first, so a
set of them, once sorted, is in order of rank. Words are in the order of the alphabet, so all that
begin alike have one run of line numbers.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple

from urnmeta.core.urn import code_of
from urnmeta.services.find.match import standing
from urnmeta.services.find.words import checksum, telling

# Added to the weight of a subfield's or other part's line, which puts it after every field's.
PART = 1 << 16


class Shelf(NamedTuple):
    """`kind` is "label" or a `Reason`'s. Notations have no language."""

    deprecated: bool
    kind: str
    language: str
    is_community: bool = False


# A line's weight, where less is better; its element; its folded text; and the text for a `Reason`.
Line = tuple[int, str, str, str]


class Concordance:
    """The arrays have an item for each line. `sizes` count its telling words."""

    def __init__(self, urns: Iterable[str], shelves: dict[Shelf, list[Line]]):
        self.urns = sorted(urns)
        self.codes = set(map(code_of, self.urns))
        self.shelves = sorted(shelves)
        self._ends = list(accumulate(len(shelves[shelf]) for shelf in self.shelves))
        order = {urn: number for number, urn in enumerate(sorted(self.urns, key=standing))}
        lines = [
            line
            for shelf in self.shelves
            for line in sorted(shelves[shelf], key=lambda line: (line[0], order[line[1]], line[3]))
        ]
        place_of = {urn: place for place, urn in enumerate(self.urns)}
        self.weights = array("I", [line[0] for line in lines])
        self.places = array("I", [place_of[line[1]] for line in lines])
        self.quotes = {number: line[3] for number, line in enumerate(lines) if line[3]}
        self._index([line[2] for line in lines])

    def _index(self, texts: list[str]) -> None:
        repeats: dict[str, list[int]] = defaultdict(list)
        for number, text in enumerate(texts):
            repeats[text].append(number)
        holders: dict[str, list[int]] = defaultdict(list)
        letters: dict[str, list[int]] = defaultdict(list)
        sizes, firsts = {}, {}
        for text, lines in repeats.items():
            words = text.split()
            sizes[text], firsts[text] = len(telling(words)), words[0]
            letters[text[0]] += lines
            for word in words:
                holders[word] += lines
        self.sizes = array("I", map(sizes.__getitem__, texts))
        self.checksums = array("I", map(checksum, texts))
        self._by_first_letter = {letter: array("I", lines) for letter, lines in letters.items()}
        self.words = sorted(holders)
        numbers = {word: number for number, word in enumerate(self.words)}
        self.firsts = array("I", [numbers[firsts[text]] for text in texts])
        self._holders = array("I", chain.from_iterable(map(holders.__getitem__, self.words)))
        self._starts = array("I", accumulate((len(word) + 1 for word in self.words), initial=0))
        self._bounds = array("I", accumulate((len(holders[w]) for w in self.words), initial=0))

    def urn(self, line: int) -> str:
        return self.urns[self.places[line]]

    def urns_of(self, lines: Iterable[int]) -> Iterator[str]:
        return map(self.urns.__getitem__, set(map(self.places.__getitem__, lines)))

    def beginning(self, start: str) -> range:
        """The numbers of the words that begin so."""
        return range(bisect_left(self.words, start), bisect_left(self.words, start + "\U0010ffff"))

    def with_words(self, words: Iterable[str]) -> Iterator[int]:
        """The lines that hold any of these words whole. Here and below, one may come again."""
        found = ((bisect_left(self.words, word), word) for word in words)
        return self._runs([at for at, word in found if self.words[at : at + 1] == [word]])

    def with_beginning(self, start: str) -> Iterable[int]:
        numbers = self.beginning(start)
        return self._holders[self._bounds[numbers.start] : self._bounds[numbers.stop]]

    def with_first_letter(self, letter: str) -> Iterable[int]:
        return self._by_first_letter.get(letter, ())

    def with_inside(self, piece: str) -> Iterator[int]:
        """The lines that have this in a word, after its first letter."""
        text, starts = self._joined, self._starts
        numbers, at = [], text.find(piece)
        while at >= 0:
            number = bisect_right(starts, at) - 1
            if at > starts[number]:
                numbers.append(number)
            at = text.find(piece, starts[number + 1])
        return self._runs(numbers)

    def of_about(self, length: int) -> list[str]:
        """The words that are as long, or one letter longer or shorter."""
        words, lengths = self._by_length
        return words[bisect_left(lengths, length - 1) : bisect_right(lengths, length + 1)]

    def by_shelf(self, lines: set[int]) -> Iterator[tuple[Shelf, list[int]]]:
        ordered, at = sorted(lines), 0
        while at < len(ordered):
            number = bisect_right(self._ends, ordered[at])
            end = bisect_left(ordered, self._ends[number])
            yield self.shelves[number], ordered[at:end]
            at = end

    def _runs(self, words: list[int]) -> Iterator[int]:
        holders, bounds = self._holders, self._bounds
        return chain.from_iterable([holders[bounds[word] : bounds[word + 1]] for word in words])

    @cached_property
    def _joined(self) -> str:
        return " ".join(self.words)

    @cached_property
    def _by_length(self) -> tuple[list[str], "array[int]"]:
        words = sorted(self.words, key=len)
        return words, array("I", map(len, words))
