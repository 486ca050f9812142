"""CSV whose cells a spreadsheet shows as they are, without calculating or converting them."""

import csv
import io
import re
from collections.abc import Iterable

_NUMBER = r"[($€£¥\u2212]?\s*[.,]?\d[\d\s.,:/e+-]*(?:[)%$€£¥]|[ap]m)?"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_DATE = rf"(?:\d+[ ./-]*)?{_MONTH}[ ./-]*\d[\d ,/-]*|\d+[ ./-]*{_MONTH}"
_CONSTANT = r"true|false|#n/a|#[a-z/0]+[!?]"
# What a spreadsheet takes for a formula or for a value other than text; also behind apostrophes.
_CALCULATED = re.compile(rf"'*\s*(?:[=+\-@]|(?:{_NUMBER}|{_DATE}|{_CONSTANT})$)", re.IGNORECASE)


def guard(cell: str) -> str:
    """The cell as a CSV file must have it to stay text in a spreadsheet.

    >>> guard("=1+1"), guard("008"), guard("$6"), guard("245 $a")
    ("'=1+1", "'008", "'$6", '245 $a')
    """
    return f"'{cell}" if _CALCULATED.match(cell) else cell


def unguard(cell: str) -> str:
    """
    >>> unguard(guard("'=1")), unguard("'t Hooft")
    ("'=1", "'t Hooft")
    """
    return cell[1:] if cell.startswith("'") and _CALCULATED.match(cell) else cell


def csv_text(rows: Iterable[Iterable[str | int]], separator: str = ",") -> str:
    text = io.StringIO()
    guarded = ([cell if isinstance(cell, int) else guard(cell) for cell in row] for row in rows)
    csv.writer(text, delimiter=separator).writerows(guarded)
    return text.getvalue()


def csv_file(rows: Iterable[Iterable[str | int]], separator: str = ",") -> bytes:
    """With a byte-order mark, without which Excel takes a file for one in a legacy code page."""
    return csv_text(rows, separator).encode("utf-8-sig")
