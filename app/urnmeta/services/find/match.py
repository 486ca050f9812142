"""An element as a result of search or lookup."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from urnmeta.core.language import Preference, choose_text
from urnmeta.core.model import PART_KINDS, Element, Kind
from urnmeta.core.resolver import registered
from urnmeta.core.urn import code_of, prefix_of
from urnmeta.registry.snapshot import Snapshot

# In the order in which cataloguers expect them.
RECORD_TYPES = {
    "bd": "Bibliographic",
    "ad": "Authority",
    "hd": "Holdings",
    "cd": "Classification",
    "ci": "Community information",
}
_RECORD_TYPE = re.compile(rf"[^-]+-({'|'.join(RECORD_TYPES)})(?:[0-9]|leader)")


@dataclass(frozen=True, slots=True)
class Match:
    """A result. `label` and `language` are None where the element has no label.

    `format` is the format's code. `notation` stands on its own, such as "245 $a". `context` tells
    namesakes apart, such as "Bibliographic, 245 Title Statement", and may be empty.
    """

    urn: str
    label: str | None
    language: str | None
    format: str
    notation: str
    context: str
    deprecated: bool


def match_of(snapshot: Snapshot, urn: str, preference: Preference, language: str = "") -> Match:
    """The element, with its label in `language` or else in the reader's."""
    lineage = lineage_of(urn, snapshot.element)
    element = lineage[0]
    own = snapshot.formats[element.format_code].language
    labels = {language: element.labels[language]} if language else element.labels
    context = [_section(snapshot, urn)]
    if len(lineage) > 1:
        parent_label, _ = choose_text(lineage[1].labels, preference, own)
        context.append(f"{full_notation(lineage[1:])} {parent_label or ''}".rstrip())
    label, tag = choose_text(labels, preference, own)
    return Match(
        urn,
        label=label,
        language=tag,
        format=element.format_code,
        notation=full_notation(lineage),
        context=", ".join(filter(None, context)),
        deprecated=element.deprecated,
    )


def lineage_of(urn: str, find: Callable[[str], Element | None]) -> list[Element]:
    """An element and its nearest ancestors. The deepest part is a position in a subfield."""
    lineage: list[Element] = []
    while len(lineage) < 3 and urn and (element := find(urn)):
        lineage.append(element)
        urn = element.parent or ""
    return lineage


def full_notation(lineage: list[Element]) -> str:
    """Such as "245 $a", "245 ind1" or "008/35-37", from an element followed by its ancestors."""
    element, *ancestors = lineage
    notation = element.notation
    if not (element.kind in PART_KINDS and ancestors):
        return notation
    if not element.urn.startswith(f"{element.parent}-"):
        return notation  # A block for one material, such as 008b, has its field's tag in it.
    joint = {Kind.SUBFIELD: " $", Kind.POSITION: "/"}.get(element.kind, " ")
    return full_notation(ancestors) + joint + notation.removeprefix("$")


def record_type(urn: str) -> str:
    """The key in `RECORD_TYPES` of an element of a MARC-like format; otherwise empty."""
    found = _RECORD_TYPE.match(urn)
    return found[1] if found else ""


def standing(urn: str) -> tuple[int, str, int]:
    """Among equals, the formats that the registration itself names elements of come first."""
    code, kind = code_of(urn), record_type(urn)
    place = list(RECORD_TYPES).index(kind) if kind else 0
    return {"marc": 0, "dc": 1}.get(code, 2), code, place


def _section(snapshot: Snapshot, urn: str) -> str:
    prefix = prefix_of(urn)
    if ":" not in prefix:
        return RECORD_TYPES.get(record_type(urn), "")
    nearest = registered(snapshot, prefix)[0]
    return f"{nearest.name} {prefix[len(nearest.prefix) + 1 :]}".rstrip()
