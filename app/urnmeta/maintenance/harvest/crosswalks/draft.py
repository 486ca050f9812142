"""The draft of a crosswalk that a reader adds to."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from urnmeta.core.crosswalk import AND, SEE_ROW, Outcome, Rule
from urnmeta.core.model import Element
from urnmeta.maintenance.harvest.crosswalks.declarations import Correction

NO_SOURCE = "the source has no URN"
NO_TARGET = "the target has no URN"
NOT_UNDERSTOOD = "the notation is not understood"


class Row(NamedTuple):
    """A row of a publisher's table, corrected. `place` is how a rule cites it."""

    place: str
    cells: Sequence[str]
    erratum: str = ""
    restated: bool = False

    def under(self, head: "Row") -> "Row":
        """This row as the continuation of another, whose corrections it then shares."""
        erratum, restated = self.erratum or head.erratum, self.restated or head.restated
        return self._replace(erratum=erratum, restated=restated)


class End(NamedTuple):
    """One side of a rule. `facts` are tests on a source, or values to set on a target."""

    urn: str = ""
    path: str = ""
    facts: tuple[str, ...] = ()


class RuleDraft:
    """The rules so far. `unused` holds the corrections that have matched nothing."""

    def __init__(self, elements: Mapping[str, Element], corrections: Sequence[Correction] = ()):
        self.elements = elements
        self.rules: list[Rule] = []
        self._missed: dict[str, str] = {}
        self._lost: dict[str, str] = {}
        self.unused = list(corrections)
        self._corrections = corrections

    def row(self, table: str, number: int, cells: Sequence[str]) -> Row:
        row = Row(f"{table}, row {number}", cells)
        for each in self._corrections:
            if each.covers(table, number) and any(each.was in cell for cell in row.cells):
                cells = [cell.replace(each.was, each.now) for cell in row.cells]
                row = row._replace(cells=cells).under(Row("", (), each.why, not each.why))
                self.unused = [other for other in self.unused if other != each]
        return row

    def add(self, row: Row, source: End, target: End | Outcome) -> None:
        outcome, end = (
            (target, End()) if isinstance(target, Outcome) else (Outcome.CONVERTED, target)
        )
        in_prose = SEE_ROW in (*source.facts, *end.facts)
        self.rules.append(
            Rule(
                source.urn,
                outcome,
                end.urn,
                end.path,
                condition=_joined(source.facts, in_prose),
                sets=_joined(end.facts, False),
                source_path=source.path,
                row=row.place,
                model_labelled=row.restated,
                erratum=row.erratum,
                prose=_words(row) if in_prose or outcome is Outcome.SEE_ELSEWHERE else "",
            )
        )

    def join(self, row: Row, sources: Sequence[End], targets: Sequence[End]) -> None:
        """A rule from each source to each target. An end without a URN is reported."""
        for ends, reason in (sources, NO_SOURCE), (targets, NO_TARGET):
            if not ends or not all(end.urn for end in ends):
                self.miss(row, reason)
                self._lost.setdefault(row.place, reason)
        for source in sources:
            for target in targets:
                if source.urn and target.urn:
                    self.add(row, source, target)

    def miss(self, row: Row, reason: str) -> None:
        """Report the row, unless it gives a rule after all."""
        self._missed.setdefault(row.place, reason)

    def unplaced(self) -> list[tuple[str, str]]:
        """Each row that says something and yet gave no rule, or lost some, with the reason."""
        cited = {rule.row for rule in self.rules}
        cited |= {place.partition(", column")[0] for place in cited}
        return [
            (place, f"{self._lost[place]} for a part" if place in cited else reason)
            for place, reason in self._missed.items()
            if place not in cited or place in self._lost
        ]

    def known(self, urn: str) -> str:
        """The URN if the registry has it, or else nothing."""
        return urn if urn in self.elements else ""


def _joined(facts: Iterable[str], in_prose: bool) -> str:
    short = [fact for fact in dict.fromkeys(facts) if fact != SEE_ROW]
    return AND.join([*short, SEE_ROW] if in_prose else short)


def _words(row: Row) -> str:
    return " | ".join(dict.fromkeys(" ".join(cell.split()) for cell in row.cells if cell.strip()))
