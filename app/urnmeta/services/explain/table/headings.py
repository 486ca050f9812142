"""Which format a table is in, by its headings, and which element each of them names."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from typing import IO

from urnmeta.parsing.tables import Row, Table, read_tables
from urnmeta.services.explain.explanation import Status
from urnmeta.services.explain.glossary import Entry, Glossary
from urnmeta.services.explain.reading import NotMetadata
from urnmeta.services.explain.table.darwin_core import DarwinCoreHeadings
from urnmeta.services.explain.table.dublin_core import DublinCoreHeadings, contentdm_columns
from urnmeta.services.explain.table.rows import UNNAMED, count_rows, with_faults
from urnmeta.services.explain.tally import Tally, refuse_too_many
from urnmeta.services.explain.xml.vocabulary import USUAL_PREFIXES

# The columns by which a system files its records, and which are not metadata.
_KEYS = re.compile(r"id|coreid|collection|action|filename|parts|o:\w+", re.IGNORECASE)
_WORD = re.compile(r"\w")


class Headings:
    def __init__(self, glossary: Glossary):
        self._names = glossary.names
        self._darwin = DarwinCoreHeadings(glossary)
        self._dublin = DublinCoreHeadings(glossary)

    def is_known(self, heading: str) -> bool:
        return bool(
            self._prefixed(heading) or self._darwin.urn(heading) or self._dublin.bare(heading)
        )

    def entries(self, cells: list[str]) -> list[Entry]:
        """One for each heading, or none at all if the table is in no registered format."""
        refuse_too_many(len(cells))
        own = contentdm_columns(cells)
        bare = self._bare([cell for cell in cells if cell and not _KEYS.fullmatch(cell)], bool(own))
        entries = [
            Entry(cell, None, Status.WRAPPER)
            if place in own or _KEYS.fullmatch(cell)
            else self._entry(cell or f"{UNNAMED}{place + 1})", bare)
            for place, cell in enumerate(cells)
        ]
        return entries if any(entry.urn for entry in entries) else []

    def _bare(self, headings: list[str], from_contentdm: bool) -> Callable[[str], str | None]:
        """What a heading with no prefix means, which only the others can tell."""
        if from_contentdm:
            return self._dublin.bare
        prefixed = any(":dw" in (self._prefixed(heading) or "") for heading in headings)
        if prefixed or self._darwin.fit(headings):
            return self._darwin.urn
        return self._dublin.bare if self._dublin.fit(headings) else lambda _: None

    def _entry(self, heading: str, bare: Callable[[str], str | None]) -> Entry:
        status = Status.LOCAL if heading.startswith("local.") else Status.UNKNOWN
        return Entry(heading, self._prefixed(heading) or bare(heading), status)

    def _prefixed(self, heading: str) -> str | None:
        prefix, name = (*re.split("[:.]", heading, maxsplit=1), "")[:2]
        if prefix.lower() == "dwc":
            return self._darwin.urn(name.partition("[")[0])
        if prefix.lower() == "dwciri":
            return self._names.by_iri(USUAL_PREFIXES["dwciri"] + name)
        if name.startswith(("//", "meta:")):
            return self._names.by_iri(heading)
        return self._dublin.prefixed(heading)


def read_workbook(file: IO[bytes], tally: Tally) -> str:
    headings = Headings(tally.glossary)
    return count_tables(read_tables(file, headings.is_known), headings, deque(), tally)


def count_tables(tables: list[Table], headings: Headings, faults: deque[str], tally: Tally) -> str:
    found = [(table, headings.entries(table.header.cells)) for table in tables]
    if not any(entries for _, entries in found):
        raise NotMetadata(
            "The file is a table, but its headings fit no registered format, so it is not "
            "metadata that urnmeta can explain. Headings such as dc.title or scientificName are."
        )
    for table, entries in found:
        if entries:
            rows = with_faults(table.rows, table.header.number, faults, tally)
            count_rows(_records(rows, len(entries), tally), entries, tally)
    if any(contentdm_columns(table.header.cells) for table in tables):
        tally.note("CONTENTdm's export does not say how fields are mapped, so names were matched.")
    return "a table"


def _records(rows: Iterator[Row], width: int, tally: Tally) -> Iterator[list[str]]:
    for number, cells in rows:
        total = cells[0].lower().rstrip(":") in ("total", "totals", "sum")
        if total or not any(_WORD.search(cell) for cell in cells):
            tally.note(f"Row {number} is a rule or a total, and was passed over.")
        elif any(cells[width:]):
            tally.break_record(f"row {number} has {len(cells)} cells under {width} headings.")
        else:
            yield cells
