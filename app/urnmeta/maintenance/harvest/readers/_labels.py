"""Make readable the names that sources print in capitals, or misprint."""

import re
from collections.abc import Mapping
from typing import Any

_ACRONYMS = frozenset(
    {"AACR", "CODEN", "GPO", "ISAN", "ISBD", "ISBN", "ISMN", "ISRC", "ISRN", "ISSN", "LC", "MARC"}
    | {"EAN", "NAL", "NLM", "PRECIS", "UDC", "UPC", "URI", "URL"}
)
_MINOR_WORDS = frozenset(
    {"a", "an", "and", "as", "at", "by", "etc", "for", "in", "of", "on", "or", "the", "to"}
)
_WORD = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+|\(S\))?")


def title_case(name: str) -> str:
    """Recase the words that are all capitals, and leave the others as they are.

    >>> title_case("NLM COPY STATEMENT--DATE OF ISSUE, ETC.")
    'NLM Copy Statement - Date of Issue, etc.'
    """
    return " - ".join(_WORD.sub(_recase, part) for part in re.split(r" *-- *| +[-–] +", name))


def corrected(label: str, options: Mapping[str, Any]) -> str:
    """Apply a source's option `corrections`: misprints, each with its right spelling."""
    for wrong, right in options.get("corrections", {}).items():
        label = label.replace(wrong, right)
    return label


def _recase(match: re.Match[str]) -> str:
    word = match[0]
    if word in _ACRONYMS or not word.isupper():
        return word
    return word.lower() if match.start() and word.lower() in _MINOR_WORDS else word.capitalize()
