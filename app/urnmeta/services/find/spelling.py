"""Other forms of a word, and the word that a typing slip was meant to be."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache, lru_cache

import inflection
from eng import Target, TextFixer
from rapidfuzz.distance import OSA
from rapidfuzz.process import extract
from Stemmer import Stemmer

from urnmeta.services.find.index import Volume

# Those of the labels that Snowball has a stemmer for. English's is too eager: to it, "author" and
# "authority" are one word.
_STEMMED = "ar ca da de el es et fi fr hu it lt nl no pt ro ru sr sv tr"
_SHORTEST_STEM = 4
# Plural and singular endings where a stemmer parts the two, or there is none.
_ENDINGS = {
    "fi": (("kset", "s"), ("set", "nen"), ("det", "si"), ("et", "i")),
    "he": (("ות", "ה"), ("ות", ""), ("ים", "")),
    "tr": (("lar", ""), ("ler", "")),
}
_ISE = re.compile("(?<=...i)[sz](?=(?:e[dr]?|ing|ation)$)")  # No list has all, such as "digitise".
# In metadata these have parted ways, and "Datum" is a date in several languages.
_WITHOUT_PLURAL = ("data", "datum")


def forms_of(word: str, volumes: list[Volume], languages: set[str]) -> set[str]:
    """The word, its English plural or singular in both spellings, and its kin in `languages`."""
    forms = set(_english_forms(word))
    for language in languages:
        for plural, singular in _ENDINGS.get(language, ()):
            if word.endswith(plural) and len(word) > len(plural) + 1:
                forms.add(word.removesuffix(plural) + singular)
    for language in languages.intersection(_STEMMED.split()):
        stemmer = Stemmer(language)  # One is quick to make, and must not be shared by threads.
        if len(stem := stemmer.stemWord(word)) >= _SHORTEST_STEM:
            for concordance, _ in volumes:
                begun = concordance.beginning(stem)
                words = concordance.words[begun.start : begun.stop]
                forms.update(each for each in words if stemmer.stemWord(each) == stem)
    return forms


@lru_cache(maxsize=4096)
def _english_forms(word: str) -> frozenset[str]:
    if len(word) < 3 or not word.isascii() or word in _WITHOUT_PLURAL:
        return frozenset([word])
    singular = inflection.singularize(word)
    other = _other_spellings()
    bases = {singular, other.get(singular, singular), *(_ISE.sub(x, singular) for x in "sz")}
    return frozenset({word, other.get(word, word), *bases, *map(inflection.pluralize, bases)})


@cache
def _other_spellings() -> dict[str, str]:
    """American words by their British spelling, and the reverse."""
    american = TextFixer(content="", target=Target.US).words
    return {us: uk for uk, us in american.items()} | dict(american)


def languages_with(word: str, forms: set[str], volumes: list[Volume], enough: set[str]) -> set[str]:
    """The languages in which a word, or its beginning, occurs. One of `enough` ends the search."""
    languages: set[str] = set()
    for concordance, hidden in volumes:
        lines = {*concordance.with_beginning(word), *concordance.with_words(forms)}
        languages.update(shelf.language for shelf, _ in concordance.by_shelf(lines - hidden))
        if languages & enough:
            break
    return languages


def one_slip_from(word: str, words: Iterable[str]) -> list[str]:
    """
    >>> one_slip_from("tilte", ["title", "tile", "tilted", "tilde", "little"])
    ['title', 'tile', 'tilted', 'tilde']
    """
    found = extract(word, words, scorer=OSA.distance, score_cutoff=1, limit=None)  # type: ignore[arg-type]
    return [each[0] for each in found]


def neighbours(word: str, volumes: list[Volume], read: set[str]) -> list[tuple[str, bool]]:
    """What an unknown word may be, likeliest first, and whether that is in a language of `read`.

    Failing a word that is one slip away, it may be a form of one in any language, a slip in its
    other English spelling, or two words.
    """
    for typed in dict.fromkeys((word, inflection.singularize(word))):
        nearby = (one_slip_from(typed, each.of_about(len(typed))) for each, _ in volumes)
        if found := _by_use(set().union(*nearby) - {word}, volumes, read):
            return found
    forms = forms_of(word, volumes, {*_STEMMED.split(), *_ENDINGS})
    forms.update(map(_other_spellings().__getitem__, one_slip_from(word, list(_other_spellings()))))
    if found := _by_use(forms - {word}, volumes, read):
        return found
    halves = ((word[:at], word[at:]) for at in range(2, len(word) - 1))
    return [
        (f"{first} {second}", True)
        for first, second in halves
        if all(_by_use({half}, volumes, read)[:1] == [(half, True)] for half in (first, second))
    ]


def _by_use(words: set[str], volumes: list[Volume], read: set[str]) -> list[tuple[str, bool]]:
    uses: Counter[tuple[str, bool]] = Counter()
    for concordance, hidden in volumes:
        for word in words:
            for shelf, lines in concordance.by_shelf({*concordance.with_words([word])} - hidden):
                uses[word, shelf.language in read] += len(lines)
    return sorted(uses, key=lambda use: (not use[1], -uses[use], use[0]))
