"""What differs between two states of the registry, element by element."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from urnmeta.core.urn import SCHEME
from urnmeta.maintenance.edit.values import shown
from urnmeta.maintenance.edit.view import PathName, View, existing_folder
from urnmeta.registry.folder.facts import (
    SETS,
    STATUS,
    Facts,
    element_facts,
    format_facts,
    is_format,
)
from urnmeta.registry.folder.state import read_folder


class FactChange(NamedTuple):
    """A property and its key, such as label and de, with the values. None is no value."""

    property: str
    key: str
    old: str | None
    new: str | None

    def describe(self, with_old: bool = True) -> str:
        name = self.property if self.property in SETS and self.new else " ".join(self[:2]).strip()
        was = f" (was {shown(self.old)})" if with_old and self.old and self.old != self.key else ""
        return f"{name} {shown(self.new) if self.new else 'removed'}{was}"


@dataclass(frozen=True)
class Difference:
    """`change` is added, changed, withdrawn or removed.

    `urn` is an element's, the bare prefix of a format, or "crosswalk" and the name of one.
    """

    urn: str
    change: str
    facts: tuple[FactChange, ...]

    def describe(self, with_old: bool = True) -> str:
        return ", ".join(fact.describe(with_old) for fact in self.facts)

    def __str__(self) -> str:
        return f"{self.change} {self.urn}: {self.describe()}"


def diff(old: PathName | None, new: PathName | None) -> list[Difference]:
    """How the registry of the data folder `new` differs from that of `old`. None is no folder."""
    before = View.of(read_folder(existing_folder(old)) if old else {})
    after = View.of(read_folder(existing_folder(new)) if new else {}, before.shipped)
    subjects = {*before.formats, *after.formats}
    subjects = {SCHEME + prefix for prefix in subjects} | before.with_other_links(after)
    return list(differences(before, after, subjects | before.overlay.stated | after.overlay.stated))


def differences(before: View, after: View, subjects: Iterable[str]) -> Iterator[Difference]:
    """Those of these subjects."""
    for subject in sorted(subjects):
        old, new = _facts(before, subject), _facts(after, subject)
        if old != new:
            slots = sorted(slot for slot in old | new if old.get(slot) != new.get(slot))
            facts = tuple(FactChange(*slot, old.get(slot), new.get(slot)) for slot in slots)
            yield Difference(subject, _kind_of_change(old, new), facts)


def _kind_of_change(old: Facts, new: Facts) -> str:
    if not (old and new):
        return "added" if new else "removed"
    withdrawn = (old.get(STATUS), new.get(STATUS)) == ("current", "withdrawn")
    return "withdrawn" if withdrawn else "changed"


def _facts(view: View, subject: str) -> Facts:
    if is_format(subject):
        return format_facts(view.formats.get(subject.removeprefix(SCHEME)))
    if not (element := view.element(subject)):
        return {}
    return element_facts(element) | {("dead", x.url): "true" for x in element.links if x.dead}
