"""LC's two pages between MODS and simple Dublin Core. The first column is the source."""

import re
from collections.abc import Iterator

from urnmeta.core.crosswalk import SEE_ROW
from urnmeta.maintenance.harvest.crosswalks import mods
from urnmeta.maintenance.harvest.crosswalks.draft import NO_TARGET, End, Row, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.dublin_core import SIMPLE, TYPES, named
from urnmeta.maintenance.harvest.crosswalks.tables import page_tables
from urnmeta.maintenance.harvest.draft import Reading

_DEFAULT = re.compile(r"[Dd]efault (?:DC value |coverage )?to (?:<\w+>)*<(\w+)>(?!<| if| unless)")


def read(reading: Reading, draft: RuleDraft) -> None:
    for grid in page_tables(reading, reading.paths[0]):
        rows = enumerate(grid[1:], 2)
        if grid[0][0] == "MODS element":
            _from_mods(draft, [draft.row("Elements", n, cells) for n, cells in rows])
        elif grid[0][0] == "Dublin Core element":
            _to_mods(draft, [draft.row("Elements", n, cells) for n, cells in rows])
        elif grid[0][0] in ("MODS typeOfResource", "DC Type value"):
            for number, cells in rows:
                _type(draft, draft.row("Types", number, cells), grid[0][0].startswith("MODS"))


def _from_mods(draft: RuleDraft, rows: list[Row]) -> None:
    top = ""
    for row, below in zip(rows, [*rows[1:], rows[0]], strict=True):
        outer, inner, labels = [*row.cells, "", "", ""][:3]
        sources = list(_paths(draft, outer or (inner and top + inner)))
        top = outer or top
        if outer and not below.cells[0]:
            continue  # It only heads its subelements.
        if sources and not labels:
            draft.miss(row, NO_TARGET)
        elif sources:
            facts = (SEE_ROW,) if "\n" in labels else ()
            targets = [End(named(draft, SIMPLE, label), facts=facts) for label in labels.split()]
            draft.join(row, sources, targets)


def _to_mods(draft: RuleDraft, rows: list[Row]) -> None:
    labels = [row.cells[0] for row in rows]
    for row in rows:
        targets = list(_paths(draft, row.cells[1]))
        # Which of several targets to choose is said in the notes. The default needs no test.
        choice = len(targets) > 1 or labels.count(row.cells[0]) > 1
        default = _DEFAULT.search(row.cells[-1])
        targets = [
            end._replace(facts=(*end.facts, SEE_ROW))
            if choice and not (default and end.urn == mods.PREFIX + default[1])
            else end
            for end in targets
        ]
        draft.join(row, [End(named(draft, SIMPLE, row.cells[0]))], targets)


def _paths(draft: RuleDraft, cell: str) -> Iterator[End]:
    """One a line, where "<a> + <b> or <c>" is two."""
    for line in cell.splitlines():
        start, _, ends = line.rpartition(" + ")
        for each in ends.split(" or "):
            if steps := mods.read_steps(start + each):
                path = mods.descend(draft, (steps[0],), steps[1:])
                yield mods.end_of(draft, path, mods.read_value(each))


def _type(draft: RuleDraft, row: Row, from_mods: bool) -> None:
    text, label = row.cells[:2] if from_mods else row.cells[1::-1]
    text, _, genre = " ".join(text.removeprefix("default to").split()).partition(" and mods:genre=")
    if attribute := re.search(r'\w+="\w+"', text):
        facts = [attribute[0]]
    else:
        facts = [f'value = "{value}"' for value in (text.split(", ") if from_mods else [text])]
    urn, also = draft.known(f"{mods.PREFIX}typeOfResource"), (f"genre = {genre}",) if genre else ()
    ends = [End(urn, "typeOfResource", (fact, *also)) for fact in facts]
    types = [End(named(draft, TYPES, label.partition(" (")[0], scheme=True))]
    draft.join(row, *((ends, types) if from_mods else (types, ends)))
