"""Turn the rows of spreadsheets into an operator's statements, noting every bad cell."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import TypeAlias
from urllib.parse import unquote

from urnmeta.core.model import VIEWS, Element
from urnmeta.errors import InvalidInput, UnknownElement
from urnmeta.maintenance.edit import values
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.values import shown
from urnmeta.maintenance.sheets.cells import Row, rows_of, several
from urnmeta.maintenance.sheets.columns import COMMUNITY, ELEMENTS
from urnmeta.maintenance.sheets.misalignment import check_originals, warn_of_borrowed_labels
from urnmeta.maintenance.sheets.names import Names
from urnmeta.parsing.tables import Table
from urnmeta.registry.folder.facts import (
    OWNER,
    REPLACED_BY,
    STATUS,
    Slot,
    element_facts,
    language_in,
)

# An empty cell says nothing. The first of these takes back what an earlier spreadsheet said, and
# the second leaves the element without what is shipped.
REMOVE, HIDE = "(remove)", "(hide)"
_IN_A_LANGUAGE = {"label": "label", "definition": "definition", "url": "link"}
_NOT_OF_A_VALUE = ("definition", "url", "parent", "same_as", "replaced_by", "repeatable", "owner")
# The column that each comes from, what it is about, and its value.
_Statements: TypeAlias = Iterator[tuple[str, Slot, str | None]]


class RowReader:
    """Adds tables to a change. `language` stands in for empty cells of that column.

    So does `owner`, for the elements that are not shipped.
    """

    def __init__(
        self, change: Change, prefix: str | None, language: str | None, mint: bool, owner: str
    ):
        self._owner = owner
        self._change = change
        self._names = Names(change.before, prefix)
        self._language = language
        self._mint = mint
        self._assumed: set[str] = set()

    def read(self, tables: list[Table]) -> None:
        # Every URN is settled first, so that a row can refer to one that is minted further down.
        change, minted = self._change, self._names.minted
        named = [(row, self._urn(row)) for table in tables for row in self._rows(table)]
        for row, urn in change.progress.each("Reading cells", named):
            self._read_row(row, urn)
        for row, urn in change.progress.each("Completing", named):
            if urn and self._owner and not change.before.is_shipped(urn):
                change.cells[urn].setdefault(OWNER, (row.place(""), self._owner))
            if urn and urn in minted:
                self._complete(row, urn)
        for urn, cells in change.progress.each("Changing elements", change.cells.items()):
            change.amend("edited", urn, {slot: value for slot, (_, value) in cells.items()})
            if self._mint and STATUS not in cells and self._was_withdrawn_here(urn):
                change.warnings.append(f"{urn} stays withdrawn, unless its status says current.")
        warn_of_borrowed_labels(change)
        if self._assumed:
            self._change.warnings.append(
                f"The rows give no language, so their format's own was taken: "
                f"{', '.join(sorted(self._assumed))}. For another, give --lang."
            )

    def _rows(self, table: Table) -> Iterator[Row]:
        places, unknown = ELEMENTS.read(table.header.cells)
        self._change.warnings += (f"The column {shown(name)} was not read." for name in unknown)
        for row in rows_of(table, places, self._change):
            for column, text in row.cells.items():
                if text[0] == "(" and text.lower() in (REMOVE, HIDE):
                    row.cells[column] = text.lower()
            yield row

    def _complete(self, row: Row, urn: str) -> None:
        """Add what the name of a new element says of it."""
        try:
            for slot, value in self._names.first_facts(urn).items():
                self._change.cells[urn].setdefault(slot, (row.place(""), value))
        except InvalidInput as error:
            row.fault("urn" if "urn" in row.cells else "id", str(error))
            self._change.cells.pop(urn, None)

    def _urn(self, row: Row) -> str | None:
        column = "id" if "id" in row.cells and "urn" not in row.cells else "urn"
        if column not in row.cells:
            row.fault("", "It has no urn or id.")
            return None
        urn, _, fragment = row.cells[column].partition("#")
        if fragment and (code := unquote(fragment)) in self._codes(urn):
            if row.read("value", lambda text: self._code(text, urn)) not in (code, None):
                row.fault("value", f"The column {column} names the value {shown(code)}.")
            row.cells.update({column: urn, "value": code})
        return row.read(column, self._names.find_or_mint if self._mint else self._existing)

    def _existing(self, name: str) -> str:
        try:
            return self._names.find(name)
        except UnknownElement as error:
            raise UnknownElement(f"{error} (--mint would add it.)", error.suggestions) from None

    def _read_row(self, row: Row, urn: str | None) -> None:
        """Without a URN the cells are still checked, so that one round finds every fault."""
        code = row.read("value", lambda text: self._code(text, urn))
        if "value" not in row.cells:
            statements = chain(self._texts(row, urn), self._relations(row, urn))
        else:
            statements = chain(self._coded_value(row, urn, code) if code else ())
        if urn and bool(code) == ("value" in row.cells):
            check_originals(row, self._change.before, urn, code)
        for column, slot, value in statements:
            if urn:
                place = row.place(column)
                first, earlier = self._change.cells[urn].setdefault(slot, (place, value))
                if earlier != value:
                    other = shown(earlier) if earlier else "none"
                    row.fault(column, f"Row {first.row} gives {urn} another: {other}.")

    def _code(self, text: str, urn: str | None) -> str:
        """The code of one of an element's values, or with `mint` of a new one."""
        code = "#" if text.lower() == "blank" else values.plain_text(text).replace(" ", "#")
        codes = self._codes(urn)
        # A spreadsheet makes 1 of 01.
        padded = [each for each in codes if each.isdecimal() and each.lstrip("0") == code]
        if code in codes or len(padded) == 1:
            return code if code in codes else padded[0]
        if urn and not self._mint:
            known = f" Its values are {' '.join(codes)}." if codes else ""
            raise InvalidInput(f"{urn} has no value {shown(code)}. (--mint would add it.){known}")
        return code

    def _codes(self, urn: str | None) -> list[str]:
        element = self._change.before.element(urn or "")
        return [value.code for value in element.values] if element else []

    def _coded_value(self, row: Row, urn: str | None, code: str) -> _Statements:
        for column in row.cells.keys() & _NOT_OF_A_VALUE:
            row.fault(column, "A row with a coded value takes only a label and a status.")
        language = self._language_of(row, urn)
        if (label := row.read("label", values.plain_text)) and language:
            yield "label", ("value_label", f"{language} {code}"), _stated(label)
        if status := row.read("status", values.status_name):
            yield "status", ("value", code), status
        elif code not in self._codes(urn):
            yield "value", ("value", code), "current"

    def _texts(self, row: Row, urn: str | None) -> _Statements:
        language = self._language_of(row, urn)
        view = row.read("view", values.view_name)
        for column in ("label", "definition"):
            text = row.read(column, values.plain_text)
            if (
                text
                and language
                and not (column == "label" and self._is_unconfirmed(row, urn, language))
            ):
                yield column, (column, language), _stated(text)
        if row.cells.get("url") in (REMOVE, HIDE):
            for each in [view] if view else VIEWS:
                yield "url", ("link", f"{language} {each}"), _stated(row.cells["url"])
            if urn and language and row.cells["url"] == HIDE:
                self._check_hidden_page(row, urn, language)
        elif (url := row.read("url", values.web_url)) and language:
            element = self._change.before.element(urn or "")
            links = [x for x in (element.links if element else ()) if x.language == language]
            same = [x.view for x in links if x.url in (url, row.cells["url"])]
            view = view or next(iter(same), "full")
            # The page that the element has now may be the work of a rule, and is not restated.
            if view not in same:
                yield "url", ("link", f"{language} {view}"), url

    def _is_unconfirmed(self, row: Row, urn: str | None, language: str) -> bool:
        """Whether the row only repeats a community's label, as its template gave it."""
        if not (urn and row.cells.get("label_source", "").lower().startswith(COMMUNITY)):
            return False
        shipped = self._change.before.shipped.element(urn) or Element(urn)
        label = shipped.labels[language] if language in shipped.label_sources else ""
        return row.read("label", values.plain_text) == label

    def _check_hidden_page(self, row: Row, urn: str, language: str) -> None:
        before = self._change.before
        element = before.element(urn)
        if element and element.parent and before.is_shipped(urn):
            shipped = before.shipped.element(urn) or element
            if all(link.language != language for link in (*element.links, *shipped.links)):
                row.fault("url", f"It has no page of its own. Hide that of {element.parent}.")

    def _relations(self, row: Row, urn: str | None) -> _Statements:
        def others(text: str) -> str:
            found = (x for part in several(text) if urn for x in self._names.find_all(part, urn))
            return text if text == REMOVE else " ".join(sorted(set(found)))

        if parent := row.read("parent", others):
            if " " in parent:
                row.fault("parent", "An element has at most one parent.")
            else:
                yield "parent", ("parent", ""), _stated(parent)
        if row.cells.get("same_as") == REMOVE:
            stated = self._change.contents.layers["edited"].get(urn or "", {})
            yield from (("same_as", slot, None) for slot in stated if slot[0] == "same_as")
        else:
            for iri in row.read("same_as", _identifiers) or ():
                yield "same_as", ("same_as", iri), iri
        if (flag := row.cells.get("repeatable")) in (REMOVE, HIDE):
            yield "repeatable", ("repeatable", ""), _stated(flag)
        elif flag := row.read("repeatable", values.repeatability):
            yield "repeatable", ("repeatable", ""), flag
        if owner := row.read("owner", values.plain_text):
            yield "owner", OWNER, _stated(owner)
        status = row.read("status", values.status_name)
        successors = row.read("replaced_by", others)
        if successors and successors != REMOVE and status == "current":
            row.fault("replaced_by", "An element that is replaced cannot be current.")
        elif successors:
            yield "replaced_by", REPLACED_BY, _stated(successors)
            status = status or (None if successors == REMOVE else "withdrawn")
        elif status == "current" and self._is_withdrawn(urn):
            yield "status", REPLACED_BY, ""
        if status:
            yield "status", STATUS, status

    def _is_withdrawn(self, urn: str | None) -> bool:
        element = self._change.before.element(urn or "")
        return bool(element and element.deprecated)

    def _was_withdrawn_here(self, urn: str) -> bool:
        return self._is_withdrawn(urn) and not self._change.before.is_shipped(urn)

    def _language_of(self, row: Row, urn: str | None) -> str | None:
        if "language" in row.cells:
            return row.read("language", values.language_tag)
        if self._language or not urn or row.cells.keys().isdisjoint(_IN_A_LANGUAGE):
            return self._language
        own = self._change.before.language_of(urn)
        if self._mint and not self._change.before.is_shipped(urn):
            return own
        # A gap in a column of languages is more likely one that was not filled down.
        if "language" not in row.columns and not self._would_hide_shipped(row, urn, own):
            self._assumed.add(own)
            return own
        row.fault("language", "The language is missing. Fill it in, or give --lang.")
        return None

    def _would_hide_shipped(self, row: Row, urn: str, language: str) -> bool:
        """A wrong guess must not put a translation in the place of the agency's own words."""
        given = {name for column, name in _IN_A_LANGUAGE.items() if column in row.cells}
        given = {"value_label"} if "value" in row.cells else given
        shipped = element_facts(self._change.before.shipped.element(urn))
        return any(slot[0] in given and language_in(slot) == language for slot in shipped)


def _stated(value: str) -> str | None:
    return {REMOVE: None, HIDE: ""}.get(value, value)


def _identifiers(cell: str) -> list[str]:
    cell = re.sub(r"(?i)\b(doi:|hdl:) +", r"\1", cell)
    return [values.identifier(text) for text in several(cell)]
