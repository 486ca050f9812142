"""The rules of every crosswalk, by either end.

Mappings between two formats count as a crosswalk too.
"""

import pickle
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from urnmeta.core.crosswalk import Crosswalk, Outcome, Rule
from urnmeta.core.model import Element, Mapping, Relation
from urnmeta.core.urn import code_of
from urnmeta.registry.snapshot import Part, Piece, Snapshot, writing


@dataclass(frozen=True)
class Listing(Crosswalk):
    """A crosswalk without its rules, of which it has `size`. One of mappings has a `relation`."""

    size: int = 0
    relation: Relation | None = None

    def has(self, mapping: Mapping) -> bool:
        own = self.relation, self.publisher, self.target
        return (mapping.relation, mapping.publisher, code_of(mapping.object)) == own


_COLUMNS = ", ".join(Rule._fields)
_RULE_TABLES = f"""
    CREATE TABLE listing (record);
    CREATE TABLE rule (crosswalk, {_COLUMNS});
    CREATE INDEX by_source ON rule (crosswalk, source);
    CREATE INDEX by_target ON rule (target);
"""
_MAPPED_TABLE = "CREATE TABLE mapped (urn, target, relation, publisher, size, objects);"


def _build_rules(snapshot: Snapshot, folder: Path) -> None:
    with writing(folder / "rules.sqlite", _RULE_TABLES) as database:
        for crosswalk in snapshot.inputs.crosswalks():
            listing = Listing(**vars(replace(crosswalk, rules=())), size=len(crosswalk.rules))
            database.execute("INSERT INTO listing VALUES (?)", [pickle.dumps(listing)])
            rows = ((crosswalk.id, *rule) for rule in crosswalk.rules)
            database.executemany(f"INSERT INTO rule VALUES (?{', ?' * len(Rule._fields)})", rows)


def _build_mapped(piece: Piece, folder: Path) -> None:
    objects = defaultdict(list)
    for element in piece.elements():
        for each in element.mappings:
            if (target := code_of(each.object)) != element.format_code:
                objects[element.urn, target, each.relation, each.publisher].append(each.object)
    rows = ((*key, len(own), " ".join(sorted(own))) for key, own in objects.items())
    with writing(folder / "mapped.sqlite", _MAPPED_TABLE) as database:
        database.executemany("INSERT INTO mapped VALUES (?, ?, ?, ?, ?, ?)", rows)


def _crosswalks_version(snapshot: Snapshot) -> str:
    return snapshot.inputs.crosswalks_version


RULES = Part("rules", "the index of crosswalks", _build_rules, made_from=_crosswalks_version)
MAPPED = Part("mapped", "the list of mappings", _build_mapped, by_piece=True)
_listed: WeakKeyDictionary[Snapshot, dict[str, list[Listing]]] = WeakKeyDictionary()


def listings(snapshot: Snapshot, source: str = "") -> list[Listing]:
    """The crosswalks that start from one format code, or from any."""
    if not source:
        return [each for code in snapshot.codes for each in listings(snapshot, code)]
    known = _listed.setdefault(snapshot, {})
    if source not in known:
        rows = snapshot.rows(RULES, "SELECT record FROM listing")
        found = [each for (record,) in rows if (each := pickle.loads(record)).source == source]
        known[source] = sorted([*found, *_mapped(snapshot, source)], key=lambda each: each.target)
    return known[source]


def _mapped_rows(snapshot: Snapshot, source: str, rest: str, *values: Any) -> Iterator[Any]:
    """For the elements of one format. `rest` is the query after its first column, the URN."""
    for piece in snapshot.pieces(source):
        for row in piece.rows(MAPPED, f"SELECT urn, {rest}", *values):
            if code_of(row[0]) == source and not snapshot.hides(piece, row[0]):
                yield row


def _mapped(snapshot: Snapshot, source: str) -> Iterator[Listing]:
    sizes: Counter[tuple[str, str, str]] = Counter()
    rows = _mapped_rows(snapshot, source, "target, relation, publisher, size FROM mapped")
    for _, target, relation, publisher, size in rows:
        sizes[target, relation, publisher] += size
    met: Counter[str] = Counter()
    for (target, relation, publisher), size in sorted(sizes.items()):
        met[target] += 1
        # A format's sources are named for what they map, as in "rda-to-marc-authority".
        maps = [
            each
            for each in snapshot.formats[source].sources
            if each.publisher == publisher and each.id.startswith(f"{source}-to-{target}")
        ]
        about = {
            name: "; ".join(dict.fromkeys(getattr(each, name) for each in maps))
            for name in ("title", "edition", "licence")
        }
        yield Listing(
            f"{source}-{target}.mappings{met[target] if met[target] > 1 else ''}",
            source,
            target,
            about["title"],
            publisher,
            about["edition"],
            about["licence"],
            maps[0].url if maps else "",
            size=size,
            relation=Relation(relation),
        )


def rules_of(snapshot: Snapshot, listing: Listing) -> Iterator[Rule]:
    """All of a crosswalk's rules, by source."""
    if not listing.relation:
        return iter(_select(snapshot, listing, "1 ORDER BY source, rowid"))
    query = "objects FROM mapped WHERE (target, relation, publisher) = (?, ?, ?)"
    values = listing.target, listing.relation, listing.publisher
    rows = sorted(_mapped_rows(snapshot, listing.source, query, *values))
    return (Rule(urn, target=each) for urn, objects in rows for each in objects.split())


def rules_from(snapshot: Snapshot, listing: Listing, *elements: Element) -> list[Rule]:
    """In the order of the elements."""
    places = {element.urn: place for place, element in enumerate(elements)}
    if listing.relation:
        rules = sorted(_as_rule(x) for each in elements for x in each.mappings if listing.has(x))
    else:
        marks = ", ".join("?" * len(places))
        rules = _select(snapshot, listing, f"source IN ({marks}) ORDER BY rowid", *places)
    return sorted(rules, key=lambda rule: places[rule.source])


def rules_under(snapshot: Snapshot, listing: Listing, urn: str) -> list[Rule]:
    """Those from a field and its parts, which are found without reading the parts."""
    among = "source BETWEEN ? AND ? ORDER BY rowid"
    return _select(snapshot, listing, among, urn, f"{urn}.")  # The dot sorts next after a hyphen.


def covers(snapshot: Snapshot, listing: Listing, stem: str) -> bool:
    """Whether any rule is from an element whose URN begins so."""
    query = "SELECT 1 FROM rule WHERE crosswalk = ? AND source BETWEEN ? AND ? LIMIT 1"
    return bool(listing.relation or snapshot.rows(RULES, query, listing.id, stem, f"{stem}~"))


def rules_through(snapshot: Snapshot, listing: Listing, name: str) -> list[Rule]:
    """Those that have a step of this name on the way to their source."""
    return _select(snapshot, listing, "instr('/' || source_path, ?) ORDER BY rowid", f"/{name}/")


def rules_into(snapshot: Snapshot, urn: str, mapped: bool = True) -> Iterator[tuple[Listing, Rule]]:
    """Those that lead to an element; the mappings too, if `mapped`."""
    query = f"SELECT crosswalk, {_COLUMNS} FROM rule WHERE target = ? ORDER BY source, rowid"
    for name, *cells in snapshot.rows(RULES, query, urn):
        rule = _rule(*cells)
        yield from ((x, rule) for x in listings(snapshot, code_of(rule.source)) if x.id == name)
    for mapping in snapshot.mappings_into(urn) if mapped else ():
        own = listings(snapshot, code_of(mapping.subject))
        yield from ((each, _as_rule(mapping)) for each in own if each.has(mapping))


def targets_of(snapshot: Snapshot, urn: str, to: str | None = None) -> list[str]:
    """Where an element's own rules lead, in the format `to` or in any; the most rules first."""
    element = snapshot.element(urn) or Element(urn)
    targets = Counter(
        rule.target
        for listing in listings(snapshot, code_of(urn))
        if to in (None, listing.target)
        for rule in rules_from(snapshot, listing, element)
    )
    return [target for target, _ in targets.most_common() if target]


def joined_to(snapshot: Snapshot, urn: str) -> list[str]:
    """An element's targets, then the elements that lead to it. One step, never a chain."""
    sources = (rule.source for _, rule in rules_into(snapshot, urn))
    return list(dict.fromkeys((*targets_of(snapshot, urn), *sources)))


def _select(snapshot: Snapshot, listing: Listing, condition: str, *values: str) -> list[Rule]:
    query = f"SELECT {_COLUMNS} FROM rule WHERE crosswalk = ? AND {condition}"
    return [_rule(*row) for row in snapshot.rows(RULES, query, listing.id, *values)]


def _rule(source: str, outcome: str, *rest: Any) -> Rule:
    return Rule(source, Outcome(outcome), *rest)


def _as_rule(mapping: Mapping) -> Rule:
    return Rule(mapping.subject, Outcome.CONVERTED, mapping.object)
