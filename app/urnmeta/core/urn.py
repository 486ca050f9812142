"""The syntax of URN:META, with the components and equivalence of RFC 8141."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Self

from urnmeta.errors import InvalidUrn

SCHEME = "urn:meta:"

_PCHAR = r"(?:[A-Za-z0-9\-._~!$&'()*+,;=:@]|%[0-9A-Fa-f]{2})"
# The registration's own example, dc:elements1.1-title, has a dot in its sub-namespace.
PREFIX = re.compile(r"[A-Za-z0-9]+(?::[A-Za-z0-9]+(?:\.[A-Za-z0-9]+)*)*")
_META_STRING = re.compile(rf"{_PCHAR}(?:{_PCHAR}|/)*")
_COMPONENTS = (
    ("?+", "r-component", re.compile(rf"{_PCHAR}(?:{_PCHAR}|/|\?(?!=))*")),
    ("?=", "q-component", re.compile(rf"{_PCHAR}(?:{_PCHAR}|[/?])*")),
    ("#", "f-component", re.compile(rf"(?:{_PCHAR}|[/?])*")),
)
# What comes along when a URN is copied from prose, Turtle or JSON.
_WRAPPING = re.compile(r"""\A[\s<"']+|(?<![\s>"'])[\s>"']+\Z""")
_ESCAPE = re.compile(r"%[0-9A-Fa-f]{2}")


@dataclass(frozen=True, slots=True)
class Urn:
    """A URN:META. Two are equal when RFC 8141 and the registration call them equivalent.

    >>> Urn.parse("URN:META:MARC-bd245?+lang=fi") == Urn.parse("urn:meta:marc-bd245")
    True
    >>> Urn.parse("urn:meta:DC:terms-ISO639-2").meta_string
    'ISO639-2'
    """

    prefix: str
    meta_string: str
    r_component: str | None = field(default=None, compare=False)
    q_component: str | None = field(default=None, compare=False)
    f_component: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        text = str(self)
        parts = (
            self.prefix,
            self.meta_string,
            self.r_component,
            self.q_component,
            self.f_component,
        )
        if _split(text) != parts:
            raise InvalidUrn("one of its parts holds the delimiter of another", text, len(SCHEME))
        object.__setattr__(self, "prefix", self.prefix.lower())
        object.__setattr__(self, "meta_string", upper_escapes(self.meta_string))

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a URN, or raise `InvalidUrn` pointing at the fault."""
        return cls(*_split(text))

    @property
    def format_code(self) -> str:
        """The prefix without its sub-namespaces."""
        return self.prefix.partition(":")[0]

    @property
    def canonical(self) -> str:
        """The spelling that all equivalent URNs share: no components, lower-case prefix."""
        return f"{SCHEME}{self.prefix}-{self.meta_string}"

    def __str__(self) -> str:
        components = (self.r_component, self.q_component, self.f_component)
        return self.canonical + "".join(
            mark + value
            for (mark, _, _), value in zip(_COMPONENTS, components, strict=True)
            if value is not None
        )


def upper_escapes(text: str) -> str:
    return _ESCAPE.sub(lambda escape: escape[0].upper(), text) if "%" in text else text


def prefix_of(canonical: str) -> str:
    """The prefix of a URN that is known to be canonical, without the cost of parsing it."""
    return canonical[len(SCHEME) : canonical.index("-")]


def code_of(canonical: str) -> str:
    """The format code of a URN that is known to be canonical."""
    return canonical[len(SCHEME) :].partition("-")[0].partition(":")[0]


@lru_cache(maxsize=256)
def initial_parts(prefix: str) -> tuple[str, ...]:
    """The prefix and each shorter run of its whole segments, longest first."""
    segments = prefix.split(":")
    return tuple(":".join(segments[:length]) for length in range(len(segments), 0, -1))


def _split(text: str) -> tuple[str, str, str | None, str | None, str | None]:
    _check_scheme(text)
    prefix = PREFIX.match(text, len(SCHEME))
    if prefix is None:
        raise InvalidUrn("a format code of letters and digits must follow urn:meta:", text, 9)
    if not text.startswith("-", prefix.end()):
        raise _prefix_fault(text, prefix)
    meta_string = _META_STRING.match(text, prefix.end() + 1)
    if meta_string is None:
        raise _character_fault(text, prefix.end() + 1, "meta-string")

    position, part = meta_string.end(), "meta-string"
    found: list[str | None] = []
    for mark, name, pattern in _COMPONENTS:
        match = None
        if text.startswith(mark, position):
            match = pattern.match(text, position + len(mark))
            if match is None:
                raise _character_fault(text, position + len(mark), name)
            position, part = match.end(), name
        found.append(match[0] if match else None)
    if position < len(text):
        raise _character_fault(text, position, part)
    return prefix[0], meta_string[0], found[0], found[1], found[2]


def _check_scheme(text: str) -> None:
    for position, wanted in enumerate(SCHEME):
        if text[position : position + 1] not in (wanted, wanted.upper()):
            bare = _WRAPPING.sub("", text)
            correction = _if_valid(bare) if bare != text else None
            raise InvalidUrn("it must begin with urn:meta:", text, position, correction)


def _prefix_fault(text: str, prefix: re.Match[str]) -> InvalidUrn:
    end = prefix.end()
    if end < len(text) and text[end] not in "?#":
        correction = _if_valid(f"{text[:end]}-{text[end + 1 :]}") if "-" not in text else None
        reason = (
            f"{text[end]!r} is not allowed here: a prefix is letters and digits, with a colon "
            "before each sub-namespace, and a hyphen ends it"
        )
        return InvalidUrn(reason, text, end, correction)
    if ":" in prefix[0]:
        colon = prefix.start() + prefix[0].rindex(":")
        reason = "a hyphen, not a colon, must separate the prefix from the element's name"
        return InvalidUrn(reason, text, colon, _if_valid(f"{text[:colon]}-{text[colon + 1 :]}"))
    return InvalidUrn("a hyphen and the element's name must follow the prefix", text, end)


def _character_fault(text: str, position: int, part: str) -> InvalidUrn:
    character = text[position : position + 1]
    if not character:
        reason = f"the {part} is empty"
    elif character == "%":
        reason = "% must be followed by two hexadecimal digits"
    elif character == "?" and part == "meta-string":
        reason = "? must begin an r-component (?+) or a q-component (?=) after the meta-string"
    elif character in "/?#":
        reason = f"{character!r} is not allowed at this place in the {part}"
    else:
        reason = f"{character!r} is not allowed in the {part} unless it is percent-encoded"
    trailing_space = character.isspace() and not text[position:].strip()
    return InvalidUrn(
        reason, text, position, _if_valid(text[:position]) if trailing_space else None
    )


def _if_valid(text: str) -> str | None:
    try:
        return str(Urn.parse(text))
    except InvalidUrn:
        return None
