"""Darwin Core as a table: each column is an element and each row a record."""

import re
from collections import Counter, deque
from collections.abc import Iterator
from typing import IO

from urnmeta.parsing.tables import Row, Table, read_tables
from urnmeta.services.explain.explanation import Status
from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.names import Names
from urnmeta.services.explain.tally import Tally, refuse_too_many
from urnmeta.services.explain.xml.vocabulary import USUAL_PREFIXES

# The terms that Darwin Core borrows from Dublin Core, and the namespace it takes each from.
_BORROWED = {
    "dc": ("type", "language"),
    "dcterms": (
        *("modified", "license", "rightsHolder", "accessRights"),
        *("bibliographicCitation", "references"),
    ),
}
# The column by which an archive's files are joined, and which is not a term.
_KEYS = ("id", "coreid")
_WORD = re.compile(r"\w")


class Columns:
    """Which element a column's heading names."""

    def __init__(self, names: Names):
        self._names = names
        self._plain = names.columns()
        for prefix, terms in _BORROWED.items():
            for term in terms:
                if urn := names.by_iri(USUAL_PREFIXES[prefix] + term):
                    self._plain[term.lower()] = urn

    def urn(self, heading: str) -> str | None:
        prefix, _, name = heading.partition(":")
        if prefix.lower() == "dwc":
            heading = name
        elif prefix.lower() in USUAL_PREFIXES:
            return self._names.by_iri(USUAL_PREFIXES[prefix.lower()] + name)
        elif name.startswith(("//", "meta:")):
            return self._names.by_iri(heading)
        return self._plain.get(re.sub(r"[\s_]", "", heading).lower())

    def occur_in(self, head: str) -> bool:
        """A quick test, so that a large file of something else is not read through."""
        return any(self.urn(word.strip()) for word in set(re.split(r'[\r\n\t,;|"]', head[: 2**17])))


def read_darwin_core(file: IO[bytes], columns: Columns, encoding: str | None, tally: Tally) -> None:
    faults: deque[str] = deque()
    tables = read_tables(
        file, lambda heading: bool(columns.urn(heading)), encoding=encoding, on_fault=faults.append
    )
    for table in tables:
        refuse_too_many(len(table.header.cells))
        entries = [_entry(columns, *column) for column in enumerate(table.header.cells)]
        if _is_darwin_core(entries):
            _count_rows(table.header, _sound_rows(table, faults, tally), entries, tally)


def _entry(columns: Columns, place: int, heading: str) -> Entry:
    status = Status.WRAPPER if heading.lower() in _KEYS else Status.UNKNOWN
    return Entry(heading or _unnamed(place), columns.urn(heading), status)


def _unnamed(place: int) -> str:
    return f"(column {place + 1})"


def _is_darwin_core(entries: list[Entry]) -> bool:
    """Any table may have a `country` or a `year`; only Darwin Core has a `scientificName`."""
    urns = [entry.urn for entry in entries if entry.urn]
    telling = any(re.search(r":dw\b.*-[a-z]+[A-Z]", urn) for urn in urns)
    named = [entry for entry in entries if not entry.name.startswith("(column ")]
    return telling or (len(urns) > 1 and len(urns) * 3 >= len(named) * 2)


def _sound_rows(table: Table, faults: deque[str], tally: Tally) -> Iterator[Row]:
    """The rows that are records. The others are reported, each in its turn."""
    previous, width = table.header.number, len(table.header.cells)
    for row in table.rows:
        # Rows are read ahead of us, so a fault waits for the gap that it left in their numbers.
        for _ in range(min(len(faults), row.number - previous - 1)):
            tally.break_record(faults.popleft())
        previous = row.number
        if not _is_record(row):
            tally.note(f"Row {row.number} is a rule or a total, and was passed over.")
        elif any(row.cells[width:]):
            cells = f"{len(row.cells)} cells under {width} headings"
            tally.break_record(f"row {row.number} has {cells}.")
        else:
            yield row
    while faults:
        tally.break_record(faults.popleft())


def _count_rows(header: Row, rows: Iterator[Row], entries: list[Entry], tally: Tally) -> None:
    """An element's count is that of its filled cells."""
    filled: Counter[int] = Counter()
    for row in rows:
        filled.update([place for place, cell in enumerate(row.cells) if cell])
        if tally.showing:
            _show(row, header, entries, tally)
        tally.end_record()
    for place, entry in enumerate(entries):
        if filled[place] or header.cells[place]:
            tally.count({entry: filled[place]})


def _is_record(row: Row) -> bool:
    total = row.cells[0].lower().rstrip(":") in ("total", "totals", "sum")
    return not total and any(_WORD.search(cell) for cell in row.cells)


def _show(row: Row, header: Row, entries: list[Entry], tally: Tally) -> None:
    cells = row.cells + [""] * len(entries)
    for heading, entry, cell in zip(header.cells, entries, cells, strict=False):
        if heading or cell:
            tally.show(tally.tree, entry, entry.name, cell or None)
