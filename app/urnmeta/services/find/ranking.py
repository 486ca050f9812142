"""The lines that hold all of some words, and the order in which their elements are offered."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from urnmeta.core.language import Preference, choose_language
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.concordance import PART, Concordance, Shelf
from urnmeta.services.find.index import Volume, named, volumes_of
from urnmeta.services.find.match import Reason, standing
from urnmeta.services.find.names import Sort
from urnmeta.services.find.scope import Scope
from urnmeta.services.find.spelling import forms_of
from urnmeta.services.find.words import checksum, telling

UNREAD = 2  # The distance of a language that the reader has not named.
# Dozens of subfields are called "Title". Past this many they wait until after the fields, or
# they would push 245 off the page.
_MOST_EXACT_PARTS = 5
# What is added to a line's weight for how the words lie in it.
_BEGINS_LINE, _BEGINS_WORDS, _INSIDE_WORDS = 1, 8, 30
_FIRST_UNSPACED_SCRIPT = "\u0e00"  # From Thai on, even one character is sought inside words.


class Grade(IntEnum):
    """How good a hit is, out of 100."""

    IDENTIFIED = 100
    EXACT = 95
    EVERYDAY = 85
    CLOSE = 80
    PARTIAL = 60
    INDIRECT = 40


class Hit(NamedTuple):
    """`language` is that of the label that matched, if it was one."""

    urn: str
    grade: Grade
    language: str = ""
    why: Reason | None = None


def hit_of(concordance: Concordance, shelf: Shelf, line: int, grade: Grade) -> Hit:
    if shelf.kind == "label":
        return Hit(concordance.urn(line), grade, shelf.language)
    why = Reason(shelf.kind, concordance.quotes[line], shelf.language or None)
    return Hit(concordance.urn(line), grade, why=why)


class Searcher:
    """The index as one reader sees it, for the length of one search.

    `distances` has 0 for notations and the reader's language, and 1 for others that they read.
    """

    def __init__(self, snapshot: Snapshot, preference: Preference):
        self.snapshot = snapshot
        self.volumes = volumes_of(snapshot)
        tags = {shelf.language for each, _ in self.volumes for shelf in each.shelves} - {""}
        languages = {tag: tag.partition("-")[0] for tag in tags}
        best = languages.get(choose_language(preference, languages) or "")
        self._read = {"en", *(tag.partition("-")[0] for tag in preference.wanted)}
        self.distances = {"": 0} | {
            tag: 0 if language == best else 1 if language in self._read else UNREAD
            for tag, language in languages.items()
        }
        self._forms: dict[str, set[str]] = {}

    def forms(self, word: str) -> set[str]:
        if word not in self._forms:
            self._forms[word] = forms_of(word, self.volumes, self._read)
        return self._forms[word]

    def within(self, scope: Scope) -> list[Volume]:
        return [each for each in self.volumes if scope.code in ("", *each.concordance.codes)]


def in_scope(volume: Volume, scope: Scope, lines: set[int]) -> set[int]:
    concordance, hidden = volume
    lines = lines - hidden if hidden else lines
    if lines and any(scope) and (any(scope[1:]) or concordance.codes != {scope.prefix}):
        urns = set(filter(scope.pattern.match, concordance.urns_of(lines)))
        return {line for line in lines if concordance.urn(line) in urns}
    return lines


class _Same(NamedTuple):
    """A line that has the phrase's words and no others. These sort best first."""

    deprecated: bool
    is_community: bool
    is_part: bool
    distance: int
    weight: int
    standing: tuple[int, str, int]
    urn: str
    shelf: Shelf
    hit: Hit


class _Stretch(NamedTuple):
    """The matching lines of one shelf. Those in `begun` have each word at the start of a word."""

    concordance: Concordance
    shelf: Shelf
    lines: list[int]
    begun: set[int]


# What a line is ordered by, and where it is.
_Ranked = tuple[tuple[int, tuple[int, str, int], str, Shelf, str], Concordance, Shelf, int]


class Reading:
    """What one folded phrase finds in one scope.

    `best` are the hits for the whole phrase, in order. `urns` are the elements of all hits.
    """

    def __init__(self, searcher: Searcher, scope: Scope, phrase: str):
        self.scope, self.phrase = scope, phrase
        self.urns: set[str] = set()
        self._searcher = searcher
        self._words = sorted(telling(phrase.split()), key=lambda word: (-len(word), word))
        self._stretches: list[_Stretch] = []
        self._same: dict[Grade, list[_Same]] = defaultdict(list)
        for volume in searcher.within(scope) if phrase else ():
            self._read(volume)
        for urn, _ in named(searcher.snapshot, Sort.INITIALS, phrase):
            if scope.pattern.match(urn):
                hit = Hit(urn, Grade.EXACT, why=Reason("initials", phrase.upper()))
                shelf = Shelf(False, "initials", "")
                self._same[hit.grade].append(
                    _Same(False, False, False, UNREAD, 0, standing(urn), urn, shelf, hit)
                )
                self.urns.add(urn)
        self.best = self._in_order()

    @property
    def is_understood(self) -> bool:
        """Whether the whole phrase is something in a language that the reader reads."""
        return any(each.distance < UNREAD for same in self._same.values() for each in same)

    def _read(self, volume: Volume) -> None:
        concordance = volume.concordance
        whole, begun, held = self._holding(concordance)
        if not held:
            return
        held = in_scope(volume, self.scope, held)
        self.urns.update(concordance.urns_of(held))
        self._stretches += [_Stretch(concordance, *x, begun) for x in concordance.by_shelf(held)]
        sizes, size, exact = concordance.sizes, len(self._words), checksum(self.phrase)
        for shelf, lines in concordance.by_shelf({x for x in whole & held if sizes[x] == size}):
            for line in lines:
                self._note(concordance, shelf, line, concordance.checksums[line] == exact)

    def _holding(self, concordance: Concordance) -> tuple[set[int], set[int], set[int]]:
        """The lines that have each word whole; that or at a word's start; either or inside one."""
        first, *others = self._words
        whole = set(concordance.with_words(self._searcher.forms(first)))
        if len(first) == 1 and not _may_be_inside(first):
            # A third of all lines have some word that begins with "d".
            begun = whole.union(concordance.with_first_letter(first))
        else:
            begun = whole.union(concordance.with_beginning(first))
        held = begun.union(concordance.with_inside(first)) if _may_be_inside(first) else begun
        for word in others:
            if not held:
                break
            as_word = held.intersection(concordance.with_words(self._searcher.forms(word)))
            as_start = as_word | held.intersection(concordance.with_beginning(word))
            is_needed = len(as_start) < len(held) and _may_be_inside(word)
            held = as_start | held.intersection(concordance.with_inside(word) if is_needed else ())
            whole, begun = whole & as_word, begun & as_start
        return whole, begun, held

    def _note(self, concordance: Concordance, shelf: Shelf, line: int, exact: bool) -> None:
        weight, distance = concordance.weights[line], self._searcher.distances[shelf.language]
        grade = Grade.EXACT if exact else Grade.CLOSE
        if shelf.kind == "word":
            # A phrase that is typed as it is listed leads, whichever language it is in.
            grade, distance = Grade.EVERYDAY, max(distance - exact, 0)
            weight += 0 if exact else _BEGINS_WORDS
        elif shelf.kind == "value":
            grade = Grade.PARTIAL
        hit = hit_of(concordance, shelf, line, grade)
        is_community = shelf.is_community and exact  # Only exact matches are held to be official.
        rank = shelf.deprecated, is_community, weight >= PART, distance, weight, standing(hit.urn)
        self._same[grade].append(_Same(*rank, hit.urn, shelf, hit))

    def _in_order(self) -> list[Hit]:
        exact, everyday, close, values = (
            _once(sorted(self._same[grade], key=lambda each: each[:-1]))
            for grade in (Grade.EXACT, Grade.EVERYDAY, Grade.CLOSE, Grade.PARTIAL)
        )
        listed = {each.urn for each in everyday}
        parts = [each for each in exact if each.is_part and each.urn not in listed]
        crowd = {each.urn for each in parts[_MOST_EXACT_PARTS:]}
        exact = [each for each in exact if each.urn not in crowd]
        close = [each for each in close if not each.deprecated]
        values = [each for each in values if not each.deprecated and len(self.phrase) > 2]
        order = (
            *_leading(exact, listed),
            *everyday[:3],
            *[each for each in close if _is_prominent(each)][:2],
            *everyday,
            *exact,
            *[each for each in close if not each.is_part],
            *[each for each in close if each.is_part][:_MOST_EXACT_PARTS],
            *values[:3],
        )
        return [each.hit for each in _once(order)]

    def streams(self) -> Iterator[tuple[tuple[bool, bool, int], Iterator[_Ranked]]]:
        """Runs of hits that are each in order, with the group that each belongs to."""
        for stretch in self._stretches:
            shelf = stretch.shelf
            distance = self._searcher.distances[shelf.language]
            for fit in (_BEGINS_LINE, _BEGINS_WORDS, _INSIDE_WORDS):
                yield (shelf.kind == "value", shelf.deprecated, distance), self._fits(stretch, fit)

    def _fits(self, stretch: _Stretch, fit: int) -> Iterator[_Ranked]:
        concordance, shelf, lines, begun = stretch
        if fit == _INSIDE_WORDS:
            fitting: Iterable[int] = (line for line in lines if line not in begun)
        else:
            fitting = filter(begun.__contains__, lines)
        if fit == _BEGINS_LINE:
            firsts, leading = concordance.firsts, concordance.beginning(self.phrase.split()[0])
            fitting = (line for line in fitting if firsts[line] in leading)
        for line in fitting:
            urn, weight = concordance.urn(line), concordance.weights[line] + fit - len(self.phrase)
            quote = concordance.quotes.get(line, "")
            yield (weight, standing(urn), urn, shelf, quote), concordance, shelf, line


def partial_hits(readings: list[Reading]) -> Iterator[Hit]:
    """Every hit of the readings, best first and lazily. An element may come more than once."""
    groups = defaultdict(list)
    for reading in readings:
        for group, stream in reading.streams():
            groups[group].append(stream)
    for group in sorted(groups):
        for _, concordance, shelf, line in heapq.merge(*groups[group], key=lambda each: each[0]):
            yield hit_of(concordance, shelf, line, Grade.PARTIAL)


def _may_be_inside(word: str) -> bool:
    """Two letters are inside too many words, and a tag is not meant as a piece of P50082."""
    return len(word) > (3 if word.isdigit() else 2) or word >= _FIRST_UNSPACED_SCRIPT


def _leading(exact: list[_Same], listed: set[str]) -> list[_Same]:
    """The exact matches that come before everyday words: the best, then official, then others.

    Parts and withdrawn elements are too many to come all before the word list, which knows what
    people mean. So are labels in other languages, if the phrase is one in the reader's too.
    """
    nearest = min((each.distance for each in exact), default=0)

    def leads(same: _Same) -> bool:
        is_meant = same.distance < UNREAD or (nearest == UNREAD and not same.is_community)
        return same.urn in listed or (is_meant and not (same.deprecated or same.is_part))

    others = filter(leads, exact[1:])
    return exact[:1] + sorted(others, key=lambda each: (each.is_community, each.urn not in listed))


def _is_prominent(same: _Same) -> bool:
    return not (same.deprecated or same.is_part or same.distance == UNREAD)


def _once(lines: Iterable[_Same]) -> list[_Same]:
    firsts: dict[str, _Same] = {}
    for line in lines:
        firsts.setdefault(line.urn, line)
    return list(firsts.values())
