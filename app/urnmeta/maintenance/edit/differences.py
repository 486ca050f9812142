"""What differs between two states of the registry, element by element."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from urnmeta.core.crosswalk import Rule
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
from urnmeta.registry.snapshot import Snapshot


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


def diff(
    old: PathName | None, new: PathName | None, *, labels: str | None = None
) -> list[Difference]:
    """How the registry of the data folder `new` differs from that of `old`. None is no folder."""
    files = [read_folder(existing_folder(folder)) if folder else {} for folder in (old, new)]
    shipped = Snapshot.open(labels=labels)
    before, after = (View.of(each, shipped) for each in files)
    prefixes = {SCHEME + prefix for prefix in before.formats | after.formats}
    return list(differences(before, after, prefixes | before.affected() | after.affected()))


def differences(before: View, after: View, subjects: Iterable[str]) -> Iterator[Difference]:
    """Those of these subjects, and of the crosswalks with the elements that they start from."""
    files = [view.overlay.contents.crosswalks for view in (before, after)]
    ids = {id for id, _ in files[0].items() ^ files[1].items()}
    old_rules, new_rules = _crosswalk_facts(before, ids), _crosswalk_facts(after, ids)
    for subject in sorted({*subjects, *old_rules, *new_rules}):
        old = _facts(before, subject) | old_rules.get(subject, {})
        new = _facts(after, subject) | new_rules.get(subject, {})
        if old != new:
            slots = sorted(slot for slot in old | new if old.get(slot) != new.get(slot))
            facts = tuple(FactChange(*slot, old.get(slot), new.get(slot)) for slot in slots)
            yield Difference(subject, _kind_of_change(old, new), facts)


def _crosswalk_facts(view: View, ids: Iterable[str]) -> dict[str, Facts]:
    facts: dict[str, Facts] = defaultdict(dict)
    for crosswalk in filter(None, map(view.crosswalk, ids)):
        about = vars(crosswalk) | {"id": "", "rules": len(crosswalk.rules)}
        facts[f"crosswalk {crosswalk.id}"] = {(k, ""): str(v) for k, v in about.items() if v}
        rules = sorted(crosswalk.rules)
        for source, group in groupby(rules, lambda rule: rule.source):
            facts[source]["crosswalk", crosswalk.id] = "; ".join(map(_rule_text, group))
    return facts


def _rule_text(rule: Rule) -> str:
    parts = {"": rule.target or rule.outcome, "at": rule.path, "with": rule.sets}
    parts |= {"from": rule.source_path, "if": rule.condition}
    return " ".join(f"{word} {text}" for word, text in parts.items() if text).strip()


def _kind_of_change(old: Facts, new: Facts) -> str:
    if not (old and new):
        return "added" if new else "removed"
    withdrawn = (old.get(STATUS), new.get(STATUS)) == ("current", "withdrawn")
    return "withdrawn" if withdrawn else "changed"


def _facts(view: View, subject: str) -> Facts:
    if not subject.startswith(SCHEME):
        return {}
    if is_format(subject):
        return format_facts(view.formats.get(subject.removeprefix(SCHEME)))
    if not (element := view.element(subject)):
        return {}
    theirs = {("label", x): f"{element.labels[x]} (community)" for x in element.label_sources}
    dead = {("dead", link.url): "true" for link in element.links if link.dead}
    return element_facts(element) | theirs | dead
