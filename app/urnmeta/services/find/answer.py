"""The ways in which some text is read, and what they find together."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, product

from urnmeta.core.urn import SCHEME
from urnmeta.services.find.indirect import TRADE_WORDS, across_crosswalks, by_trade, scattered
from urnmeta.services.find.lookup import identified, tidy
from urnmeta.services.find.match import standing
from urnmeta.services.find.ranking import UNREAD, Grade, Hit, Reading, Searcher, partial_hits
from urnmeta.services.find.scope import Scope, format_names, narrowed, take_tag
from urnmeta.services.find.spelling import languages_with, neighbours, one_slip_from
from urnmeta.services.find.words import fold, spellings

_LONGEST_PHRASE = 400  # Characters; no label is as long.
_FEW = 10
_MOST_SLIPS, _MOST_TRIES, _SHORTEST_SLIP = 3, 3, 4
_FIRST_IDEOGRAPH = "\u3400"  # Three of these say as much as a long word.
_WORDS_AND_SLASHES = re.compile(r"[A-Za-z]+(?: ?/ ?[A-Za-z]+)+")
_ADDRESS = re.compile("://|^urn:|^www[.]", re.IGNORECASE)
# The words of a question that are not what it asks for, as in "which field do I use for the ISBN".
_ASKING = re.compile(
    r"\b(?:(?:where|how) (?:do|does|should|can|to)(?: i| you| we)?(?: record| enter)?|what|which"
    r"|do|does|should|i|in|to|put|go|goes|use|used|holds?|(?:sub)?field|tag|element|property)\b"
)


@dataclass
class Answer:
    """`first` and `last` are the hits that come before and after the readings' partial ones."""

    first: list[Hit]
    readings: list[Reading] = field(default_factory=list)
    last: list[Hit] = field(default_factory=list)
    correction: str = ""

    @property
    def urns(self) -> set[str]:
        listed = {hit.urn for hit in (*self.first, *self.last)}
        return listed.union(*(reading.urns for reading in self.readings))

    def hits(self) -> Iterator[Hit]:
        """One for each of `urns`, best first and lazily."""
        seen = set()
        for hit in chain(self.first, partial_hits(self.readings), self.last):
            if hit.urn not in seen:
                seen.add(hit.urn)
                yield hit


def answer(searcher: Searcher, text: str, code: str) -> Answer:
    """What any text finds in the format `code`, or in all."""
    text, within = tidy(text), Scope(code).pattern
    urns = identified(searcher.snapshot, text)
    named = [Hit(urn, Grade.IDENTIFIED) for urn in urns if within.match(urn)]
    named += [Hit(urn, Grade.PARTIAL) for urn in _begun(searcher, text) if within.match(urn)]
    if len(text) > _LONGEST_PHRASE or _ADDRESS.search(text):
        return Answer(named)
    found = _read(searcher, text, code, may_have_tag=not urns)
    if not (urns or any(reading.is_understood for reading in found.readings)):
        found = _with_slips_mended(searcher, found, text, code)
    if not urns and found.readings:
        _widen(searcher, found)
    if _WORDS_AND_SLASHES.fullmatch(text) and not _is_path(text, found, urns):
        found.first += [hit._replace(grade=Grade.PARTIAL) for hit in named]
    else:
        found.first[:0] = named
    return found


def _is_path(text: str, found: Answer, urns: list[str]) -> bool:
    """Lookup reads "Genre/form" and "Place/Date" as XPaths, but they are a label and a heading."""
    is_label = any(hit.grade == Grade.EXACT for hit in found.first)
    name = text.rpartition("/")[2].strip()
    return not is_label and any(urn.endswith(f"-{name}") for urn in urns)


def _begun(searcher: Searcher, text: str) -> list[str]:
    """The URNs that begin with a URN that is still being typed."""
    if not (start := text.lower()).startswith(SCHEME):
        return []
    *pieces, _word_list = searcher.volumes
    urns = (urn for each, _ in pieces for urn in each.urns)
    return sorted(
        {urn for urn in urns if urn.lower().startswith(start)}, key=lambda x: (x.lower(), x)
    )


def _read(searcher: Searcher, text: str, code: str, may_have_tag: bool = True) -> Answer:
    """The text as it is and without a format's name, then in other ways until one is understood."""
    scope, readings = Scope(code), list[Reading]()

    def read(scope: Scope, phrase: str, always: bool = False) -> None:
        tried = any((scope, phrase) == (each.scope, each.phrase) for each in readings)
        if phrase and not tried and (always or not any(each.best for each in readings)):
            readings.append(Reading(searcher, scope, phrase))

    read(scope, fold(text))
    for narrower, rest in narrowed(searcher.snapshot, text):
        if code in ("", narrower.code) or not narrower.code:
            scope, text = narrower._replace(prefix=narrower.prefix or code), rest
            read(scope, fold(text), always=not scope.record_type)
    read(scope, spellings(text)[-1], always=True)
    asked = " ".join(_ASKING.sub("", spellings(text)[-1]).split())
    for narrower, rest in narrowed(searcher.snapshot, asked) if not any(scope) else ():
        scope, asked = narrower, rest
    read(scope, asked)
    scope, rest = take_tag(scope, asked)
    if scope.tag and may_have_tag and not any(each.best for each in readings):
        return _under_tag(searcher, scope, rest, readings)
    return Answer([hit for each in readings for hit in each.best], readings)


def _under_tag(searcher: Searcher, scope: Scope, phrase: str, readings: list[Reading]) -> Answer:
    """The fields with a tag, and their parts: those that have the words, then the fields alone."""
    fields = list(filter(scope.pattern.match, identified(searcher.snapshot, scope.tag)))
    if not fields:
        return Answer([], readings)
    reading = Reading(searcher, scope, phrase)
    hits = [*reading.best, *partial_hits([reading])] or scattered(searcher, scope, phrase)
    hits.sort(key=lambda hit: standing(hit.urn))
    return Answer(hits, readings, [Hit(urn, Grade.INDIRECT) for urn in fields])


def _with_slips_mended(searcher: Searcher, found: Answer, text: str, code: str) -> Answer:
    """What was found, with what the likeliest correction finds."""
    words = fold(text).split()
    choices, are_unknown = _choices(searcher, words, is_found=bool(found.urns))
    if not choices:
        return found
    tries = []
    for chosen in islice(product(*choices.values()), _MOST_TRIES):
        mended = dict(zip(choices, chosen, strict=True))
        correction = " ".join(mended.get(word, word) for word in words)
        tries.append(_read(searcher, correction, code))
        tries[-1].correction = correction
        if tries[-1].first:
            break
    best = max(tries, key=lambda each: (bool(each.first), bool(each.urns)))
    if not best.first and (found.urns or not are_unknown):
        return found
    # A mended word is a guess, so that none of its hits is exact.
    guessed = [hit._replace(grade=min(hit.grade, Grade.CLOSE)) for hit in best.first]
    correction = "" if found.first else best.correction
    readings = [*(each for each in found.readings if each.urns), *best.readings]
    return Answer(found.first + guessed, readings, best.last, correction)


def _choices(
    searcher: Searcher, words: list[str], is_found: bool
) -> tuple[dict[str, list[str]], bool]:
    """The words that may be slips, with what each may stand for, and whether no label has them."""
    formats = format_names(searcher.snapshot)
    read = {tag for tag, distance in searcher.distances.items() if distance < UNREAD}
    languages = {
        word: languages_with(word, searcher.forms(word), searcher.volumes, read)
        for word in words
        if len(word) >= _SHORTEST_SLIP - (word >= _FIRST_IDEOGRAPH) and word.isalpha()
        if not (word in formats or word in TRADE_WORDS or _ASKING.fullmatch(word))
    }
    suspects = [word for word in languages if not languages[word]]
    if not suspects and (len(words) == 1 or not is_found):
        # A slip may happen to be a word in another language, as "titel" is.
        suspects = [word for word in languages if not languages[word] & read]
    choices = {}
    for word in suspects if len(suspects) <= _MOST_SLIPS else ():
        near = neighbours(word, searcher.volumes, read)
        meant = [each for each, is_read in near if is_read or not languages[word]]
        if meant := meant + one_slip_from(word, sorted(formats)):
            choices[word] = list(dict.fromkeys(meant))
    return choices, not any(map(languages.get, suspects))


def _widen(searcher: Searcher, found: Answer) -> None:
    """Add indirect hits to an answer that has few good ones."""
    reading = next((each for each in found.readings if each.best), found.readings[-1])
    if not found.first:
        if len(found.urns) < _FEW and not found.last:
            found.last += scattered(searcher, reading.scope, reading.phrase)
        found.first += across_crosswalks(searcher, reading) or by_trade(searcher, reading)
    elif len({hit.urn for hit in found.first}) < _FEW:
        found.last[:0] = across_crosswalks(searcher, reading)
    if not found.urns:
        found.correction = ""
