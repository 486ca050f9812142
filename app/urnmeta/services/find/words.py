"""Text as search compares it: without letter case, accents or punctuation."""

import re
import unicodedata
from zlib import crc32

# Letters that Unicode does not take apart, as people type them on a keyboard without them.
_PLAIN = {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i"}
_ARABIC_TATWEEL = "\u0640"
_HUMP = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
# Without these, "publication date" is RDA's "has date of publication".
_LITTLE_WORDS = frozenset(
    "a an and are etc for has is it of s that the this was were".split()  # noqa: SIM905
)


class _Folding(dict[int, str]):
    """A table for `str.translate` that fills itself, up to a size that no real text reaches."""

    def __missing__(self, point: int) -> str:
        taken_apart = unicodedata.normalize("NFKD", chr(point)).casefold()
        folded = "".join(map(_plain, unicodedata.normalize("NFKD", taken_apart)))
        if len(self) < 2**15:
            self[point] = folded
        return folded


def _plain(character: str) -> str:
    category = unicodedata.category(character)
    if category in ("Mn", "Cf") or character == _ARABIC_TATWEEL:
        return ""
    return _PLAIN.get(character, character) if category[0] in "LNM" else " "


_FOLDING = _Folding()


def fold(text: str) -> str:
    """The words of a text, with one space between them.

    >>> fold("Nimeke- ja VASTUULLISUUSMERKINTÖ")
    'nimeke ja vastuullisuusmerkinto'
    """
    return " ".join(text.translate(_FOLDING).split())


def telling(words: list[str]) -> set[str]:
    """The folded words that carry the meaning; all of them, if none does."""
    return set(words).difference(_LITTLE_WORDS) or set(words)


def initials(label: str) -> str:
    """The abbreviation that a long, capitalised name may go by; otherwise empty.

    >>> initials("Library of Congress Control Number")
    'lccn'
    """
    letters = [word[0] for word in label.split() if word.istitle()]
    return fold("".join(letters)) if len(letters) >= 4 else ""


def spellings(notation: str) -> list[str]:
    """A notation folded as it is written, and as the words that it is made of.

    >>> spellings("textMDNote")
    ['textmdnote', 'text md note']
    """
    return list(dict.fromkeys((fold(notation), fold(_HUMP.sub(" ", notation)))))


def checksum(text: str) -> int:
    """Tells apart texts that are already known to be alike, so that they need not be kept."""
    return crc32(text.encode(errors="replace"))
