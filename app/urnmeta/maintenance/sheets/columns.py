"""The columns of a spreadsheet, and the headings that name them."""

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.values import keyword, shown

COLUMNS = (
    *("urn", "id", "language", "label", "url", "view"),
    *("definition", "parent", "same_as", "status", "replaced_by"),
    *("value", "repeatable", "owner"),
)
# A template has these for the translator to read. An import checks the originals against the URN.
CONTEXT_COLUMNS = ("original_notation", "original_label", "label_source")
# The last begins so beside a label that the translator has yet to confirm or correct.
COMMUNITY = "community"


class Header:
    """The headings of one kind of sheet: the columns to import, those only `tolerated`, and other
    `spellings` of either. Letter case, spaces and punctuation do not count.
    """

    def __init__(
        self, columns: tuple[str, ...], tolerated: Iterable[str], spellings: Mapping[str, str]
    ):
        self.columns = columns
        names = {name: name for name in (*columns, *tolerated)} | dict(spellings)
        self._spellings = {_squeezed(heading): name for heading, name in names.items()}

    def column_of(self, heading: str) -> str | None:
        return self._spellings.get(_squeezed(heading))

    def read(self, headings: list[str]) -> tuple[dict[str, int], list[str]]:
        """Where each column is, and the headings that name none."""
        places: dict[str, int] = {}
        for place, heading in enumerate(headings):
            if (column := self.column_of(heading)) and places.setdefault(column, place) != place:
                raise InvalidInput(f"There are two columns for {column}.")
        unknown = [heading for heading in headings if heading and not self.column_of(heading)]
        absent = [column for column in self.columns if column not in places and len(column) > 3]
        for heading in unknown:
            if meant := get_close_matches(_squeezed(heading)[:40], absent, 1, 0.8):
                raise InvalidInput(f"There is no column {shown(heading)}. Did you mean {meant[0]}?")
        return places, unknown


def _squeezed(heading: str) -> str:
    return re.sub(r"[\W_]", "", keyword(heading))


ELEMENTS = Header(
    COLUMNS, CONTEXT_COLUMNS, {"lang": "language", "link": "url", "coded_value": "value"}
)
# The tolerated columns are those of our own downloads, and of SSSOM.
RULES = Header(
    ("from", "to", "path", "condition", "outcome", "sets", "source_path"),
    (
        *("row", "model_labelled", "erratum", "prose", "crosswalk", "publisher", "edition"),
        *("source_label", "target_label", "predicate_id", "predicate_modifier"),
    ),
    {"subject_id": "from", "object_id": "to"},
)
