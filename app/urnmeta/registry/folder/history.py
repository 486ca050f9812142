"""The record of a folder's changes: a file for each, so that git merges them by itself."""

import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple, Self

from urnmeta.errors import InvalidData
from urnmeta.registry.folder.contents import Contents, Move
from urnmeta.registry.folder.facts import Slot
from urnmeta.registry.folder.state import HISTORY, LAYERS, PENDING, RECORD_SUFFIX
from urnmeta.registry.folder.tsv import fault, read_rows, write_rows

EFFECTS = ("added", "changed", "withdrawn", "removed")
_COLUMNS = ("line", "subject", "property", "key", "value")
_TIME = "%Y%m%dT%H%M%S.%fZ"
_NAME = re.compile(rf"(\d{{8}}T\d{{6}}\.\d{{6}}Z)-[0-9a-f]{{8}}{re.escape(RECORD_SUFFIX)}")
_MOVES, _DEAD, _CROSSWALKS = "moves", "dead", "crosswalks"


class Statement(NamedTuple):
    """A place for one value: a fact in a layer, a moved or dead link, or a whole crosswalk."""

    part: str
    subject: str
    slot: Slot = ("", "")

    def value_in(self, contents: Contents) -> str | None:
        if self.part == _MOVES:
            return "" if Move(self.subject, self.slot[1]) in contents.moves else None
        if self.part == _DEAD:
            return "" if self.subject in contents.dead else None
        if self.part == _CROSSWALKS:
            content = contents.crosswalks.get(self.subject)
            # git may have given the file other line ends.
            return content.decode("utf-8-sig").replace("\r\n", "\n") if content else None
        return contents.layers[self.part].get(self.subject, {}).get(self.slot)

    def put(self, contents: Contents, value: str | None) -> None:
        """Give it this value, or with None take it out. Of a move, only the last is taken out."""
        if self.part == _MOVES:
            move = Move(self.subject, self.slot[1])
            del contents.moves[len(contents.moves) - 1 - contents.moves[::-1].index(move)]
        elif self.part == _DEAD:
            (contents.dead.discard if value is None else contents.dead.add)(self.subject)
        elif self.part == _CROSSWALKS and value is None:
            del contents.crosswalks[self.subject]
        elif self.part == _CROSSWALKS and value is not None:
            contents.crosswalks[self.subject] = value.encode()
        else:
            subjects = contents.layers[self.part]
            facts = {s: v for s, v in subjects.pop(self.subject, {}).items() if s != self.slot}
            if facts := facts if value is None else facts | {self.slot: value}:
                subjects[self.subject] = facts


@dataclass
class Record:
    """One change. `undoes` names the record of the change that it took back.

    `effects` tells people what became of each subject: one of `EFFECTS`, and the particulars.
    `old` and `new` hold the statements that differ, as they were before and after.
    """

    command: str = ""
    undoes: str = ""
    effects: dict[str, tuple[str, str]] = field(default_factory=dict)
    old: dict[Statement, str] = field(default_factory=dict)
    new: dict[Statement, str] = field(default_factory=dict)

    @classmethod
    def between(cls, before: Contents, after: Contents) -> Self:
        record = cls()
        for statement in _differing(before, after):
            for values, contents in ((record.old, before), (record.new, after)):
                if (value := statement.value_in(contents)) is not None:
                    values[statement] = value
        for move in after.moves[len(before.moves) :]:
            record.new[Statement(_MOVES, move.old, ("", move.new))] = ""
        return record

    @classmethod
    def parse(cls, name: str, content: bytes) -> Self:
        record, name = cls(), f"{HISTORY}/{name}"
        for number, (line, subject, property, key, value) in read_rows(name, content, _COLUMNS):
            if line in ("command", "undoes"):
                setattr(record, line, subject)
            elif line in EFFECTS:
                record.effects[subject] = (line, value)
            elif line[1:] in (*LAYERS, _MOVES, _DEAD, _CROSSWALKS) and line[0] in "-+":
                values = record.old if line[0] == "-" else record.new
                values[Statement(line[1:], subject, (property, key))] = value
            else:
                raise fault(name, number, f"{line!r} begins no line of a change's record")
        return record

    def render(self) -> bytes:
        return write_rows(_COLUMNS, self._rows())

    def _rows(self) -> Iterator[Sequence[str]]:
        yield "command", self.command
        if self.undoes:
            yield "undoes", self.undoes
        for subject, (effect, particulars) in self.effects.items():
            yield effect, subject, "", "", particulars
        for sign, values in (("-", self.old), ("+", self.new)):
            for (part, subject, slot), value in values.items():
                yield sign + part, subject, *slot, value


def read_history(folder: Path) -> Iterator[tuple[str, Record]]:
    """Each record with its file's name, the newest first. It takes no lock."""
    for name in sorted(_names(folder), reverse=True):
        for place in _places(folder):
            with suppress(FileNotFoundError):
                yield name, Record.parse(name, (place / name).read_bytes())
                break


def name_for(folder: Path, content: bytes) -> str:
    """The name of the next record. It sorts last even if the clock has been put back."""
    time = datetime.now(UTC)
    if names := _names(folder):
        time = max(time, time_of(max(names)) + timedelta(microseconds=1))
    return f"{time:{_TIME}}-{zlib.crc32(content):08x}{RECORD_SUFFIX}"


def last_change(folder: Path) -> datetime | None:
    return time_of(max(names)) if (names := _names(folder)) else None


def time_of(name: str) -> datetime:
    try:
        return datetime.strptime(name.partition("-")[0], _TIME).replace(tzinfo=UTC)
    except ValueError:
        raise InvalidData(f"The name of {HISTORY}/{name} does not begin with a time.") from None


def _places(folder: Path) -> tuple[Path, ...]:
    """In the order that a record travels. The first release, tidying up, leaves one half way."""
    return folder / PENDING, folder, folder / HISTORY


def _names(folder: Path) -> set[str]:
    names: set[str] = set()
    for place in _places(folder):
        with suppress(FileNotFoundError):
            names.update(path.name for path in place.iterdir() if _NAME.fullmatch(path.name))
    return names


def _differing(before: Contents, after: Contents) -> Iterator[Statement]:
    for layer in LAYERS:
        for subject in sorted(before.layers[layer] | after.layers[layer]):
            old, new = (each.layers[layer].get(subject, {}) for each in (before, after))
            if old is not new:
                slots = sorted(slot for slot in old | new if old.get(slot) != new.get(slot))
                yield from (Statement(layer, subject, slot) for slot in slots)
    yield from (Statement(_DEAD, url) for url in sorted(before.dead ^ after.dead))
    for id in sorted(before.crosswalks | after.crosswalks):
        if before.crosswalks.get(id) != after.crosswalks.get(id):
            yield Statement(_CROSSWALKS, id)
