"""Names of languages, writing directions and numbers, from Babel's copy of the CLDR."""

from functools import lru_cache

from babel.core import Locale, get_global
from babel.numbers import format_decimal, format_percent

from urnmeta.core.language import canonical_tag
from urnmeta.web.site.reader import current_reader

_RIGHT_TO_LEFT = {"Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"}


def language_name(tag: str) -> str:
    """A language's name in the language of the interface, or else its tag."""
    locale = Locale(current_reader().interface)
    language, *subtags = canonical_tag(tag).split("-")
    if language not in locale.languages:
        return tag
    name = str(locale.languages[language])
    details = [locale.scripts.get(sub) or locale.territories.get(sub) or sub for sub in subtags]
    return name[0].upper() + name[1:] + (f" ({', '.join(details)})" if details else "")


@lru_cache(maxsize=256)
def direction(tag: str) -> str:
    """By the tag's script: dir="auto" would be misled by an Arabic label that begins "ISSN"."""
    language, *subtags = canonical_tag(tag).split("-")
    likely = get_global("likely_subtags").get(language, "").split("_")
    script = next((subtag for subtag in (*subtags, *likely) if len(subtag) == 4), "")
    return "rtl" if script in _RIGHT_TO_LEFT else "ltr"


def number(value: int) -> str:
    return format_decimal(value, locale=current_reader().interface)


def percent(part: float, whole: int) -> str:
    """Rounded, but never to "all" or "none" unless it is so."""
    share = part / whole if whole else 0
    shown = min(max(share, 0.01), 0.99) if 0 < share < 1 else share
    return format_percent(shown, locale=current_reader().interface)
