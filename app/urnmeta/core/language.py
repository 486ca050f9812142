"""Language tags, Accept-Language, and the choice of a reader's language."""

import re
from collections.abc import Collection, Iterator
from collections.abc import Mapping as Table
from functools import lru_cache
from typing import NamedTuple

from urnmeta.core.weights import weighted

TAG = re.compile(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{1,8})*")

# Tags that name the same written language, or one that its readers are at home in.
_CLOSE = {
    "nb": ("no", "nn"),
    "nn": ("no", "nb"),
    "no": ("nb", "nn"),
    "iw": ("he",),
    "in": ("id",),
    "mo": ("ro",),
}
_TRADITIONAL_CHINESE = {"hant", "tw", "hk", "mo"}


class Preference(NamedTuple):
    """Lower-case language ranges: those wanted, best first, and those refused with q=0."""

    wanted: tuple[str, ...] = ()
    refused: tuple[str, ...] = ()


@lru_cache(maxsize=512)
def canonical_tag(tag: str) -> str:
    """The usual spelling of a BCP 47 tag.

    >>> canonical_tag("ZH_hans_cn")
    'zh-Hans-CN'
    """
    first, *rest = tag.replace("_", "-").lower().split("-")
    spelled, in_extension = [first], False
    for subtag in rest:
        in_extension = in_extension or len(subtag) == 1
        if in_extension or not subtag.isalpha():
            spelled.append(subtag)
        else:
            spelled.append({2: subtag.upper(), 4: subtag.title()}.get(len(subtag), subtag))
    return "-".join(spelled)


def parse_accept_language(header: str | None) -> Preference:
    """Read Accept-Language, or a single tag. Whatever is not a language range is skipped."""
    ranges = [
        (name, weight)
        for text, weight in weighted(header or "")
        if (name := text.replace("_", "-")) == "*" or (len(name) < 64 and TAG.fullmatch(name))
    ]
    ranges.sort(key=lambda item: -item[1])
    return Preference(
        tuple(name for name, weight in ranges if weight > 0),
        tuple(name for name, weight in ranges if weight == 0),
    )


def reader_preference(header: str) -> Preference:
    """Accept-Language, remembered. Only a start that any real client's fits into is read."""
    return _remembered(header if len(header) <= 400 else header[:400].rpartition(",")[0])


_remembered = lru_cache(maxsize=1024)(parse_accept_language)


def choose_language(
    preference: Preference, available: Collection[str], own: str = "en"
) -> str | None:
    """The reader's best language, else English, else the format's `own`, else None."""
    tags = {tag.lower(): tag for tag in sorted(available)}
    allowed = [tag for tag in tags if not _is_refused(tag, preference)]
    defaults = ("en", own.lower() or "en")
    for wanted in (*preference.wanted, *defaults):
        for tag in _any(allowed, defaults) if wanted == "*" else _matches(wanted, allowed):
            return tags[tag]
    # Only a refusal can have ruled the defaults out, and a language never causes a 406.
    for default in defaults:
        for tag in _matches(default, tags):
            return tags[allowed[0] if allowed else tag]
    return None


def choose_text(
    texts: Table[str, str], preference: Preference, own: str = "en"
) -> tuple[str, str] | tuple[None, None]:
    """The best of some labels as (text, language). Any language is better than no label."""
    if not texts:
        return None, None
    language = choose_language(preference, texts, own) or min(texts)
    return texts[language], language


def same_language(one: str, other: str) -> bool:
    """Whether two tags differ in nothing that would keep a reader of one from the other.

    >>> same_language("pt-BR", "pt"), same_language("zh-Hant", "zh-CN")
    (True, False)
    """
    ours, theirs = one.lower().split("-"), other.lower().split("-")
    return ours[0] == theirs[0] and _is_traditional(ours) == _is_traditional(theirs)


def _is_refused(tag: str, preference: Preference) -> bool:
    """The most specific range that covers the tag decides. "*;q=0" leaves the fallbacks be."""

    def specificity(ranges: tuple[str, ...]) -> int:
        return max((len(name) for name in ranges if f"{tag}-".startswith(f"{name}-")), default=0)

    return specificity(preference.refused) > specificity(preference.wanted)


def _any(tags: list[str], defaults: tuple[str, ...]) -> Iterator[str]:
    for default in defaults:
        yield from _matches(default, tags)
    yield from tags


def _matches(wanted: str, tags: Collection[str]) -> Iterator[str]:
    """RFC 4647 lookup, then close tags."""
    subtags = wanted.split("-")
    for length in range(len(subtags), 0, -1):
        if (shorter := "-".join(subtags[:length])) in tags:
            yield shorter

    def distance(tag: str) -> tuple[bool, int]:
        theirs = set(tag.split("-"))
        other_script = subtags[0] == "zh" and _is_traditional(theirs) != _is_traditional(subtags)
        return other_script, -len(theirs.intersection(subtags))

    for language in (subtags[0], *_CLOSE.get(subtags[0], ())):
        yield from sorted((tag for tag in tags if tag.partition("-")[0] == language), key=distance)


def _is_traditional(subtags: Collection[str]) -> bool:
    return "hans" not in subtags and not _TRADITIONAL_CHINESE.isdisjoint(subtags)
