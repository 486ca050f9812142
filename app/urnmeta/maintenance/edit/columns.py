"""The columns of a spreadsheet, and the headings that name them."""

import re
from difflib import get_close_matches

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.values import keyword, shown

COLUMNS = (
    *("urn", "id", "language", "label", "url", "view"),
    *("definition", "parent", "same_as", "status", "replaced_by"),
    *("value", "repeatable"),
)
# A template has these for the translator to read. An import checks them against the URN.
CONTEXT_COLUMNS = ("original_notation", "original_label")
_SPELLINGS = {name.replace("_", ""): name for name in (*COLUMNS, *CONTEXT_COLUMNS)}
_SPELLINGS |= {"lang": "language", "link": "url", "codedvalue": "value"}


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
    return places, unknown


def _squeezed(heading: str) -> str:
    return re.sub(r"[\W_]", "", keyword(heading))
