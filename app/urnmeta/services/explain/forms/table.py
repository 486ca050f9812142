"""A table as text. It is what is left when a file has no other form."""

import csv
import re
from collections import Counter, deque
from contextlib import suppress

from urnmeta.parsing.tables import SEPARATORS, read_text_table
from urnmeta.services.explain.forms import foreign
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import ENCODING_HINT, Source
from urnmeta.services.explain.table.headings import Headings, count_tables

_TOP = 2**17


def sureness(source: Source) -> Sure:
    return Sure.NO if source.head_text.count("\0", 0, 1000) > 20 else Sure.MAYBE


def read(source: Source, reading: Reading) -> str:
    tally, top = reading.tally, source.head_text[:_TOP]
    if source.encoding is None:
        source.encoding = "latin-1"
        tally.warn(
            f"The file is not UTF-8. It was read as Latin-1, so letters may be wrong. "
            f"{ENCODING_HINT}"
        )
    headings, faults = Headings(tally.glossary), deque[str]()
    tables = read_text_table(source.lines("\n"), headings.is_known, faults.append)
    if not any(headings.entries(table.header.cells) for table in tables) and not _has_columns(top):
        return foreign.read(source, reading)
    return count_tables(tables, headings, faults, tally)


def _has_columns(top: str) -> bool:
    """Whether most of the first lines have the same number of cells, and more than one."""
    lines = [line for line in re.split("[\r\n]+", top, maxsplit=30)[:30] if line.strip()]
    for separator in SEPARATORS if not top.lstrip().startswith(("{", "[")) else ():
        with suppress(csv.Error):
            widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator))
            [(width, rows)] = widths.most_common(1) or [(0, 0)]
            if width > 1 and rows > 1 and rows * 2 > widths.total():
                return True
    return False
