"""Elements of MARC-like formats as cataloguers write them."""

import re
from collections.abc import Callable

from urnmeta.core.model import PART_KINDS, Element, Kind

# In the order in which cataloguers expect them.
RECORD_TYPES = {
    "bd": "Bibliographic",
    "ad": "Authority",
    "hd": "Holdings",
    "cd": "Classification",
    "ci": "Community information",
}
_RECORD_TYPE = re.compile(rf"[^-]+-({'|'.join(RECORD_TYPES)})(?:[0-9]|leader)")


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
