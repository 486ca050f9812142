"""Spreadsheets: a workbook in which text stays text, and the migration report as one."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from urnmeta.core.cells import csv_file
from urnmeta.services.crosswalk.report import Fate, Migration

MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "sssom.tsv": "text/tab-separated-values",
}
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MIGRATION_COLUMNS = {
    **{"name": 18, "label": 40, "count": 10, "outcome": 14, "context": 16, "paths": 44},
    **{"certain": 9, "local": 8, "urn": 30, "targets": 30, "rows": 40},
}
# Real exports have a few hundred. A workbook of many thousands would hold up the server.
_MOST_WORKBOOK_ROWS = 5000


def workbook(
    widths: dict[str, int], rows: Iterable[Sequence[str | int]], about: Iterable[str]
) -> bytes:
    """A sheet with these columns, and one with the lines `about` it. No text is calculated."""
    # It takes a tenth of a second to import, which `map` and `explain` need not pay.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet, notes = book.create_sheet("rows"), book.create_sheet("about")
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = f"A:{get_column_letter(len(widths))}"
    for number, width in enumerate(widths.values(), 1):
        sheet.column_dimensions[get_column_letter(number)].width = width

    def cell(value: str | int) -> object:
        if isinstance(value, int):
            return value
        value = _NOT_IN_XML.sub("\ufffd", value)
        if not value.startswith(("=", "#")):  # These would be taken for a formula or an error.
            return value or None
        text = WriteOnlyCell(sheet, value)
        text.data_type = "s"
        return text

    for row in chain([list(widths)], rows):
        sheet.append(list(map(cell, row)))
    for line in about:
        notes.append([cell(line)])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def migration_files(migration: Migration) -> Iterator[tuple[str, str, bytes]]:
    """Each file's extension, media type and content."""
    rows = list(map(_cells, migration.fates))
    if len(rows) <= _MOST_WORKBOOK_ROWS:
        yield "xlsx", MEDIA_TYPES["xlsx"], workbook(_MIGRATION_COLUMNS, rows, migration.notes)
    yield "csv", MEDIA_TYPES["csv"], csv_file([list(_MIGRATION_COLUMNS), *rows])


def _cells(fate: Fate) -> list[str | int]:
    return [
        *(fate.name, fate.label or "", fate.count, fate.outcome.value, fate.context),
        *("; ".join(fate.paths), "yes" if fate.certain else "no", "yes" if fate.local else ""),
        *(fate.urn or "", " ".join(fate.targets), "; ".join(fate.rows)),
    ]
