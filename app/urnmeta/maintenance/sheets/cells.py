"""The rows of a table by column, with each bad cell noted as a fault of the change."""

import re
from collections.abc import Callable, Container, Iterator, Mapping
from typing import NamedTuple, TypeVar

from urnmeta.core.cells import unguard
from urnmeta.errors import InvalidInput, NotFound
from urnmeta.maintenance.edit.change import Change, Fault, Place
from urnmeta.parsing.tables import Table

_T = TypeVar("_T")


class Row(NamedTuple):
    """The cells that are filled in, by column, and all the columns that its table has."""

    sheet: str
    number: int
    cells: dict[str, str]
    columns: Container[str]
    faults: list[Fault]

    def place(self, column: str) -> Place:
        return Place(self.sheet, self.number, column)

    def read(self, column: str, read: Callable[[str], _T]) -> _T | None:
        """None if the cell is empty or at fault."""
        try:
            return read(self.cells[column]) if column in self.cells else None
        except NotFound as error:
            near = f" Near matches: {', '.join(error.suggestions)}" if error.suggestions else ""
            self.fault(column, f"{error}{near}")
        except InvalidInput as error:
            self.fault(column, str(error))
        return None

    def fault(self, column: str, message: str) -> None:
        self.faults.append(Fault(self.place(column), message))


def rows_of(table: Table, places: Mapping[str, int], change: Change) -> Iterator[Row]:
    """The rows that have something in these columns."""
    headings = table.header.cells
    width = max(place for place, heading in enumerate(headings) if heading) + 1
    for number, cells in change.progress.each("Reading rows", table.rows):
        found = ((column, cells[place]) for column, place in places.items() if place < len(cells))
        filled = {column: text if table.sheet else unguard(text) for column, text in found if text}
        row = Row(table.sheet, number, filled, places, change.faults)
        # In a workbook this is a note in the margin. In text it is a cell split in two.
        if not table.sheet and any(cells[width:]):
            cause = "It has more cells than the header. Put quotes around text with a separator."
            row.fault("", cause)
        elif filled and cells != headings:
            yield row


def several(cell: str) -> list[str]:
    """Several values in a cell: between them are spaces or bars, after a comma or not."""
    return [part for part in re.split(r"[,;]?[\s|]+|[,;](?=urn:|https?:)", cell) if part]
