"""CSV, TSV and XLSX as numbered rows of text, however they were saved."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, NamedTuple

from urnmeta.errors import InvalidInput
from urnmeta.parsing.text import NOT_CALCULATED as NOT_CALCULATED
from urnmeta.parsing.text import detect_encoding

SEPARATORS = ",\t;|"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\r?\n?', re.IGNORECASE)
# How far down titles and notes may push the header.
_HEADER_ROWS = 50


class Row(NamedTuple):
    """`number` is the one that a spreadsheet shows. The cells have no spaces around them."""

    number: int
    cells: list[str]


class Table(NamedTuple):
    """`rows` are those under the header that are not empty; they can be read once."""

    header: Row
    rows: Iterator[Row]
    sheet: str = ""


def read_tables(
    source: bytes | IO[bytes],
    is_column: Callable[[str], bool],
    *,
    encoding: str | None = None,
    on_fault: Callable[[str], None] | None = None,
) -> list[Table]:
    """The table of a text file, or of each sheet of a workbook; none if no header is found.

    The header is the row near the top with the most cells for which `is_column` holds. A file
    must be seekable and stay open while rows are read; a text file is never held in memory.
    A line that is not CSV raises `InvalidInput`, or is told to `on_fault` and passed over.

    >>> [table] = read_tables(b"My list\\n\\nid;label\\n008;Fixed", {"id", "label"}.__contains__)
    >>> list(table.rows)
    [Row(number=4, cells=['008', 'Fixed'])]
    """
    file = io.BytesIO(source) if isinstance(source, bytes) else source
    file.seek(0)
    magic = file.read(4)
    if magic == b"\xd0\xcf\x11\xe0":
        raise InvalidInput(
            "This is an old Excel workbook or one with a password. Save it as XLSX or CSV."
        )
    if magic != b"PK\x03\x04":
        return read_text_table(_lines(file, detect_encoding(file, encoding)), is_column, on_fault)
    from urnmeta.parsing.workbook import read_sheets  # openpyxl is slow to import.

    found = [_find_table(_numbered(rows), is_column, name) for name, rows in read_sheets(file)]
    # A sheet of notes may well mention one column's name.
    least = min(2, max((known for known, _ in found), default=0)) or 1
    return [table for known, table in found if known >= least]


def read_text_table(
    lines: Iterator[str], is_column: Callable[[str], bool], on_fault: Callable[[str], None] | None
) -> list[Table]:
    """As `read_tables`, from lines that keep their ends."""
    top = list(islice(lines, _HEADER_ROWS))
    stated = _SEPARATOR_LINE.fullmatch(top[0]) if top else None
    if stated:
        del top[0]

    def fit(separator: str) -> int:
        rows = (_loose_cells(line, separator) for line in top)
        return max((_known(cells, is_column) for cells in rows), default=0)

    separator = stated[1] if stated else max(SEPARATORS, key=fit)
    if not fit(separator):
        return []
    numbered = enumerate(chain(top, lines), 2 if stated else 1)
    records = _records(numbered, separator, '"', on_fault or _refuse)
    known, table = _find_table(_numbered(records), is_column)
    return [table] if known else []


def read_rows(
    lines: Iterable[str], separator: str, quote: str, on_fault: Callable[[str], None], first: int
) -> Iterator[Row]:
    """The rows of a table whose layout is stated elsewhere. `quote` may be empty."""
    if not quote:
        return _numbered((line.split(separator) for line in lines), first)
    return _numbered(_records(enumerate(lines, first), separator, quote, on_fault), first)


def _lines(file: IO[bytes], encoding: str) -> Iterator[str]:
    text = io.TextIOWrapper(file, encoding, newline="")
    try:
        while line := text.readline():
            yield line
    finally:
        if not file.closed:
            text.detach()  # The file is the caller's to close.


def _loose_cells(line: str, separator: str) -> list[str]:
    return [cell.strip().strip('"').strip() for cell in line.split(separator)]


def _records(
    lines: Iterator[tuple[int, str]], separator: str, quote: str, on_fault: Callable[[str], None]
) -> Iterator[list[str]]:
    taken: list[tuple[int, str]] = []
    put_back: deque[tuple[int, str]] = deque()

    def noted() -> Iterator[str]:
        while line := put_back.popleft() if put_back else next(lines, None):
            taken.append(line)
            yield line[1]

    while True:
        try:
            for record in csv.reader(
                noted(), delimiter=separator, quotechar=quote, skipinitialspace=True, strict=True
            ):
                taken.clear()
                yield record
            return
        except csv.Error as error:
            (number, line), *swallowed = taken
            put_back.extendleft(reversed(swallowed))
            taken.clear()
            # Many programs write tab-separated text with no quoting at all.
            if separator != "\t":
                on_fault(
                    f"Line {number} has a quotation mark out of place or never closed, or a cell "
                    f"that is too long ({error})."
                )
            yield line.split("\t") if separator == "\t" else []


def _refuse(fault: str) -> None:
    raise InvalidInput(fault) from None


def _numbered(records: Iterable[list[str]], first: int = 1) -> Iterator[Row]:
    for number, record in enumerate(records, first):
        cells = [cell.strip() for cell in record]
        if any(cells):
            yield Row(number, cells)


def _known(cells: list[str], is_column: Callable[[str], bool]) -> int:
    return sum(is_column(cell) for cell in set(cells) if cell)


def _find_table(
    rows: Iterator[Row], is_column: Callable[[str], bool], sheet: str = ""
) -> tuple[int, Table]:
    top = list(islice(rows, _HEADER_ROWS)) or [Row(0, [])]
    counts = [_known(row.cells, is_column) for row in top]
    place = counts.index(max(counts))
    return counts[place], Table(top[place], chain(top[place + 1 :], rows), sheet)
