"""Turn the rows of spreadsheets into an operator's statements, noting every bad cell."""

import re
from collections.abc import Callable, Container, Iterator
from typing import NamedTuple, TypeVar

from urnmeta.core.model import VIEWS
from urnmeta.errors import InvalidInput, NotFound, UnknownElement
from urnmeta.maintenance.edit import values
from urnmeta.maintenance.edit.change import Change, Fault, Place
from urnmeta.maintenance.edit.columns import read_header, unguard
from urnmeta.maintenance.edit.names import Names
from urnmeta.maintenance.edit.values import shown
from urnmeta.parsing.tables import Table
from urnmeta.registry.folder.facts import REPLACED_BY, STATUS, Slot, element_facts, language_in

# In a cell, this takes back what an earlier spreadsheet said. An empty cell says nothing.
REMOVE = "(remove)"
_IN_A_LANGUAGE = {"label": "label", "definition": "definition", "url": "link"}
_T = TypeVar("_T")


class _Row(NamedTuple):
    """The cells that are filled in, by column, and all the columns that its table has."""

    sheet: str
    number: int
    cells: dict[str, str]
    columns: Container[str]

    def place(self, column: str) -> Place:
        return Place(self.sheet, self.number, column)


class RowReader:
    """Adds tables to a change. `language` stands in for empty cells of that column."""

    def __init__(self, change: Change, prefix: str | None, language: str | None, mint: bool):
        self._change = change
        self._names = Names(change.before, prefix)
        self._language = language
        self._mint = mint
        self._assumed: set[str] = set()

    def read(self, tables: list[Table]) -> None:
        # Every URN is settled first, so that a row can refer to one that is minted further down.
        named = [(row, self._urn(row)) for table in tables for row in self._rows(table)]
        for row, urn in named:
            self._read_row(row, urn)
        for row, urn in named:
            if urn and urn in self._names.minted:
                for slot, value in self._names.first_facts(urn).items():
                    self._change.cells[urn].setdefault(slot, (row.place(""), value))
        for urn, cells in self._change.cells.items():
            self._change.amend("edited", urn, {slot: value for slot, (_, value) in cells.items()})
        if self._assumed:
            self._change.warnings.append(
                f"The rows give no language, so their format's own was taken: "
                f"{', '.join(sorted(self._assumed))}. For another, give --lang."
            )

    def _rows(self, table: Table) -> Iterator[_Row]:
        headings = table.header.cells
        places, unknown = read_header(headings)
        self._change.warnings += (f"The column {shown(name)} was not read." for name in unknown)
        width = max(place for place, heading in enumerate(headings) if heading) + 1
        for number, cells in table.rows:
            if cells == headings:
                continue
            # In a workbook this is a note in the margin. In text it is a cell split in two.
            if not table.sheet and any(cells[width:]):
                cause = (
                    "It has more cells than the header. Put quotes around text with a separator."
                )
                self._change.faults.append(Fault(Place("", number), cause))
                continue
            found = {column: cells[place] for column, place in places.items() if place < len(cells)}
            filled = {
                c: text if table.sheet else unguard(text) for c, text in found.items() if text
            }
            if filled:
                yield _Row(table.sheet, number, filled, places)

    def _urn(self, row: _Row) -> str | None:
        column = "id" if "id" in row.cells and "urn" not in row.cells else "urn"
        if column not in row.cells:
            self._fault(row, "", "It has no urn or id.")
            return None
        return self._cell(row, column, self._names.find_or_mint if self._mint else self._existing)

    def _existing(self, name: str) -> str:
        try:
            return self._names.find(name)
        except UnknownElement as error:
            raise UnknownElement(f"{error} (--mint would add it.)", error.suggestions) from None

    def _read_row(self, row: _Row, urn: str | None) -> None:
        """Without a URN the cells are still checked, so that one round finds every fault."""
        for column, slot, value in (*self._texts(row, urn), *self._relations(row, urn)):
            if urn:
                place = row.place(column)
                first, earlier = self._change.cells[urn].setdefault(slot, (place, value))
                if earlier != value:
                    other = shown(earlier) if earlier else "none"
                    self._fault(row, column, f"Row {first.row} gives {urn} another: {other}.")

    def _texts(self, row: _Row, urn: str | None) -> Iterator[tuple[str, Slot, str | None]]:
        language = self._language_of(row, urn)
        view = self._cell(row, "view", values.view_name)
        for column in ("label", "definition"):
            if (text := self._cell(row, column, values.plain_text)) and language:
                yield column, (column, language), _unless_removed(text)
        if row.cells.get("url") == REMOVE:
            for each in [view] if view else VIEWS:
                yield "url", ("link", f"{language} {each}"), None
        elif (url := self._cell(row, "url", values.web_url)) and language:
            element = self._change.before.element(urn or "")
            links = [x for x in (element.links if element else ()) if x.language == language]
            same = [x.view for x in links if x.url in (url, row.cells["url"])]
            view = view or next(iter(same), "full")
            # The page that the element has now may be the work of a rule, and is not restated.
            if view not in same:
                yield "url", ("link", f"{language} {view}"), url

    def _relations(self, row: _Row, urn: str | None) -> Iterator[tuple[str, Slot, str | None]]:
        def others(text: str) -> str:
            found = (x for part in _split(text) if urn for x in self._names.find_all(part, urn))
            return REMOVE if text == REMOVE else " ".join(sorted(set(found)))

        if parent := self._cell(row, "parent", others):
            if " " in parent:
                self._fault(row, "parent", "An element has at most one parent.")
            else:
                yield "parent", ("parent", ""), _unless_removed(parent)
        if row.cells.get("same_as") == REMOVE:
            stated = self._change.contents.layers["edited"].get(urn or "", {})
            yield from (("same_as", slot, None) for slot in stated if slot[0] == "same_as")
        else:
            for iri in self._cell(row, "same_as", _identifiers) or ():
                yield "same_as", ("same_as", iri), iri
        status = self._cell(row, "status", values.status_name)
        successors = self._cell(row, "replaced_by", others)
        if successors and successors != REMOVE and status == "current":
            self._fault(row, "replaced_by", "An element that is replaced cannot be current.")
        elif successors:
            yield "replaced_by", REPLACED_BY, _unless_removed(successors)
            status = status or (None if successors == REMOVE else "withdrawn")
        elif status == "current" and self._is_withdrawn(urn):
            yield "status", REPLACED_BY, ""
        if status:
            yield "status", STATUS, status

    def _is_withdrawn(self, urn: str | None) -> bool:
        element = self._change.before.element(urn or "")
        return bool(element and element.deprecated)

    def _language_of(self, row: _Row, urn: str | None) -> str | None:
        if "language" in row.cells:
            return self._cell(row, "language", values.language_tag)
        if self._language or not urn or row.cells.keys().isdisjoint(_IN_A_LANGUAGE):
            return self._language
        own = self._change.before.language_of(urn)
        if self._mint and self._change.before.shipped.pages(urn) is None:
            return own
        # A gap in a column of languages is more likely one that was not filled down.
        if "language" not in row.columns and not self._would_hide_shipped(row, urn, own):
            self._assumed.add(own)
            return own
        self._fault(row, "language", "The language is missing. Fill it in, or give --lang.")
        return None

    def _would_hide_shipped(self, row: _Row, urn: str, language: str) -> bool:
        """A wrong guess must not put a translation in the place of the agency's own words."""
        given = {name for column, name in _IN_A_LANGUAGE.items() if column in row.cells}
        shipped = element_facts(self._change.before.shipped.element(urn))
        return any(slot[0] in given and language_in(slot) == language for slot in shipped)

    def _cell(self, row: _Row, column: str, read: Callable[[str], _T]) -> _T | None:
        try:
            return read(row.cells[column]) if column in row.cells else None
        except NotFound as error:
            near = f" Near matches: {', '.join(error.suggestions)}" if error.suggestions else ""
            self._fault(row, column, f"{error}{near}")
        except InvalidInput as error:
            self._fault(row, column, str(error))
        return None

    def _fault(self, row: _Row, column: str, message: str) -> None:
        self._change.faults.append(Fault(row.place(column), message))


def _unless_removed(value: str) -> str | None:
    return None if value == REMOVE else value


def _identifiers(cell: str) -> list[str]:
    return [values.identifier(text) for text in _split(re.sub(r"(?i)\b(doi:|hdl:) +", r"\1", cell))]


def _split(cell: str) -> list[str]:
    """Several values in a cell: between them are spaces or bars, after a comma or not."""
    return [part for part in re.split(r"[,;]?[\s|]+|[,;](?=urn:|https?:)", cell) if part]
