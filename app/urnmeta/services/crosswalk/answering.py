"""Which of a crosswalk's rules answer for an element."""

from collections.abc import Iterator

from urnmeta.core.crosswalk import Outcome, Rule, facts
from urnmeta.core.model import PART_KINDS, Element, Kind
from urnmeta.registry.rule_index import Listing, rules_from, rules_through, rules_under
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.crosswalk.pairs import leads_to

_WHOLES = PART_KINDS | {Kind.FIELD, Kind.LEADER}


def family(snapshot: Snapshot, element: Element) -> Iterator[Element]:
    """An element and, if it is of a MARC-like format, its parts and theirs."""
    yield element
    for part in snapshot.parts_of(element.urn) if element.kind in _WHOLES else ():
        if part.kind in PART_KINDS:
            yield from family(snapshot, part)


class Answering:
    """The rules for one element. `to` leaves out those that lead outside that prefix."""

    def __init__(self, snapshot: Snapshot, element: Element, to: str = ""):
        self._snapshot, self._element, self._to = snapshot, element, to
        self._family = list(family(snapshot, element))

    def rules(self, listing: Listing) -> list[Rule]:
        """Its own and its parts'. Failing those, the ones that cover it or that it bears on."""
        if own := self._from(listing, *self._family):
            return own
        if self._element.kind in PART_KINDS:
            return self._decided(listing) or self._inherited(listing)
        through = rules_through(self._snapshot, listing, self._element.notation)
        return [rule for rule in through if leads_to(rule.target, self._to)]

    def _decided(self, listing: Listing) -> list[Rule]:
        """A code that decides where its field's parts go, as ind2 or 008/06 may, is not lost."""
        if self._element.kind == Kind.SUBFIELD or not (field := self._parent(self._element)):
            return []
        name = self._element.urn.removeprefix(f"{field.urn}-")
        subject = name if self._element.kind == Kind.INDICATOR else f"{field.notation}/{name}"
        return [
            rule
            for rule in rules_under(self._snapshot, listing, field.urn)
            if leads_to(rule.target, self._to)
            and any(fact and subject in fact.subjects for fact in facts(rule.condition))
        ]

    def _inherited(self, listing: Listing) -> list[Rule]:
        whole, rules = self._element, list[Rule]()
        while not rules and (parent := self._parent(whole)):
            whole, rules = parent, self._from(listing, parent)
        # Converting a field carries over its text, which its codes are not part of.
        is_text = self._element.kind == Kind.SUBFIELD
        return rules if is_text or all(r.outcome != Outcome.CONVERTED for r in rules) else []

    def _parent(self, part: Element) -> Element | None:
        is_part = part.kind in PART_KINDS
        return self._snapshot.element(part.parent) if is_part and part.parent else None

    def _from(self, listing: Listing, *elements: Element) -> list[Rule]:
        rules = rules_from(self._snapshot, listing, *elements)
        return [rule for rule in rules if leads_to(rule.target, self._to)]
