"""Where search turns when few elements have all the words in one line."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from math import log
from typing import NamedTuple

from urnmeta.registry.rule_index import joined_to
from urnmeta.services.find.concordance import PART, Concordance, Shelf
from urnmeta.services.find.match import Reason, standing
from urnmeta.services.find.ranking import (
    UNREAD,
    Grade,
    Hit,
    Reading,
    Searcher,
    hit_of,
    in_scope,
)
from urnmeta.services.find.scope import Scope
from urnmeta.services.find.words import telling

_MOST, _MOST_IN_TURN = 10, 3
_MOST_ORIGINS, _MOST_JOINED = 3, 5
# Words that tell which format a question is likely to be about.
_TRADES = {
    "audiomd": "audio sound",
    "ddi": "dataset study survey",
    "dw": "animal biodiversity bird occurrence organism plant species specimen taxon taxonomic",
    "ead": "archival archive archives collection fonds",
    "lido": "artifact artwork museum object painting",
    "marc": "book journal library",
    "mix": "image photo scan tiff",
    "premis": "file preservation",
    "videomd": "film movie video",
}
TRADE_WORDS = frozenset(" ".join(_TRADES.values()).split())


class _Line(NamedTuple):
    """The `words` of the phrase that a line holds. It is `contained` if it has no others."""

    words: list[str]
    contained: bool
    urn: str
    concordance: Concordance
    shelf: Shelf
    number: int


def scattered(searcher: Searcher, scope: Scope, phrase: str) -> list[Hit]:
    """Elements that have the words between them and their field, or whose name is among them.

    So "host item ISSN" finds 773 $x, and "checksum of a master" the message digest.
    Rare words count for more, and so do those of the word list.
    """
    words = telling(phrase.split())
    lines = list(_lines(searcher, scope, words)) if len(words) > 1 else []
    uses = Counter(word for line in lines for word in line.words)
    held: dict[str, set[str]] = defaultdict(set)
    for line in lines:
        held[line.urn].update(line.words)

    ranked = []
    for line in lines:
        urn = line.urn
        field = urn.rpartition("-")[0] if urn.count("-") > 1 else ""
        covered = held[urn] | held.get(field, set())
        if line.contained or covered == words:
            hit = hit_of(line.concordance, line.shelf, line.number, Grade.INDIRECT)
            weight, quote = line.concordance.weights[line.number], hit.why.text if hit.why else ""
            if others := sorted(covered - held[urn]):
                hit = hit._replace(why=Reason("field", " ".join(others), urn=field))
            worth = sum(1 / log(10 + uses[word]) for word in sorted(covered))
            is_everyday = line.contained and line.shelf.kind == "word"
            merit = covered != words, -worth * (1.3 if is_everyday else 1), -len(line.words)
            ranked.append(((*merit, weight, standing(urn), urn, line.shelf, quote), hit))
    best: dict[str, Hit] = {}
    for _, hit in sorted(ranked, key=lambda each: each[0]):
        best.setdefault(hit.urn, hit)
    return list(_taking_turns(best.values()))[:_MOST]


def _taking_turns(hits: Iterable[Hit]) -> Iterator[Hit]:
    """The many elements of one everyday word must leave room for those of the next."""
    seen: Counter[Reason | None] = Counter()
    later = []
    for hit in hits:
        seen[hit.why] += 1
        if hit.why and seen[hit.why] > _MOST_IN_TURN:
            later.append(hit)
        else:
            yield hit
    yield from later


def _lines(searcher: Searcher, scope: Scope, words: set[str]) -> Iterator[_Line]:
    for volume in searcher.within(scope):
        concordance = volume.concordance
        held: dict[int, list[str]] = defaultdict(list)
        for word in words:
            found = in_scope(volume, scope, set(concordance.with_words(searcher.forms(word))))
            for shelf, lines in concordance.by_shelf(found):
                if searcher.distances[shelf.language] < UNREAD and not shelf.deprecated:
                    for line in lines if shelf.kind != "value" else ():
                        held[line].append(word)
        for shelf, lines in concordance.by_shelf(set(held)):
            for line in lines:
                weight = concordance.weights[line]
                contained = len(held[line]) == concordance.sizes[line] and weight < PART
                yield _Line(held[line], contained, concordance.urn(line), concordance, shelf, line)


def by_trade(searcher: Searcher, reading: Reading) -> list[Hit]:
    """What the other words name in a format that one of them hints at, as in "plant family"."""
    words, hits = reading.phrase.split(), []
    for code, hints in _TRADES.items():
        rest = [word for word in words if word not in hints.split()]
        if rest != words and reading.scope.code in ("", code):
            scope = reading.scope._replace(prefix=reading.scope.prefix or code)
            hits += Reading(searcher, scope, " ".join(rest)).best[:_MOST_IN_TURN]
    return [hit._replace(grade=Grade.PARTIAL) for hit in hits]


def across_crosswalks(searcher: Searcher, reading: Reading) -> list[Hit]:
    """The elements in scope that a crosswalk joins to those which have the phrase as their name."""
    anywhere = Reading(searcher, Scope(), reading.phrase) if any(reading.scope) else reading
    named = (hit for hit in anywhere.best if hit.grade in (Grade.EXACT, Grade.CLOSE))
    within = reading.scope.pattern
    return [
        Hit(urn, Grade.INDIRECT, why=Reason("crosswalk", reading.phrase, hit.language, hit.urn))
        for hit in islice(named, _MOST_ORIGINS)
        for urn in islice(filter(within.match, joined_to(searcher.snapshot, hit.urn)), _MOST_JOINED)
    ]
