"""The columns of a spreadsheet, and how a cell of a CSV file is kept from being calculated."""

import re
from difflib import get_close_matches

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.values import keyword, shown

COLUMNS = (
    *("urn", "id", "language", "label", "url", "view"),
    *("definition", "parent", "same_as", "status", "replaced_by"),
)
# A template has these for the translator to read. An import passes over them.
CONTEXT_COLUMNS = ("original_notation", "original_label")
_SPELLINGS = {name.replace("_", ""): name for name in (*COLUMNS, *CONTEXT_COLUMNS)}
_SPELLINGS |= {"lang": "language", "link": "url"}
# What a spreadsheet takes for a formula, a number or a date; also that behind apostrophes.
_CALCULATED = re.compile(r"'*(?:[=+\-@]|\d[\d\s.,:/eE+-]*$)")


def column_of(heading: str) -> str | None:
    """The column that a heading such as "Same As" names."""
    return _SPELLINGS.get(_squeezed(heading))


def read_header(headings: list[str]) -> tuple[dict[str, int], list[str]]:
    """Where each column is, and the headings that name none."""
    places: dict[str, int] = {}
    for place, heading in enumerate(headings):
        if (column := column_of(heading)) and places.setdefault(column, place) != place:
            raise InvalidInput(f"There are two columns for {column}.")
    unknown = [heading for heading in headings if heading and not column_of(heading)]
    absent = [column for column in COLUMNS if column not in places and len(column) > 3]
    for heading in unknown:
        if meant := get_close_matches(_squeezed(heading)[:40], absent, 1, 0.8):
            raise InvalidInput(f"There is no column {shown(heading)}. Did you mean {meant[0]}?")
    return {column: place for column, place in places.items() if column in COLUMNS}, unknown


def guard(cell: str) -> str:
    """The cell as a CSV file must have it to stay text in a spreadsheet.

    >>> guard("=1+1"), guard("008"), unguard(guard("'=1")), unguard("'t Hooft")
    ("'=1+1", "'008", "'=1", "'t Hooft")
    """
    return f"'{cell}" if _CALCULATED.match(cell) else cell


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _CALCULATED.match(cell) else cell


def _squeezed(heading: str) -> str:
    return re.sub(r"[\W_]", "", keyword(heading))
