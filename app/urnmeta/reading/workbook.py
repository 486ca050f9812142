"""The sheets of an XLSX workbook, with each cell as the text that a person sees in it."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from typing import IO, Any

import openpyxl

from urnmeta.errors import InvalidInput

MAX_UNZIPPED_BYTES = 256 * 2**20
# Real sheets shrink to a tenth or a twentieth. Small files may do as they like.
_MAX_RATIO, _SMALL_BYTES = 100, 8 * 2**20
# Excel's own bounds. A few bytes can claim a cell far beyond them, and the gap is filled in.
_MAX_ROWS, _MAX_CELLS = 2**20, 50_000_000


def read_sheets(file: IO[bytes]) -> list[tuple[str, Iterator[list[str]]]]:
    """The name and the rows, empty ones included, of each sheet that is not hidden."""
    with _reading():
        _refuse_bomb(file)
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
    return [(s.title, _rows(s)) for s in book.worksheets if s.sheet_state == "visible"]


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


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
    rows, cells = sheet.iter_rows(), 0
    for _ in range(_MAX_ROWS + 1):
        with _reading():
            if (row := next(rows, None)) is None:
                return
            texts = [_text(cell) for cell in row]
        if (cells := cells + len(texts)) > _MAX_CELLS:
            break
        yield texts
    raise InvalidInput(
        f"The sheet {sheet.title} is past the limit of {_MAX_ROWS:,} rows or {_MAX_CELLS:,} cells."
    )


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
