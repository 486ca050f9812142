"""Lay the crosswalks to one format over the uses of elements that were counted in a file."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from urnmeta.core.crosswalk import AND, Outcome, Rule
from urnmeta.core.model import Element, Kind
from urnmeta.core.notation import RECORD_TYPES, record_type
from urnmeta.core.urn import SCHEME, code_of, prefix_of
from urnmeta.errors import InvalidInput
from urnmeta.registry.rule_index import Listing, covers, rules_from
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.crosswalk.answering import Answering
from urnmeta.services.crosswalk.conversions import Namer
from urnmeta.services.crosswalk.pairs import (
    between,
    credit,
    format_prefix,
    leads_to,
    no_crosswalk,
    short_name,
)
from urnmeta.services.crosswalk.report import OUTCOMES, Fate, Migration
from urnmeta.services.explain.explanation import Explanation, Status, Use, UsedElement
from urnmeta.services.explain.migration_conditions import context_of, meets, subjects_of
from urnmeta.services.explain.tally import Tally

# It only carries the records, as ISO 2709 does.
_CARRIER = "marcxml"
# Books and music each have an 008/22, under one name.
_OF_ONE_MATERIAL = re.compile(r"-bd008[a-z]-")
_MOST_PLACES = 2


def check_target(snapshot: Snapshot, to: str) -> str:
    """The prefix for `to`. It is worth asking before a long file is read."""
    prefix = format_prefix(snapshot, to)
    # MARC first, as most files are, so that no other format need be compiled.
    if not any(between(snapshot, code, prefix) for code in ("marc", *snapshot.codes)):
        raise no_crosswalk(snapshot, [], prefix)
    return prefix


def check_source(snapshot: Snapshot, tally: Tally, records: int, to: str) -> None:
    """Refuse a long file as soon as no crosswalk applies to the `records` read so far."""
    # The files of an archive are counted apart, and the next may well have another format.
    if records == tally.number - 1:
        codes = dict.fromkeys([*tally.marc_titles.values(), *tally.formats()])
        if sources := [code for code in codes if code != _CARRIER]:
            _crosswalks(snapshot, sources, to)


def migrate(
    snapshot: Snapshot, explanation: Explanation, to: str, language: str | None
) -> Migration:
    """`to` is a prefix that `check_target` gave, and the explanation has its `uses`."""
    codes = [code for code in explanation.formats if code != _CARRIER]
    crosswalks, notes = _crosswalks(snapshot, codes, to)
    elements = {each.urn: each for each in explanation.elements if code_of(each.urn) in crosswalks}
    notes += _uncovered(snapshot, crosswalks, elements)
    judge, namer = _Judge(snapshot, crosswalks, to, set(elements)), Namer(snapshot, language)
    judged = [(use, judge.verdict(use)) for use in explanation.uses if use.urn in elements]
    holding = {
        use.path[:depth]
        for use, verdict in judged
        if use.path and verdict.outcome == Outcome.CONVERTED
        for depth in range(1, len(use.path))
    }
    alike: defaultdict[tuple[Any, ...], Counter[_Verdict]] = defaultdict(Counter)
    for use, verdict in judged:
        # An XML element that only holds others goes where they go.
        if verdict.outcome == Outcome.NOT_MENTIONED and use.path in holding:
            verdict = replace(verdict, outcome=Outcome.CONVERTED)
        alike[use.urn, verdict.outcome, verdict.certain, verdict.way][verdict] += use.count
    fates = [
        _fate(judge.element(urn), elements[urn], verdicts, namer)
        for (urn, *_), verdicts in alike.items()
    ]
    fates += [
        Fate(
            urn=None,
            name=each.name,
            count=each.count,
            outcome=Outcome.NOT_MENTIONED,
            local=each.status == Status.LOCAL,
        )
        for each in explanation.unknown
    ]
    fates.sort(key=lambda x: (not x.lost, x.outcome == Outcome.CONVERTED, -x.count, x.name))
    return Migration(to=to, name=short_name(snapshot, to), fates=tuple(fates), notes=tuple(notes))


def _crosswalks(
    snapshot: Snapshot, codes: list[str], to: str
) -> tuple[dict[str, list[Listing]], list[str]]:
    """Those for each of the file's formats that is to be converted, and what to say of them."""
    if not codes:
        raise InvalidInput("The file uses no registered element, so no crosswalk applies to it.")
    crosswalks = {code: between(snapshot, code, to) for code in codes}
    if not any(crosswalks.values()):
        raise no_crosswalk(snapshot, codes, to)
    notes = [" ".join(credit(each)) for own in crosswalks.values() for each in own]
    if crosswalks.get(target := to.partition(":")[0]):
        notes.append(f"{short_name(snapshot, target)} that is not mentioned can stay as it is.")
    for code in [code for code in codes if not crosswalks[code]]:
        name = short_name(snapshot, code)
        if code == target:
            del crosswalks[code]
            notes.append(f"What is in {name} already is not counted.")
        else:
            notes.append(f"No crosswalk leads there from {name}, so its elements are lost.")
    return crosswalks, notes


def _uncovered(
    snapshot: Snapshot, crosswalks: dict[str, list[Listing]], urns: Iterable[str]
) -> Iterator[str]:
    """A crosswalk for bibliographic records is silent on authority records, for one."""
    for prefix, kind in dict.fromkeys((prefix_of(urn), record_type(urn)) for urn in urns):
        stem = f"{SCHEME}{prefix}-{kind}"
        own = crosswalks[code_of(stem)]
        if own and not any(covers(snapshot, each, stem) for each in own):
            name = short_name(snapshot, prefix) + (f" {RECORD_TYPES[kind]} records" if kind else "")
            yield f"The crosswalk has no rule at all for {name}."


@dataclass(frozen=True, eq=False)
class _Verdict:
    """`way` has the targets that tell these uses from the element's others in the report."""

    outcome: Outcome
    certain: bool = True
    rules: tuple[Rule, ...] = ()
    way: frozenset[tuple[str, str]] = frozenset()
    context: tuple[tuple[str, str], ...] = ()
    place: str = ""


class _Judge:
    """Says what happens to a use. A large file has many, but few that the rules tell apart."""

    def __init__(
        self, snapshot: Snapshot, crosswalks: dict[str, list[Listing]], to: str, used: set[str]
    ):
        self._snapshot, self._crosswalks, self._to, self._used = snapshot, crosswalks, to, used
        self._verdicts: dict[object, _Verdict] = {}
        self.element = cache(lambda urn: snapshot.element(urn) or Element(urn))
        self._answering = cache(self._answering_rules)
        self._own = cache(self._own_rules)

    def verdict(self, use: Use) -> _Verdict:
        if use.path:
            verdict = _weigh(self._in_xml(use), lambda rule: True)
            return replace(verdict, place="/".join(use.path[1:]))
        rules, tested, codes = self._answering(use.urn)
        key = use.urn, codes.intersection(use.codes), tested and (use.indicators, use.leader)
        if key not in self._verdicts:
            met = {r: meets(use, r) for r in rules if self._code(r, use.urn) in use.codes}
            verdict = _weigh(met, partial(_is_about, use.urn))
            # The conditions on a field's parts explain only why all of it is lost.
            telling = (rule for rule in rules if _is_about(use.urn, rule) or not verdict.rules)
            subjects = {subject for rule in telling for subject in subjects_of(rule)}
            if _OF_ONE_MATERIAL.search(use.urn):
                subjects.add("material")
            self._verdicts[key] = replace(verdict, context=tuple(context_of(use, subjects)))
        return self._verdicts[key]

    def _answering_rules(self, urn: str) -> tuple[list[Rule], bool, frozenset[str]]:
        """An element's rules, whether they test anything, and the subfields that they look for."""
        answering = Answering(self._snapshot, self.element(urn), self._to)
        found = (rule for each in self._crosswalks[code_of(urn)] for rule in answering.rules(each))
        # A field is not saved by a part that no record has.
        rules = [
            rule
            for rule in found
            if rule.source in self._used or rule.source_path or _is_about(urn, rule)
        ]
        subjects = {subject for rule in rules for subject in subjects_of(rule)}
        codes = {self._code(rule, urn) for rule in rules}
        codes |= {subject[1] for subject in subjects if subject.startswith("$")}
        return rules, bool(subjects), frozenset(codes)

    def _code(self, rule: Rule, urn: str) -> str:
        """The subfield that a use must have for a rule about another element to bear on it."""
        source = self.element(rule.source)
        is_other = source.kind == Kind.SUBFIELD and not _is_about(urn, rule)
        return source.notation.removeprefix("$") if is_other else ""

    def _in_xml(self, use: Use) -> dict[Rule, bool | None]:
        """The rules whose path begins furthest out: a title in a relatedItem is not the title."""
        names = [step.partition(" ")[0] for step in use.path]
        by_place: defaultdict[tuple[int, int], dict[Rule, bool | None]] = defaultdict(dict)
        for end, name in enumerate(names, 1):
            source = use.urn if end == len(names) else f"{SCHEME}{prefix_of(use.urn)}-{name}"
            for rule in self._own(source):
                steps = rule.source_path.split("/") if rule.source_path else [name]
                if names[:end][-len(steps) :] == steps:
                    met = meets(use._replace(path=use.path[:end]), rule)
                    by_place[end - len(steps), -end][rule] = met
        return by_place[min(by_place)] if by_place else {}

    def _own_rules(self, urn: str) -> list[Rule]:
        return [
            rule
            for listing in self._crosswalks[code_of(urn)]
            for rule in rules_from(self._snapshot, listing, self.element(urn))
            if leads_to(rule.target, self._to)
        ]


def _is_about(urn: str, rule: Rule) -> bool:
    """Whether it is a rule of the element or of what that is a part of."""
    return urn.startswith(rule.source)


def _weigh(met: Mapping[Rule, bool | None], telling: Callable[[Rule], bool]) -> _Verdict:
    """Only `telling` rules make the way, or a field would get a line for each set of subfields."""
    possible = sorted((rule for rule in met if met[rule] is not False), key=lambda x: not met[x])
    for outcome in OUTCOMES:
        if rules := tuple(rule for rule in possible if rule.outcome == outcome):
            way = frozenset((rule.target, rule.path) for rule in rules if telling(rule))
            return _Verdict(outcome, bool(met[rules[0]]), rules, way)
    return _Verdict(Outcome.NOT_MENTIONED)


def _fate(element: Element, used: UsedElement, verdicts: Counter[_Verdict], namer: Namer) -> Fate:
    first = next(iter(verdicts))
    rules = [rule for each in verdicts for rule in each.rules]
    rules = [rule for rule in rules if (rule.target, rule.path) in first.way] or rules
    return Fate(
        urn=used.urn,
        name=used.name,
        count=verdicts.total(),
        outcome=first.outcome,
        targets=_distinct(rule.target for rule in rules),
        paths=_distinct(map(namer.path, rules)),
        label=used.label,
        language=used.language,
        label_source=namer.match(used.urn).label_source,
        local=element.local,
        coded=element.kind in (Kind.INDICATOR, Kind.POSITION),
        context=_context(verdicts),
        certain=first.certain,
        rows=_distinct(rule.row for rule in rules),
    )


def _context(verdicts: Counter[_Verdict]) -> str:
    """The values that the uses have in MARC, or their commonest places in XML."""
    places = _distinct(verdict.place for verdict, _ in verdicts.most_common())
    if any("/" in place or " " in place for place in places):
        return ", ".join(places[:_MOST_PLACES]) + ", …" * (len(places) > _MOST_PLACES)
    values = defaultdict(list)
    for subject, value in sorted({fact for each in verdicts for fact in each.context}):
        values[subject].append(value)
    return AND.join(f"{subject} = {'|'.join(own)}" for subject, own in values.items())


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(filter(None, dict.fromkeys(texts)))
