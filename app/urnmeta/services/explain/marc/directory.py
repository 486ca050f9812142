"""Finding the fields of a record in ISO 2709, also where its directory is wrong."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import TypeAlias

from urnmeta.errors import InvalidInput

# Is told of each fault that reading got past.
Mend: TypeAlias = Callable[[str], None]

_ENTRY = re.compile(r"(...)(....)(.....)")
# Some programs let the length of a long record push the rest of the leader along.
_LONG_LENGTH = re.compile(rb"\d{1,2}(?=\d{5}[a-z]{2})")
_DIRECTORY = re.compile(r".{24}\w{3}\d{9}")
_BY_TERMINATORS = "so its fields were read by their terminators."


def split_record(data: bytes, mend: Mend) -> tuple[str, Sequence[str], list[bytes]]:
    """The leader, and each field's tag and content. `data` lacks the record's terminator."""
    head, *bodies = data.split(b"\x1e")
    if b"\n" in head:
        mend("line breaks were put into it, and were left out.")
        head, *bodies = re.sub(rb"[\r\n]", b"", data).split(b"\x1e")
    if not head[5:6].isalpha() and (extra := _LONG_LENGTH.match(head)):
        head = head[extra.end() :]
    text = head.decode("latin-1")
    if not (head.isascii() and _DIRECTORY.match(text)):
        raise InvalidInput("it does not begin with a leader and a directory.")
    leader, directory = text[:24], text[24:]
    parts = _cutter(len(directory) // 12)(directory)
    listed, sizes, starts = parts[::3], parts[1::3], parts[2::3]
    # Nothing follows the last terminator, unless the record is cut short or lacks that one.
    last = bodies.pop() if bodies else b""
    stated = int(leader[:5]) if leader[:5].isdigit() else 0
    if last.strip():
        if len(bodies) + 1 != len(listed) or stated > len(data) + 2:
            raise _unreadable(stated, len(data))
        bodies.append(last)
    # Without a look at the places, fields of one length could have changed theirs.
    in_order = sizes == tuple(map(_size, map(len, bodies))) and list(starts) == sorted(starts)
    if in_order and len(directory) % 12 == 0:
        if stated != len(data) + 1:
            mend(f"the length in its leader is wrong, {_BY_TERMINATORS}")
        return leader, listed, bodies
    if found := _by_directory(directory, data[len(head) + 1 :]):
        return leader, listed, found
    if not (tags := _tags_in_order(directory, bodies)):
        raise _unreadable(stated, len(data))
    mend(f"its directory does not match its fields, {_BY_TERMINATORS}")
    return leader, tags, bodies


@lru_cache(maxsize=64)
def _cutter(entries: int) -> Callable[[str], tuple[str, ...]]:
    """Gives each entry's tag, length and place, in half the time that a pattern takes."""
    edges = [at + offset for at in range(0, entries * 12, 12) for offset in (0, 3, 7)]
    return itemgetter(*map(slice, edges, [*edges[1:], entries * 12]))


@lru_cache(maxsize=4096)
def _size(length: int) -> str:
    return f"{length + 1:04}"


def _by_directory(directory: str, area: bytes) -> list[bytes]:
    """The fields, if each entry spans exactly one. They may be stored in any order."""
    bodies = []
    for _, size, start in _ENTRY.findall(directory) if len(directory) % 12 == 0 else ():
        if not (size + start).isdigit():
            return []
        at, end = int(start), int(start) + int(size) - 1
        if area.find(b"\x1e", at) != end or (at and area[at - 1] != 0x1E):
            return []
        bodies.append(area[at:end])
    return bodies


def _tags_in_order(directory: str, bodies: list[bytes]) -> list[str]:
    """The tags in the order of the stored fields; none unless there is one for each."""
    if len(directory) == 12 * len(bodies):
        listed = _ENTRY.findall(directory)

        def misfit(entries: list[tuple[str, str, str]]) -> int:
            pairs = zip(entries, bodies, strict=True)
            return sum(abs(int(e[1]) - 1 - len(body)) for e, body in pairs if e[1].isdigit())

        # The stated places may be wrong or have overflowed, so the lengths choose the order.
        by_place = sorted(listed, key=lambda entry: entry[2])
        places = {entry[2] for entry in listed}
        overflowed = sum(map(len, bodies)) + len(bodies) > 99_999 or len(places) < len(listed)
        return [tag for tag, _, _ in (listed if overflowed else min(by_place, listed, key=misfit))]
    # A length over 9,999 or a place over 99,999 may have been written in full.
    tags, at, place = [], 0, 0
    for body in bodies:
        tags.append(directory[at : at + 3])
        at += 3 + len(f"{len(body) + 1:04}{place:05}")
        place += len(body) + 1
    return tags if at == len(directory) else []


def _unreadable(stated: int, length: int) -> InvalidInput:
    if stated > length + 1:
        return InvalidInput(f"it is cut short: {length:,} bytes of {stated:,}.")
    return InvalidInput("its directory does not list the fields that it has. Was it edited?")
