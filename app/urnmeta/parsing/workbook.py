"""The sheets of an XLSX workbook, with each cell as the text that a person sees in it."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from itertools import islice, repeat
from typing import IO, Any

import openpyxl

from urnmeta.errors import InvalidInput
from urnmeta.parsing.text import NOT_CALCULATED

MAX_UNZIPPED_BYTES = 256 * 2**20
# Real sheets shrink to a tenth or a twentieth. Small files may do as they like.
_MAX_RATIO, _SMALL_BYTES = 100, 8 * 2**20
# Excel's own bounds. A few bytes can claim a cell far beyond them, and the gap is filled in.
_MAX_ROWS, _MAX_CELLS = 2**20, 20_000_000


def read_sheets(file: IO[bytes]) -> list[tuple[str, Iterator[list[str]]]]:
    """The name and the rows, empty ones included, of each sheet that is not hidden."""
    with _reading():
        _refuse_bomb(file)
        sheets = _open(file, values=True)
        formulas = _open(file, values=False) if _has_formulas(file) else [None] * len(sheets)
    return [(s.title, _rows(s, twin)) for s, twin in zip(sheets, formulas, strict=True)]


def _open(file: IO[bytes], values: bool) -> list[Any]:
    book: Any = openpyxl.load_workbook(file, read_only=True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
    return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]


def _has_formulas(file: IO[bytes]) -> bool:
    with zipfile.ZipFile(file) as archive:
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        return any(b"</f>" in archive.read(name) for name in sheets)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles and the like.
            yield
    except InvalidInput:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise.
        raise InvalidInput(
            f"This is not an XLSX workbook, or it is damaged ({error}). Save it as XLSX or CSV."
        ) from None


def _refuse_bomb(file: IO[bytes]) -> None:
    # zipfile never gives more bytes than an entry declares, so the declared sizes can be trusted.
    with zipfile.ZipFile(file) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
    limit = min(MAX_UNZIPPED_BYTES, max(_SMALL_BYTES, _MAX_RATIO * file.seek(0, 2)))
    if size > limit:
        raise InvalidInput(
            f"The workbook unzips to {size:,} bytes, past the limit of {limit:,} for a file of "
            "its size. Save it as CSV."
        )


def _rows(sheet: Any, formulas: Any) -> Iterator[list[str]]:
    pairs = zip(sheet.iter_rows(), formulas.iter_rows() if formulas else repeat(()), strict=False)
    rows = cells = 0
    while True:
        # In batches, because the warning filter must not stay on while the caller runs.
        with _reading():
            batch = [_texts(row, twins) for row, twins in islice(pairs, 100)]
        if not batch:
            return
        rows, cells = rows + len(batch), cells + sum(map(len, batch))
        if rows > _MAX_ROWS or cells > _MAX_CELLS:
            raise InvalidInput(
                f"The sheet {sheet.title} is past the limit of {_MAX_ROWS:,} rows or "
                f"{_MAX_CELLS:,} cells."
            )
        yield from batch


def _texts(row: Any, formulas: Any) -> list[str]:
    texts = [_text(cell) for cell in row]
    for place, twin in enumerate(formulas):
        if twin.data_type == "f" and not texts[place] and row[place].data_type == "n":
            texts[place] = NOT_CALCULATED
    return texts


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return value.replace("_x000D_", "")
    if isinstance(value, datetime):
        return (value.date() if value.time() == time() else value).isoformat()
    if type(value) in (int, float) and value == int(value):
        # The number 8 in the format 000 is the tag 008.
        digits = cell.number_format if set(cell.number_format) == {"0"} else ""
        return str(int(value)).zfill(len(digits))
    return str(value)
