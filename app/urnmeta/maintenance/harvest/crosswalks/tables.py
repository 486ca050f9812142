"""The rows of publishers' workbooks, web pages and CSV files."""

import csv
import io
import warnings
from collections.abc import Iterator
from typing import Any

import lxml.html
import openpyxl

from urnmeta.maintenance.harvest.draft import Reading
from urnmeta.parsing.text import decode_text

# Formatting makes some sheets thousands of columns wide. The tables use the first few.
_COLUMNS = 6


def sheet_rows(reading: Reading, path: str) -> Iterator[tuple[int, list[str]]]:
    """The first sheet's rows that hold text, numbered. A struck-through cell is withdrawn."""
    with warnings.catch_warnings(action="ignore"):  # About styles and the like.
        book: Any = openpyxl.load_workbook(io.BytesIO(reading.read_bytes(path)), read_only=True)
        rows = list(book.worksheets[0].iter_rows(min_row=1, max_col=_COLUMNS))
    for number, row in enumerate(rows, 1):
        if any(str(cell.value or "").strip() for cell in row):
            yield number, ["" if c.value is None or c.font.strike else str(c.value) for c in row]


def csv_rows(reading: Reading, path: str) -> Iterator[tuple[int, list[str]]]:
    text = decode_text(reading.read_bytes(path), "utf-8").removeprefix("\ufeff")
    return enumerate(csv.reader(io.StringIO(text, newline="")), 1)


def page(reading: Reading, path: str) -> lxml.html.HtmlElement:
    """A web page in which only `br` and the end of a paragraph break a line."""
    root = lxml.html.document_fromstring(reading.read_bytes(path))
    for node in root.iter("br", "p"):
        node.tail = "\u2028" + (node.tail or "")
    return root


def text_of(node: lxml.html.HtmlElement) -> str:
    lines = (" ".join(line.split()) for line in node.text_content().split("\u2028"))
    return "\n".join(filter(None, lines))


def page_tables(reading: Reading, path: str) -> Iterator[list[list[str]]]:
    """Each innermost table as a grid. A cell that spans is repeated downwards, not sideways."""
    for table in page(reading, path).iter("table"):
        if table.find(".//table") is None:
            yield list(_grid(table))


def _grid(table: lxml.html.HtmlElement) -> Iterator[list[str]]:
    filled: dict[tuple[int, int], str] = {}
    for y, row in enumerate(table.iter("tr")):
        x = 0
        for cell in row.iterchildren("td", "th"):
            while (y, x) in filled:
                x += 1
            for down in range(int(cell.get("rowspan", 1))):
                for across in range(int(cell.get("colspan", 1))):
                    filled[y + down, x + across] = "" if across else text_of(cell)
        width = max((column + 1 for line, column in filled if line == y), default=0)
        yield [filled.get((y, column), "") for column in range(width)]
