"""Labels that deserve a second look, by checks that need no knowledge of the language."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from babel.core import get_global

from urnmeta.core.model import Element, Kind
from urnmeta.core.urn import prefix_of

# How Unicode's names of letters begin, where that is not the script's own code.
_LETTERS = {
    "Hans": ("CJK",),
    "Hant": ("CJK",),
    "Jpan": ("CJK", "HIRAGANA", "KATAKANA"),
    "Kore": ("CJK", "HANGUL"),
    "Arab": ("ARABIC",),
    "Cyrl": ("CYRILLIC",),
    "Deva": ("DEVANAGARI",),
    "Grek": ("GREEK",),
    "Hebr": ("HEBREW",),
    "Latn": ("LATIN",),
    "Thai": ("THAI",),
}
_FOREIGN_LETTERS = {"ru": "іїєґ", "uk": "ыэъё"}
_WORD = re.compile(r"[^\W_]+")
_MARKS = {
    "a placeholder or a query": re.compile(r"\?\W*$|\?\?|\((?:\?|sic)\)|missingLabel|\bTODO\b"),
    "wrongly decoded": re.compile(r"[\x80-\x9f\ufffd]|[ÃÂ][\xa0-\xbf]|â€|&#?\w+;"),
    "cut short": re.compile(r"\([^)）]*$"),
    "two scripts in a word": re.compile("[a-z][а-я]|[а-я][a-z]"),
}
_FEWEST_FOR_A_HABIT = 10


class Suspect(NamedTuple):
    """A label that a check has flagged. Many are sound."""

    urn: str
    language: str
    label: str
    reason: str


def find_suspects(elements: Iterable[Element]) -> list[Suspect]:
    """The suspect labels of one format."""
    suspects = []
    translations: dict[tuple[str, str], list[Element]] = defaultdict(list)
    for element in elements:
        for language, label in element.labels.items():
            reasons = [reason for reason, mark in _MARKS.items() if mark.search(label)]
            reasons += filter(None, [untranslated(label, language, element.labels.get("en", ""))])
            suspects += [Suspect(element.urn, language, label, reason) for reason in reasons]
            if language != "en" and "en" in element.labels:
                translations[prefix_of(element.urn), language].append(element)
    for (_, language), translated in translations.items():
        for check, reason in (
            (_shared, "one translation for two elements"),
            (_with_stray_word, "a word repeated throughout"),
        ):
            flagged = check(translated, language)
            suspects += [Suspect(e.urn, language, e.labels[language], reason) for e in flagged]
    return sorted(suspects)


def untranslated(label: str, language: str, english: str) -> str | None:
    """Why a label cannot be in its language, if that is plain to see."""
    if language == "en":
        return None
    if gist(label) == gist(english):
        return "equal to the English"
    names = [unicodedata.name(letter, "") for letter in set(label) if letter.isalpha()]
    foreign = not set(label.lower()).isdisjoint(_FOREIGN_LETTERS.get(language, ""))
    if foreign or not any(name.startswith(_letters_of(language)) for name in names):
        return "in the wrong script"
    latin = _letters_of(language) == ("LATIN",)
    phrases = [english] if latin else re.findall(r"(?=\b(\w{4,} \w{4,})\b)", english)
    if any(" " in phrase and phrase.casefold() in label.casefold() for phrase in phrases):
        return "partly in English"
    return None


def gist(label: str) -> str:
    """A label without its letter case, spaces and punctuation."""
    return "".join(_WORD.findall(label.casefold()))


@cache
def _letters_of(language: str) -> tuple[str, ...]:
    """Any letter will do in a language whose script is not known."""
    likely = get_global("likely_subtags").get(language.partition("-")[0], "")
    scripts = [tag for tag in re.split("[-_]", f"{language}-{likely}") if len(tag) == 4]
    return _LETTERS.get(scripts[0] if scripts else "", ("",))


def _shared(elements: list[Element], language: str) -> Iterator[Element]:
    """Those with one label and different English ones. A MARC part is compared within its field."""
    groups = defaultdict(list)
    for element in elements:
        record_type = element.urn.partition("-")[2][:2] if element.kind == Kind.FIELD else ""
        groups[element.parent, record_type, gist(element.labels[language])].append(element)
    for group in groups.values():
        if len({gist(element.labels["en"]) for element in group}) > 1:
            yield from group


def _with_stray_word(elements: list[Element], language: str) -> list[Element]:
    """Those that end in a word with which most labels end, though the English ones do not."""

    def last_word(element: Element, tag: str) -> str:
        return element.labels[tag].casefold().rpartition(" ")[2]

    [(word, count)] = Counter(last_word(each, language) for each in elements).most_common(1)
    if count < max(_FEWEST_FOR_A_HABIT, len(elements) / 2):
        return []
    flagged = [each for each in elements if last_word(each, language) == word]
    english = {last_word(each, "en") for each in flagged}
    return flagged if len(english) > count / 2 else []
