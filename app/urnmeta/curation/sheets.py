"""Find the tables to import in a spreadsheet file."""

from contextlib import suppress

from urnmeta.curation.columns import COLUMNS, column_of, read_header
from urnmeta.curation.values import language_tag
from urnmeta.errors import InvalidInput
from urnmeta.reading.tables import Table, read_tables
from urnmeta.reading.text import usual_code_page


def find_tables(
    content: bytes, encoding: str | None, language: str | None, warnings: list[str]
) -> list[Table]:
    """The tables that name elements. Whatever was assumed or passed over goes to `warnings`."""
    try:
        found = _read(content, encoding)
    except InvalidInput:
        if encoding or not (page := _code_page(content, language)):
            raise
        warnings.append(f"The file is not Unicode. It was read as {page}, to suit its language.")
        found = _read(content, page)
    tables = []
    for table in found:
        if {"urn", "id"}.intersection(map(column_of, table.header.cells)):
            tables.append(table)
        else:
            warnings.append(f"The sheet {table.sheet} has no column urn or id, and was not read.")
    if not tables:
        raise InvalidInput(
            "No header with a column urn or id was found near the top of the file. "
            f"The columns are {', '.join(COLUMNS)}."
        )
    return tables


def _read(content: bytes, encoding: str | None) -> list[Table]:
    return read_tables(content, lambda heading: bool(column_of(heading)), encoding=encoding)


def _code_page(content: bytes, language: str | None) -> str | None:
    """Language tags are ASCII, so they can be read before the rest, and tell how to read it."""
    languages = {language} if language else set()
    with suppress(InvalidInput):
        for table in _read(content, "latin-1"):
            if (place := read_header(table.header.cells)[0].get("language")) is not None:
                cells = {"".join(row.cells[place : place + 1]) for row in table.rows}
                languages.update(language_tag(cell) for cell in cells if cell)
        return usual_code_page(content, languages)
    return None
