"""Make readable the names that sources print in capitals."""

import re
from collections.abc import Mapping

_ACRONYMS = frozenset(
    {"AACR", "CODEN", "GPO", "ISAN", "ISBD", "ISBN", "ISMN", "ISRC", "ISRN", "ISSN", "LC", "MARC"}
    | {"EAN", "NAL", "NLM", "PRECIS", "UDC", "UPC", "URI", "URL"}
)
_MINOR_WORDS = frozenset(
    {"a", "an", "and", "as", "at", "by", "etc", "for", "in", "of", "on", "or", "the", "to"}
)
_DASH = re.compile(r" *-- *| +[-–] +")
_WORD = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+|\(S\))?")


def title_case(name: str) -> str:
    """Recase the words that are all capitals, and leave the others as they are.

    >>> title_case("NLM COPY STATEMENT--DATE OF ISSUE, ETC.")
    'NLM Copy Statement - Date of Issue, etc.'
    """
    return " - ".join(_WORD.sub(_recase, part) for part in _DASH.split(name))


def sentence_case(name: str, language: str, spellings: Mapping[str, str]) -> str:
    """Recase the words that are all capitals. `spellings` has names that keep some, by `fold`.

    >>> sentence_case("İLGİLİ KAYIT--ISBN VE DEWEY", "tr", {"dewey": "Dewey"})
    'İlgili kayıt - ISBN ve Dewey'
    """

    def lower(match: re.Match[str]) -> str:
        word = match[0]
        if word in _ACRONYMS or not word.isupper():
            return word
        return (word.replace("I", "ı").replace("İ", "i") if language == "tr" else word).lower()

    parts = []
    for part in _DASH.split(name):
        part = _WORD.sub(lower, part)
        for key in sorted((key for key in spellings if key in fold(part)), key=len):
            for match in re.finditer(rf"\b{re.escape(key)}\b", fold(part)):
                part = part[: match.start()] + spellings[key] + part[match.end() :]
        first = "İ" if language == "tr" and part.startswith("i") else part[:1].upper()
        parts.append(first + part[1:])
    return " - ".join(parts)


def fold(text: str) -> str:
    """Lower case, in which the dotted and the dotless i are one, and the length is the same."""
    return text.replace("İ", "i").lower().replace("ı", "i")


def _recase(match: re.Match[str]) -> str:
    word = match[0]
    if word in _ACRONYMS or not word.isupper():
        return word
    return word.lower() if match.start() and word.lower() in _MINOR_WORDS else word.capitalize()
