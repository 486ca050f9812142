"""An operator's crosswalk, from the rows of a sheet or from the mappings in an RDF file."""

import re
import unicodedata
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

from urnmeta.core.crosswalk import AND, Crosswalk, Outcome, Rule, facts
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.errors import InvalidInput, UnknownElement
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.values import keyword, plain_text, shown
from urnmeta.maintenance.edit.view import View
from urnmeta.maintenance.sheets.cells import Row, rows_of, several
from urnmeta.maintenance.sheets.columns import RULES
from urnmeta.maintenance.sheets.names import Names
from urnmeta.parsing.tables import Table
from urnmeta.registry.crosswalks import crosswalk_files, write_crosswalk
from urnmeta.registry.graph.terms import PREFIXES, abbreviate
from urnmeta.registry.shipped import shipped_root

_NO_TARGET = "sssom:NoTermFound"
_DENIALS = ("owl:differentFrom", "owl:disjointWith", "owl:propertyDisjointWith")
# A rule is no more than "converts to", so any other predicate is noted with its row.
_PLAIN_PREDICATES = ("", "um:convertsTo")
_TEXTS = ("path", "condition", "sets", "source_path", "erratum", "prose")


def crosswalk_id(name: str) -> str:
    """The name as it can stand in file names and IRIs.

    >>> crosswalk_id("MARC to MODS (Örebro)"), crosswalk_id("Таблица 1")
    ('marc-to-mods-orebro', '1-973a26e2')
    """
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)
    )
    words = re.findall(r"[a-z0-9]+(?:\.[a-z0-9]+)*", letters.lower()[:80])
    whole = words and len(letters) <= 80 and all(c.isascii() for c in letters if c.isalpha())
    return "-".join(words if whole else [*words, f"{zlib.crc32(name.encode()):08x}"])


def is_shipped(id: str) -> bool:
    return any(path.stem == id for path in crosswalk_files(shipped_root()))


def identified(view: View, iris: Iterable[str]) -> dict[str, str]:
    """The URNs of the elements that have these identifiers, by http or by https."""
    twins = {
        iri: re.sub("^http(s?):", lambda m: "http:" if m[1] else "https:", iri) for iri in iris
    }
    elements = view.mentioning({*twins, *twins.values()})
    urns = {iri: element.urn for element in elements for iri in element.same_as}
    return {iri: urn for iri, twin in twins.items() if (urn := urns.get(iri) or urns.get(twin))}


def read_rules(
    change: Change,
    tables: Iterable[Table],
    about: Crosswalk,
    prefix: str | None,
    namespaces: Mapping[str, str],
) -> None:
    """Make the rows the crosswalk `about`, in place of any with its id.

    `prefix` is for bare names in the column from, and `namespaces` for prefixed names.
    """
    rows = [row for table in tables for row in _rows(change, table)]
    ends = _Ends(change.before, prefix, namespaces, rows)
    placed = [(row, rule) for row in rows for rule in _rules(row, ends)]
    if unplaced := len(rows) - len({row[:2] for row, _ in placed}):
        change.warnings.append(f"Rows that give no target or outcome, or deny one: {unplaced:,}.")
    source = _one_format([(row, rule.source) for row, rule in placed], "from")
    target = _one_format([(row, rule.target) for row, rule in placed if rule.target], "to")
    if not (target or change.faults):
        raise InvalidInput("No row has an element in the column to, so this is no crosswalk.")
    about = replace(
        about,
        source=source,
        target=target,
        publisher=about.publisher or _only_value(rows, "publisher"),
        edition=about.edition or _only_value(rows, "edition"),
        unplaced=unplaced,
    )
    if not change.faults:
        _put(change, about, [rule for _, rule in placed])


def put_by_format(change: Change, about: Crosswalk, rules: Iterable[Rule]) -> None:
    """A crosswalk for each pair of formats, in place of those made so under this id before."""
    made_so = re.compile(rf"{re.escape(about.id)}\.[a-z0-9]+-[a-z0-9]+")
    for id in list(filter(made_so.fullmatch, change.contents.crosswalks)):
        del change.contents.crosswalks[id]
    pairs: dict[tuple[str, str], list[Rule]] = defaultdict(list)
    for rule in rules:
        pairs[code_of(rule.source), code_of(rule.target)].append(rule)
    for (source, target), between in pairs.items():
        id = f"{about.id}.{source}-{target}"
        _put(change, replace(about, id=id, source=source, target=target), between)


def _put(change: Change, about: Crosswalk, rules: Iterable[Rule]) -> None:
    distinct: dict[Rule, Rule] = {}
    for rule in rules:
        distinct.setdefault(rule._replace(row=""), rule)
    crosswalk = replace(about, rules=tuple(sorted(distinct.values(), key=lambda rule: rule.source)))
    change.contents.crosswalks[about.id] = write_crosswalk(crosswalk)


class _Ends:
    """Finds an element by its URN, its agency's IRI, or a prefixed name for either."""

    def __init__(
        self, view: View, prefix: str | None, namespaces: Mapping[str, str], rows: Iterable[Row]
    ):
        self._view = view
        self._names = {"from": Names(view, prefix), "to": Names(view, None)}
        self._namespaces = PREFIXES | dict(namespaces)
        cells = {row.cells.get(column, "") for row in rows for column in self._names}
        names = {self._expanded(name) for cell in cells for name in several(cell)}
        self._urns = identified(view, {name for name in names if not _is_urn(name)})

    def find(self, column: str, cell: str) -> list[str]:
        return [self._find(column, self._expanded(name)) for name in several(cell) or [cell]]

    def _find(self, column: str, name: str) -> str:
        head, colon, rest = name.partition(":")
        if name in self._urns:
            return self._urns[name]
        if rest.startswith("//"):
            raise UnknownElement(f"No element has the identifier {shown(name)}.")
        if name.partition("-")[0].lower() in self._view.formats and "-" in name:
            name = SCHEME + name
        elif colon and head.lower() in self._view.formats:
            name = f"{SCHEME}{head}-{rest}"
        elif not _is_urn(name) and (colon or column == "to"):
            raise InvalidInput(f"{shown(name)} is not a URN, an IRI or a name with a known prefix.")
        return self._names[column].find(name)

    def _expanded(self, name: str) -> str:
        name = name.removeprefix("<").removesuffix(">")
        prefix, colon, rest = name.partition(":")
        return self._namespaces[prefix] + rest if colon and prefix in self._namespaces else name


def _is_urn(name: str) -> bool:
    return name.lower().startswith(SCHEME)


def _rows(change: Change, table: Table) -> Iterator[Row]:
    places, unknown = RULES.read(table.header.cells)
    if "predicate_id" not in places:  # SSSOM has dozens of columns that a rule has no place for.
        change.warnings += (f"The column {shown(name)} was not read." for name in unknown)
    return rows_of(table, places, change)


def _rules(row: Row, ends: _Ends) -> Iterator[Rule]:
    predicate = abbreviate(row.read("predicate_id", plain_text) or "")
    if predicate in _DENIALS or keyword(row.cells.get("predicate_modifier", "")) == "not":
        return
    if row.cells.get("from") == _NO_TARGET:
        return
    if "from" not in row.cells:
        row.fault("from", "It is empty. Every row needs the element that it starts from.")
    sources = row.read("from", lambda cell: ends.find("from", cell)) or []
    has_target = row.cells.get("to", _NO_TARGET) != _NO_TARGET
    targets = row.read("to", lambda cell: ends.find("to", cell)) or [] if has_target else [""]
    outcome = _outcome(row, has_target)
    texts = {column: row.read(column, plain_text) or "" for column in _TEXTS}
    texts["condition"] = _testable(texts["condition"])
    place = row.read("row", plain_text) or str(row.place(""))
    place += "" if predicate in _PLAIN_PREDICATES else f", {predicate}"
    by_model = keyword(row.cells.get("model_labelled", "")) in ("yes", "true")
    for source, target in product(sources, targets) if outcome else ():
        yield Rule(source, Outcome(outcome), target, row=place, model_labelled=by_model, **texts)


def _outcome(row: Row, has_target: bool) -> str:
    """Empty if the row makes no rule."""
    usual = Outcome.CONVERTED if has_target else Outcome.IGNORED if "to" in row.cells else ""
    outcome = re.sub(r"[\s-]+", "_", keyword(row.cells.get("outcome", usual)))
    if outcome and outcome not in list(Outcome):
        known = ", ".join(Outcome)
        row.fault("outcome", f"{shown(row.cells['outcome'])} is not an outcome. Use {known}.")
    elif has_target and outcome != Outcome.CONVERTED:
        row.fault("outcome", f"A row with an element in the column to is converted, not {outcome}.")
    elif not has_target and (outcome == Outcome.CONVERTED or (not outcome and "path" in row.cells)):
        row.fault("to", "It is empty. Give the innermost element of the target that has a URN.")
    elif outcome != Outcome.NOT_MENTIONED:
        return outcome
    return ""


def _testable(condition: str) -> str:
    """A condition in the spelling that `explain` can test, if it has one.

    >>> _testable("IND2=1 AND ind1 != 0"), _testable("type=Local")
    ('ind2 = 1 and ind1 != 0', 'type=Local')
    """
    parts = re.split(f"(?i){AND}", condition)
    spaced = (
        re.sub(r"^([^\s!=]+)\s*(!?=)\s*", lambda m: f"{m[1].lower()} {m[2]} ", x) for x in parts
    )
    tidy = AND.join(spaced)
    return tidy if all(facts(tidy)) and not all(facts(condition)) else condition


def _one_format(ends: Sequence[tuple[Row, str]], column: str) -> str:
    """The format of most of a column. A crosswalk is between two, so any other is at fault."""
    codes = Counter(code_of(urn) for _, urn in ends)
    code = max(codes, key=codes.__getitem__, default="")
    for row, urn in ends:
        if code_of(urn) != code:
            row.fault(
                column, f"The other rows have {code} here. Give {urn} a crosswalk of its own."
            )
    return code


def _only_value(rows: Iterable[Row], column: str) -> str:
    values = {row.cells[column] for row in rows if column in row.cells}
    return plain_text(values.pop()) if len(values) == 1 else ""
