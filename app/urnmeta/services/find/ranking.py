"""The order in which the lines that hold some words are offered."""

import heapq
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from urnmeta.core.language import Preference, choose_language
from urnmeta.services.find.shelves import INITIALS, NOTATIONS, Hit, Shelf
from urnmeta.services.find.words import fold

# Dozens of subfields are called "Title". Past this many they wait until after the fields, or
# they would push 245 off the page.
_MOST_EXACT_PARTS = 5


class _Fit(IntEnum):
    """How the words lie in a line. The value is added to the line's weight."""

    EXACT = 0
    BEGINS_LINE = 1
    BEGINS_WORDS = 8
    INSIDE_WORDS = 30


class _Query(NamedTuple):
    """The longest word comes first: it is likely to be the rarest."""

    phrase: bytes
    words: list[bytes]

    def needles(self, fit: _Fit) -> list[bytes]:
        if fit is _Fit.EXACT:
            return [b"\n %b \n" % self.phrase]
        if fit is _Fit.BEGINS_LINE:
            return [b"\n " + self.phrase]
        return [b" " + word for word in self.words] if fit is _Fit.BEGINS_WORDS else self.words


# A hit's rank, the hit, and the language of its label.
_Candidate = tuple[tuple[int, ...], Hit, str]


def ranked(shelves: list[Shelf], text: str, preference: Preference) -> Iterator[tuple[int, str]]:
    """Each matching element's place, with the language of the label if it was one that matched.

    They come best first and lazily, and an element may come more than once.
    """
    if not (phrase := fold(text).encode()):
        return
    query = _Query(phrase, sorted(set(phrase.split()), key=lambda word: (-len(word), word)))
    distances = _distances(preference, {shelf.language for shelf in shelves})
    shelves = [shelf for shelf in shelves if all(map(shelf.text.__contains__, query.words))]

    parts: set[int] = set()
    exact = (_scan(shelf, query, _Fit.EXACT, distances[shelf.language]) for shelf in shelves)
    for _, hit, language in heapq.merge(*exact):
        if hit.is_part:
            parts.add(hit.place)
        if not hit.is_part or len(parts) <= _MOST_EXACT_PARTS:
            yield hit.place, language

    fits = [_Fit.BEGINS_LINE, _Fit.BEGINS_WORDS]
    if not (phrase.isdigit() and len(phrase) <= 3):  # A tag is not meant as a piece of P50082.
        fits.append(_Fit.INSIDE_WORDS)
    partial = (
        _scan(shelf, query, fit, distances[shelf.language])
        for shelf in shelves
        if shelf.language != INITIALS
        for fit in fits
    )
    for _, hit, language in heapq.merge(*partial):
        yield hit.place, language


def _scan(shelf: Shelf, query: _Query, fit: _Fit, distance: int) -> Iterator[_Candidate]:
    language = "" if shelf.language == INITIALS else shelf.language
    for hit in shelf.scan(query.needles(fit)):
        order = (hit.is_part, distance) if fit is _Fit.EXACT else (distance, hit.is_part)
        yield (hit.deprecated, *order, hit.weight + fit), hit, language


def _distances(preference: Preference, tags: set[str]) -> dict[str, int]:
    """0 for notations and the reader's language, 1 for others that they read, 2 for the rest."""
    languages = {tag: tag.partition("-")[0] for tag in tags - {NOTATIONS, INITIALS}}
    best = languages.get(choose_language(preference, languages) or "")
    read = {"en", *(tag.partition("-")[0] for tag in preference.wanted)}
    distances = {
        tag: 0 if language == best else 1 if language in read else 2
        for tag, language in languages.items()
    }
    return distances | {NOTATIONS: 0, INITIALS: 2}
