"""What an element becomes: the answer of `map`."""

from dataclasses import dataclass
from operator import attrgetter
from typing import Any
from weakref import WeakKeyDictionary

from urnmeta.core.crosswalk import Outcome, Rule
from urnmeta.core.language import Preference, parse_accept_language
from urnmeta.core.model import Element, Kind, Relation
from urnmeta.core.notation import record_type
from urnmeta.core.resolver import identify
from urnmeta.core.urn import SCHEME, Urn, code_of, prefix_of
from urnmeta.errors import InvalidInput, NotFound, UnknownElement
from urnmeta.registry.rule_index import Listing
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.crosswalk.answering import Answering
from urnmeta.services.crosswalk.pairs import between, format_prefix, no_crosswalk
from urnmeta.services.find.lookup import identified, lookup
from urnmeta.services.find.match import Match, match_of


@dataclass(frozen=True, slots=True, kw_only=True)
class Conversion:
    """One rule of a crosswalk, or its silence. What does not apply is None.

    `source` is the element that the rule is about, `from` in JSON. `urn` is the innermost target
    that has a URN, and `label` is its label. `source_path` and `path` are the whole way to each.
    `condition` tests the source, and `sets` gives fixed values to the target. `row` is the rule's
    place in the publication, and `notice` what to know before trusting that.
    """

    source: str
    outcome: Outcome
    urn: str | None
    label: str | None
    language: str | None
    label_source: str | None
    path: str | None
    condition: str | None
    sets: str | None
    source_path: str
    format: str
    relation: Relation | None
    crosswalk: str
    publisher: str
    edition: str
    notice: str | None
    row: str | None
    model_labelled: bool
    erratum: str | None
    prose: str | None

    def as_json(self) -> dict[str, Any]:
        return dict(zip(_MEMBERS, _values(self), strict=True))


_MEMBERS = ["from" if name == "source" else name for name in Conversion.__slots__]
_values = attrgetter(*Conversion.__slots__)
# Naming the targets is most of the work of an answer, and the same few come up again and again.
_named: WeakKeyDictionary[Snapshot, dict[tuple[str, Preference], Match]] = WeakKeyDictionary()
_MOST_NAMED = 10_000


class Namer:
    """Names the two ends of rules for one reader."""

    def __init__(self, snapshot: Snapshot, language: str | None):
        self._snapshot, self._preference = snapshot, parse_accept_language(language)
        self._named = _named.setdefault(snapshot, {})

    def conversion(self, listing: Listing, rule: Rule) -> Conversion:
        target = self.match(rule.target) if rule.target else None
        return Conversion(
            source=rule.source,
            outcome=rule.outcome,
            urn=rule.target or None,
            label=target.label if target else None,
            language=target.language if target else None,
            label_source=target.label_source if target else None,
            path=self.path(rule) or None,
            condition=rule.condition or None,
            sets=rule.sets or None,
            source_path=self.source_path(rule),
            format=listing.target,
            relation=listing.relation,
            crosswalk=listing.id,
            publisher=listing.publisher,
            edition=listing.edition,
            notice=listing.notice or None,
            row=rule.row or None,
            model_labelled=bool(rule.model_labelled),
            erratum=rule.erratum or None,
            prose=rule.prose or None,
        )

    def label(self, urn: str) -> str:
        return (urn and self.match(urn).label) or ""

    def path(self, rule: Rule) -> str:
        return rule.path or (rule.target and self._name(rule.target))

    def source_path(self, rule: Rule) -> str:
        return rule.source_path or self._name(rule.source)

    def _name(self, urn: str) -> str:
        """A bare name would not tell simple Dublin Core from qualified."""
        return urn.removeprefix(SCHEME) if ":" in prefix_of(urn) else self.match(urn).notation

    def match(self, urn: str) -> Match:
        if (found := self._named.get((urn, self._preference))) is None:
            if len(self._named) >= _MOST_NAMED:
                self._named.clear()
            found = match_of(self._snapshot, urn, self._preference)
            self._named[urn, self._preference] = found
        return found


def map_element(
    snapshot: Snapshot, identifier: str, *, to: str | None = None, language: str | None = None
) -> list[Conversion]:
    """What the crosswalks from an element's format, or those to the format `to`, say of it."""
    prefix = format_prefix(snapshot, to) if to else ""
    return conversions(snapshot, meant(snapshot, identifier, prefix), prefix, language)


def meant(snapshot: Snapshot, identifier: str, to: str) -> list[Element]:
    """Lookup's best match that has a crosswalk; several for "260 $a $b" or "7XX"."""
    if not (text := identifier.strip()):
        raise InvalidInput("Name an element, such as 245$a, dcterms:title or a URN.")

    def joined(urns: list[str]) -> list[str]:
        return [urn for urn in urns if between(snapshot, code_of(urn), to)]

    # Only a bare name needs the whole of lookup, which labels every match.
    urns = joined(identified(snapshot, text)) or [match.urn for match in lookup(snapshot, text)]
    if not urns and text.lower().startswith(SCHEME):
        identify(snapshot, Urn.parse(text))  # Its error names the fault, or near matches.
    if not urns:
        raise UnknownElement(f"Nothing was found for {text[:200]!r}.")
    best = (joined(urns) or urns)[0]
    if to and not joined([best]):
        error = no_crosswalk(snapshot, [code_of(best)], to)
        raise NotFound(f"The best match is {best}. {error}")
    alike = (urn for urn in dict.fromkeys(urns) if _kin(urn) == _kin(best))
    found = list(filter(None, map(snapshot.element, alike)))
    return [each for each in found if _whole(each) == _whole(found[0])]


def _kin(urn: str) -> tuple[str, str]:
    return code_of(urn), record_type(urn)


def _whole(element: Element) -> str:
    """What the elements of one citation share, besides their format and type of record."""
    return "" if element.kind == Kind.FIELD else element.parent or element.urn


def conversions(
    snapshot: Snapshot, elements: list[Element], to: str, language: str | None
) -> list[Conversion]:
    """Crosswalk by crosswalk. The elements are of one format."""
    namer = Namer(snapshot, language)
    asked = {element.urn: Answering(snapshot, element, to) for element in elements}
    found = dict.fromkeys(
        (listing, rule)
        for listing in between(snapshot, elements[0].format_code, to)
        for urn, answering in asked.items()
        for rule in answering.rules(listing) or [Rule(urn, Outcome.NOT_MENTIONED)]
    )
    return [namer.conversion(listing, rule) for listing, rule in found]
