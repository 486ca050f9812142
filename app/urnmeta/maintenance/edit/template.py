"""A spreadsheet for a translator to fill in."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path

from urnmeta.core.language import Preference, choose_text
from urnmeta.core.model import Element
from urnmeta.core.urn import initial_parts, prefix_of
from urnmeta.errors import InvalidInput, NotFound
from urnmeta.maintenance.edit.columns import CONTEXT_COLUMNS, guard
from urnmeta.maintenance.edit.names import registered_prefix
from urnmeta.maintenance.edit.submit import PathName
from urnmeta.maintenance.edit.values import language_tag, prefix_name
from urnmeta.maintenance.edit.view import View
from urnmeta.registry.folder.contents import Contents
from urnmeta.registry.folder.overlay import Overlay
from urnmeta.registry.folder.state import read_folder
from urnmeta.registry.snapshot import Snapshot

# Without the byte-order mark, Excel takes a file for one in a legacy code page.
FILE_ENCODING = "utf-8-sig"
_HEADER = ["urn", *CONTEXT_COLUMNS, "language", "label", "url", "view", "definition"]
_WIDTHS = (34, 16, 44, 10, 44, 44, 9, 60)


def write_template(
    path: PathName, prefix: str, *, language: str, data: PathName | None = None
) -> int:
    """Write a new .csv, .tsv or .xlsx file with a row for each element, and say how many.

    What the registry has in that language is filled in already.
    """
    path = Path(path)
    kind = path.suffix.lower()
    if kind not in (".csv", ".tsv", ".xlsx"):
        raise InvalidInput(f"The name of a template must end in .csv, .tsv or .xlsx: {path}")
    if path.exists():
        raise InvalidInput(f"{path} exists and may hold somebody's work. Choose another name.")
    rows = template_rows(prefix, language, data)
    if kind == ".xlsx":
        content = _workbook(rows)
    else:
        content = as_text(rows, "," if kind == ".csv" else "\t").encode(FILE_ENCODING)
    path.write_bytes(content)
    return len(rows) - 1


def template_rows(prefix: str, language: str, data: PathName | None) -> list[list[str]]:
    """The header, then the elements under a prefix and its sub-namespaces."""
    contents = Contents.parse(read_folder(Path(data)) if data else {})
    shipped = Snapshot.open()
    view = View(shipped, Overlay(contents, shipped.element))
    prefix, language = registered_prefix(view, prefix_name(prefix)), language_tag(language)
    rows = [
        list(_cells(element, language, view.language_of(element.urn)))
        for element in view.elements(prefix.partition(":")[0])
        if prefix in initial_parts(prefix_of(element.urn))
    ]
    if not rows:
        raise NotFound(view.formats[prefix].notice or f"{prefix} has no elements to translate yet.")
    return [_HEADER, *rows]


def as_text(rows: list[list[str]], separator: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(
        map(guard, row) for row in rows
    )
    return text.getvalue()


def _cells(element: Element, language: str, own: str) -> Iterator[str]:
    links = (link for link in element.links if link.language == language)
    link = min(links, key=lambda link: link.view != "full", default=None)
    original, _ = choose_text(element.labels, Preference(), own)
    yield from (element.urn, element.notation, original or "", language)
    yield element.labels.get(language, "")
    yield from (link.url, link.view) if link else ("", "")
    yield element.definitions.get(language, "")


def _workbook(rows: list[list[str]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("elements")
    sheet.freeze_panes = "B2"
    for letter, width in zip("ABCDEFGH", _WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
        sheet.column_dimensions[letter].number_format = "@"  # What is typed in stays text too.

    def text_cell(text: str) -> object:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type, cell.number_format = "s", "@"
        return cell

    for row in rows:
        sheet.append([text_cell(text) if text else None for text in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
