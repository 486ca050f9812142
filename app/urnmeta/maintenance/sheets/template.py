"""A spreadsheet for a translator to fill in."""

import io
import logging
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from string import ascii_uppercase
from tempfile import gettempdir
from urllib.parse import quote

from urnmeta.core.cells import csv_text
from urnmeta.core.language import Preference, choose_text
from urnmeta.core.model import Element
from urnmeta.core.urn import initial_parts, prefix_of
from urnmeta.errors import InvalidInput, NotFound, Unavailable
from urnmeta.maintenance.edit.values import language_tag, prefix_name
from urnmeta.maintenance.edit.view import PathName, View
from urnmeta.maintenance.sheets.columns import COMMUNITY
from urnmeta.maintenance.sheets.misalignment import original_notation
from urnmeta.maintenance.sheets.names import registered_prefix
from urnmeta.registry.folder.state import read_folder
from urnmeta.registry.snapshot import Snapshot

# Without the byte-order mark, Excel takes a file for one in a legacy code page.
FILE_ENCODING = "utf-8-sig"
# Each with its width in a workbook. Programs read them by position, so a new one goes last.
_COLUMNS = {"urn": 34, "original_notation": 16, "original_label": 44, "language": 10, "label": 44}
_COLUMNS |= {"url": 44, "view": 9, "definition": 60}
_COLUMNS |= {"value": 7, "repeatable": 11, "label_source": 18}


def write_template(
    path: PathName,
    prefix: str,
    *,
    language: str,
    data: PathName | None = None,
    labels: str | None = None,
) -> int:
    """Write a new .csv, .tsv or .xlsx file with a row for each element and coded value.

    What the registry has in that language is filled in already, with a community's label marked,
    or left out if `labels` is "official". Returns the number of rows.
    """
    path = Path(path)
    kind = path.suffix.lower()
    if kind not in (".csv", ".tsv", ".xlsx"):
        raise InvalidInput(f"The name of a template must end in .csv, .tsv or .xlsx: {path}")
    if path.exists():
        raise InvalidInput(f"{path} exists and may hold somebody's work. Choose another name.")
    rows = template_rows(prefix, language, data, labels)
    separator = "," if kind == ".csv" else "\t"
    try:
        _write_whole(
            path,
            _workbook(rows) if kind == ".xlsx" else as_text(rows, separator).encode(FILE_ENCODING),
        )
    except OSError as error:
        raise Unavailable(f"Cannot write {path}: {error.strerror or error}.") from error
    return len(rows) - 1


def _write_whole(path: Path, content: bytes) -> None:
    """A part of a template would pass for the whole, and keep the name from being used again."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def template_rows(
    prefix: str, language: str, data: PathName | None, labels: str | None = None
) -> list[list[str]]:
    """The header, then the elements under a prefix and its sub-namespaces."""
    files = read_folder(Path(data)) if data else {}
    if data and not files:
        message = "Warning: there is no data folder %s; only the shipped registry is used."
        logging.getLogger(__name__).warning(message, data)
    view = View.of(files, Snapshot.open(labels=labels))
    prefix, language = registered_prefix(view, prefix_name(prefix)), language_tag(language)
    rows = [
        [cells.get(column, "") for column in _COLUMNS]
        for element in view.elements(prefix.partition(":")[0])
        if prefix in initial_parts(prefix_of(element.urn))
        for cells in _rows(element, language, view.language_of(element.urn))
    ]
    if not rows:
        raise NotFound(view.formats[prefix].notice or f"{prefix} has no elements to translate yet.")
    return [list(_COLUMNS), *rows]


def as_text(rows: list[list[str]], separator: str = ",") -> str:
    return csv_text(rows, separator).replace("\r\n", "\n")


def _rows(element: Element, language: str, own: str) -> Iterator[dict[str, str]]:
    def labelled(labels: dict[str, str], code: str = "") -> dict[str, str]:
        return {
            # No two rows have the same cell here, so that a program may use it as their key.
            "urn": f"{element.urn}#{quote(code, safe='')}" if code else element.urn,
            "original_notation": original_notation(element, code),
            "original_label": choose_text(labels, Preference(), own)[0] or "",
            "language": language,
            "label": labels.get(language, ""),
            "value": code,
        }

    links = (link for link in element.links if link.language == language)
    link = min(links, key=lambda link: link.view != "full", default=None)
    source = element.label_sources.get(language)
    yield labelled(element.labels) | {
        "label_source": f"{COMMUNITY}: {source}" if source else "",
        "url": link.url if link else "",
        "view": link.view if link else "",
        "definition": element.definitions.get(language, ""),
        "repeatable": {True: "R", False: "NR", None: ""}[element.repeatable],
    }
    yield from (labelled(value.labels, value.code) for value in element.values)


def _workbook(rows: list[list[str]]) -> bytes:
    from lxml.etree import SerialisationError  # These are slow to import.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("elements")
    sheet.freeze_panes = "B2"
    for letter, width in zip(ascii_uppercase, _COLUMNS.values(), strict=False):
        sheet.column_dimensions[letter].width = width
        sheet.column_dimensions[letter].number_format = "@"  # What is typed in stays text too.

    def text_cell(text: str) -> object:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type, cell.number_format = "s", "@"
        return cell

    content = io.BytesIO()
    try:
        for row in rows:
            sheet.append([text_cell(text) if text else None for text in row])
        book.save(content)
    except SerialisationError as error:  # openpyxl has lxml write each sheet to a file first.
        with suppress(Exception):
            sheet.close()
        raise OSError(f"there is no room in {gettempdir()}") from error
    return content.getvalue()
