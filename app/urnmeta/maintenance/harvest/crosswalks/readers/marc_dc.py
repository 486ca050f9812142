"""LC's page from MARC to Dublin Core: a table for simple, and one for qualified Dublin Core."""

from urnmeta.core.crosswalk import Outcome
from urnmeta.maintenance.harvest.crosswalks import marc
from urnmeta.maintenance.harvest.crosswalks.draft import End, Row, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.dublin_core import (
    SIMPLE,
    TERMS,
    TYPES,
    named,
    scheme_fact,
)
from urnmeta.maintenance.harvest.crosswalks.tables import page_tables
from urnmeta.maintenance.harvest.draft import Reading


def read(reading: Reading, draft: RuleDraft) -> None:
    *tables, types = (
        grid
        for grid in page_tables(reading, reading.paths[0])
        if grid[0][0] in ("MARC fields", "Leader/06 value")
    )
    for name, grid in zip(("Unqualified", "Qualified"), tables, strict=True):
        for number, cells in enumerate(grid[1:], 2):
            row = draft.row(name, number, cells)
            cited, _, excepted = row.cells[0].partition(", except")
            left_out = {end.urn for end in marc.references(draft, excepted)}
            ends = [end for each in cited.split(";") for end in marc.references(draft, each)]
            if name == "Qualified":
                target = _qualified(draft, row.cells[1], row.cells[2].splitlines())
            else:
                target = End(named(draft, SIMPLE, row.cells[1]))
            if cited:
                sources = [End(end.urn, facts=end.facts) for end in ends if end.urn not in left_out]
                draft.join(row, sources, [target])
    for number, cells in enumerate(types[1:], 2):
        _type(draft, draft.row("Types", number, cells))


def _type(draft: RuleDraft, row: Row) -> None:
    for span, codes in zip(("06", "07"), row.cells, strict=False):
        for end in marc.references(draft, f"Leader/{span} = {codes}") if codes else ():
            source = end._replace(path="")
            if row.cells[2].startswith("no type"):
                draft.add(row, source, Outcome.IGNORED)
            else:
                draft.join(row, [source], [End(named(draft, TYPES, row.cells[2], scheme=True))])


def _qualified(draft: RuleDraft, element: str, qualifiers: list[str]) -> End:
    """A qualifier is a narrower property, or an encoding scheme."""
    urn, facts = named(draft, TERMS, element), []
    for label in qualifiers:
        if scheme := named(draft, TERMS, label, scheme=True):
            facts.append(scheme_fact(scheme))
        else:
            urn = named(draft, TERMS, label) or named(draft, TERMS, element + label)
    return End(urn, facts=tuple(facts))
