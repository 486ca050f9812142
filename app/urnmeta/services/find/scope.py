"""The format, kind of record or field that some text names before or after its other words."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from urnmeta.core.urn import SCHEME
from urnmeta.registry.snapshot import Snapshot

# What formats go by, besides their registered codes and names.
_OTHER_NAMES = {
    "bibframe": "bf",
    "danmarc": "danmarc2",
    "dcmi": "dc",
    "dwc": "dw",
    "intermarc": "imarc",
    "qdc": "dc",
    "qualifieddublincore": "dc",
    "usmarc": "marc",
}
_RECORD_TYPES = {
    **dict.fromkeys(("bib", "bibliographic"), "bd"),
    **dict.fromkeys(("auth", "authority", "authorities"), "ad"),
    **dict.fromkeys(("holding", "holdings", "mfhd"), "hd"),
    "classification": "cd",
    **dict.fromkeys(("community", "communityinformation"), "ci"),
}
_LONGEST_NAME = 4  # In words.
_WORD = re.compile(r"[^\s:,()]+")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]")
_AFTER_NAME = re.compile(r"[\s:,)]*(?:(?:format|record|schema)s? (?=[0-9]))?", re.IGNORECASE)
_BEFORE_NAME = re.compile(r"(?: in| for)?[ ,(]{1,3}$", re.IGNORECASE)
_TAG_AND_WORDS = re.compile(r"([0-9]{3}|ldr|leader):? (.+)|(.+) \(?([0-9]{3})\)?", re.IGNORECASE)
_names: WeakKeyDictionary[Snapshot, dict[str, str]] = WeakKeyDictionary()


class Scope(NamedTuple):
    """An empty member leaves everything in."""

    prefix: str = ""
    record_type: str = ""
    tag: str = ""

    @property
    def code(self) -> str:
        return self.prefix.partition(":")[0]

    @property
    def pattern(self) -> re.Pattern[str]:
        """Matches the start of each URN that is in."""
        prefix = f"{re.escape(self.prefix)}(?::[^-]+)?" if self.prefix else "[^-]+"
        within = (self.record_type or "[a-z]{2}") + (self.tag or "(?:[0-9]|leader)")
        return re.compile(f"{SCHEME}{prefix}-{within if self.record_type or self.tag else ''}")


def format_names(snapshot: Snapshot) -> dict[str, str]:
    """Prefixes by what they are called, in lower case and without spaces or punctuation."""
    if snapshot not in _names:
        formats = snapshot.formats
        names = {
            _squeezed(formats[code].name.partition("(")[0]): code
            for code in formats
            if ":" not in code
        }
        names |= {name: code for name, code in _OTHER_NAMES.items() if code in formats}
        names |= {_squeezed(prefix): each.alias_of or prefix for prefix, each in formats.items()}
        _names[snapshot] = names
    return _names[snapshot]


def format_named(snapshot: Snapshot, name: str) -> str:
    """The prefix that a code or a name stands for; otherwise empty."""
    return format_names(snapshot).get(_squeezed(name.partition("(")[0]), "")


def narrowed(snapshot: Snapshot, text: str) -> Iterator[tuple[Scope, str]]:
    """Ever narrower scopes that the text names, each with the rest of the text."""
    prefix, text = _take(format_names(snapshot), text)
    if prefix:
        yield Scope(prefix), text
    record_type, text = _take(_RECORD_TYPES, text)
    if record_type:
        if not prefix:
            prefix, text = _take(format_names(snapshot), text)
        yield Scope(prefix, record_type), text


def take_tag(scope: Scope, text: str) -> tuple[Scope, str]:
    """
    >>> take_tag(Scope("marc"), "250 edition")
    (Scope(prefix='marc', record_type='', tag='250'), 'edition')
    """
    if not (found := _TAG_AND_WORDS.fullmatch(text)):
        return scope, text
    tag = found[1] or found[4]
    return scope._replace(tag=tag if tag.isdigit() else "leader"), found[2] or found[3]


def _take(names: dict[str, str], text: str) -> tuple[str, str]:
    """What the name at either end stands for, and the rest. A name alone is not taken."""
    words = list(_WORD.finditer(text))
    counts = range(min(_LONGEST_NAME, len(words) - 1), 0, -1)
    for count in counts:
        end = words[count - 1].end()
        if meant := names.get(_squeezed(text[:end])):
            return meant, _AFTER_NAME.sub("", text[end:], count=1)
    for count in counts:
        start = words[-count].start()
        if (meant := names.get(_squeezed(text[start:]))) and text[start - 1] != ":":
            return meant, _BEFORE_NAME.sub("", text[:start])
    return "", text


def _squeezed(name: str) -> str:
    return _NOT_ALPHANUMERIC.sub("", name.lower())
