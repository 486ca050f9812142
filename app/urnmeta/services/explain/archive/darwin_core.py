"""A Darwin Core Archive: tables whose columns are named by the descriptor, meta.xml."""

import posixpath
import re
from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from urnmeta.errors import InvalidInput
from urnmeta.parsing.tables import Row, read_rows
from urnmeta.parsing.xml import read_xml
from urnmeta.services.explain.archive.folder import Member
from urnmeta.services.explain.archive.zipped import Zipped
from urnmeta.services.explain.explanation import Status
from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.reading import Reading
from urnmeta.services.explain.source import code_page
from urnmeta.services.explain.table.rows import count_rows, with_faults
from urnmeta.services.explain.tally import refuse_too_many


class _Table(NamedTuple):
    """The core or an extension: its attributes, its files, and the attributes of its columns."""

    is_core: bool
    attributes: dict[str, str]
    locations: list[str]
    columns: list[dict[str, str]]


def claim(zipped: Zipped, reading: Reading) -> Iterator[Member]:
    for name in zipped.called("meta.xml"):
        descriptor = _Descriptor()
        try:
            with zipped.open(name, reading) as stream:
                read_xml([reading.source(stream).whole_text("A descriptor")], descriptor)
        except InvalidInput:
            continue  # It is read again as a file of its own, and its fault is told then.
        folder = posixpath.dirname(name)
        files = [
            (posixpath.normpath(posixpath.join(folder, location.strip())), table)
            for table in sorted(descriptor.tables, key=lambda table: not table.is_core)
            for location in table.locations
        ]
        for path, _ in files:
            if path not in zipped:
                reading.tally.warn(f"{name} names {path[:200]}, which is not in the archive.")
            elif path in zipped.unread:
                zipped.unread.pop(name, None)
        for path, table in files:
            if path in zipped.unread:
                del zipped.unread[path]
                yield Member(path, partial(_read_table, zipped, path, table))


class _Descriptor:
    """A handler for `read_xml`."""

    def __init__(self) -> None:
        self.tables: list[_Table] = []
        self._in_location = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        local = name.rpartition(":")[2]
        if local in ("core", "extension"):
            self.tables.append(_Table(local == "core", attributes, [], []))
        elif self.tables and local == "location":
            self.tables[-1].locations.append("")
            self._in_location = True
        elif self.tables and local in ("field", "id", "coreid"):
            self.tables[-1].columns.append({"key": local} | attributes)
            refuse_too_many(len(self.tables[-1].columns))

    def end(self, name: str) -> None:
        self._in_location = False

    def text(self, text: str) -> None:
        if self._in_location and self.tables[-1].locations:
            self.tables[-1].locations[-1] += text

    def warn(self, text: str) -> None:
        """Entities have no place in a descriptor."""

    def fault(self, reason: str) -> None:
        raise InvalidInput(reason)


def _read_table(zipped: Zipped, path: str, table: _Table, reading: Reading) -> str:
    """The core's rows are the records. An extension's only add to the counts."""
    tally, said = reading.tally, table.attributes.get
    separator = said("fieldsTerminatedBy", ",").replace("\\t", "\t")
    quote = said("fieldsEnclosedBy", '"')
    if len(separator) != 1 or len(quote) > 1 or separator in ("\r", "\n", quote):
        raise InvalidInput(f"meta.xml gives it the separator {separator[:9]!r}, or a wrong quote.")
    entries = [_entry(column, reading) for column in table.columns]
    places = [(_number(each.get("index"), None), each.get("default", "")) for each in table.columns]
    encoding = code_page(said("encoding", ""))
    faults: deque[str] = deque()
    with zipped.open(path, reading) as stream:
        lines = reading.source(stream, None if encoding == "utf-8" else encoding).lines("\n")
        skipped = _number(said("ignoreHeaderLines"), 0) or 0
        rows = read_rows(islice(lines, skipped, None), separator, quote, faults.append, skipped + 1)
        sound = with_faults(rows, skipped, faults, tally)
        picked = (_pick(row, places) for row in sound)
        count_rows(picked, entries, tally, are_records=table.is_core)
    if not table.is_core:
        tally.note("The rows of extensions are counted with the elements, and not as records.")
    return "a Darwin Core Archive"


def _entry(column: dict[str, str], reading: Reading) -> Entry:
    if not (term := column.get("term", "").strip()):
        return Entry(column["key"], None, Status.WRAPPER)
    urn = reading.tally.glossary.names.by_iri(term)
    return Entry(re.split("[/#]", term)[-1] if urn else term, urn)


def _number(text: str | None, default: int | None) -> int | None:
    if text and not re.fullmatch(r"\s*[0-9]{1,9}\s*", text):
        raise InvalidInput(f"meta.xml has {text[:20]!r} where a number belongs.")
    return int(text) if text else default


def _pick(row: Row, places: list[tuple[int | None, str]]) -> list[str]:
    """A column's default fills its empty cells, and a column with no place has nothing else."""
    cells = row.cells
    return [
        (cells[place] if place is not None and place < len(cells) else "") or default
        for place, default in places
    ]
