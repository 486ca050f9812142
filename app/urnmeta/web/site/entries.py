"""An element as this reader sees it in a list, and the section of its format that it is in."""

from dataclasses import dataclass
from typing import NamedTuple

from urnmeta.core.model import Element, Kind
from urnmeta.core.notation import full_notation, lineage_of, record_type
from urnmeta.core.resolver import registered
from urnmeta.core.urn import prefix_of
from urnmeta.web.service import current_snapshot
from urnmeta.web.site import wording
from urnmeta.web.site.reader import current_reader


class Section(NamedTuple):
    """A sub-namespace, or a type of MARC record. Both members are empty for neither."""

    key: str
    name: str


@dataclass(frozen=True)
class Entry:
    """`label` and `language` are empty where the element has no label.

    `matched` is the language of the label by which a search found it.
    """

    element: Element
    label: str
    language: str
    matched: str = ""

    @property
    def urn(self) -> str:
        return self.element.urn

    @property
    def mark(self) -> str:
        """The notation within its parent, such as "$a"."""
        notation = self.element.notation
        return "$" + notation.removeprefix("$") if self.element.kind == Kind.SUBFIELD else notation

    @property
    def notation(self) -> str:
        """The notation that stands on its own, such as "245 $a" or "008/35-37"."""
        ancestors = lineage_of(self.element.parent or "", current_snapshot().element)
        return full_notation([self.element, *ancestors])

    @property
    def section(self) -> Section:
        return section_named(section_key(self.urn))

    @property
    def where(self) -> str:
        """What tells it from its namesakes. A sub-namespace's name includes its format's."""
        format, section = current_snapshot().formats.get(self.element.format_code), self.section
        names = ("" if ":" in section.key or not format else format.name, section.name)
        return " · ".join(filter(None, names))


def entry_of(element: Element | str) -> Entry:
    """Takes a URN too. One that the registry lacks gives an entry with no label."""
    snapshot = current_snapshot()
    if isinstance(element, str):
        element = snapshot.element(element) or Element(element)
    format = snapshot.formats.get(element.format_code)
    own = format.language if format else ""
    return Entry(element, *current_reader().choose(element.labels, own))


def section_key(urn: str) -> str:
    prefix = prefix_of(urn)
    return prefix if ":" in prefix else record_type(urn)


def section_named(key: str) -> Section:
    if ":" not in key:
        return Section(key, wording.record_type(key))
    for nearest in registered(current_snapshot(), key):
        rest = key.removeprefix(nearest.prefix).removeprefix(":")
        return Section(key, f"{nearest.name} · {rest}" if rest else nearest.name)
    return Section(key, key)
