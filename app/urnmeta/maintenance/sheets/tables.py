"""Find the tables to import in a spreadsheet file."""

from contextlib import suppress

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.values import language_tag
from urnmeta.maintenance.sheets.columns import COLUMNS, ELEMENTS, RULES
from urnmeta.parsing.tables import Table, read_tables
from urnmeta.parsing.text import usual_code_page


def is_crosswalk(table: Table) -> bool:
    return {"from", "to"} <= set(map(RULES.column_of, table.header.cells))


def find_tables(
    content: bytes, encoding: str | None, language: str | None, warnings: list[str]
) -> list[Table]:
    """The tables of elements or of rules. What was assumed or passed over goes to `warnings`."""
    try:
        found = _read(content, encoding)
    except InvalidInput:
        if encoding or not (page := _code_page(content, language)):
            raise
        warnings.append(f"The file is not Unicode. It was read as {page}, to suit its language.")
        found = _read(content, page)
    tables = []
    for table in found:
        if {"urn", "id"} & set(map(ELEMENTS.column_of, table.header.cells)) or is_crosswalk(table):
            tables.append(table)
        else:
            warnings.append(f"The sheet {table.sheet} has no column urn or id, and was not read.")
    if not tables:
        raise InvalidInput(
            "No header with a column urn or id was found near the top of the file. "
            f"The columns are {', '.join(COLUMNS)}. A crosswalk has the columns from and to."
        )
    return tables


def _read(content: bytes, encoding: str | None) -> list[Table]:
    def is_column(heading: str) -> bool:
        return bool(ELEMENTS.column_of(heading) or RULES.column_of(heading))

    return read_tables(content, is_column, encoding=encoding)


def _code_page(content: bytes, language: str | None) -> str | None:
    """Language tags are ASCII, so they can be read before the rest, and tell how to read it.

    Only the columns to be imported count: a template's original labels are in another language.
    """
    languages = {language} if language else set()
    imported: list[str] = []
    with suppress(InvalidInput):
        for table in _read(content, "latin-1"):
            header = RULES if is_crosswalk(table) else ELEMENTS
            places = header.read(table.header.cells)[0]
            for _, cells in table.rows:
                found = {name: cells[at] for name, at in places.items() if at < len(cells)}
                imported += (text for name, text in found.items() if name in header.columns)
                if found.get("language"):
                    languages.add(language_tag(found["language"]))
        return usual_code_page("\n".join(imported).encode("latin-1", "replace"), languages)
    return None
