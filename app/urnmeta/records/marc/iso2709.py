"""MARC in its exchange form, ISO 2709."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from pymarc import Record, marc8_to_unicode
from pymarc.exceptions import PymarcException

from urnmeta.errors import InvalidInput
from urnmeta.records.marc.content import MarcContent
from urnmeta.records.marc.record import MarcField, MarcRecord
from urnmeta.records.tally import Tally

# Without a handler, pymarc's remarks on odd fields would put records into a server's log.
logging.getLogger("pymarc").addHandler(logging.NullHandler())

_END_OF_RECORD, _END_OF_FIELD, _SUBFIELD = b"\x1d", b"\x1e", b"\x1f"
_PADDING = b"\r\n\t\x00\x1a\xef\xbb\xbf"
# The format's own limit is 99,999 bytes.
_LONGEST = 2**20
_DIRECTORY_END = re.compile(rb"[0-9A-Za-z]{3}\d{9}\x1e")
_LEADER = re.compile(rb"(?=(\d{5})[a-z ]{2}.{5}\d{5}.{7}\w{3}\d{9})")
_ENTRY = re.compile(rb"...(....)(.....)", re.DOTALL)
# pymarc would turn danMARC2's subfield å into a, so such codes pass through it in disguise.
_WIDE_CODE = re.compile(rb"\x1f[\x80-\xff]")
_WIDE, _DISGUISES = b"\xc3\xe5\xe6\xf8\xc5\xc6\xd8", b"\1\2\3\4\5\6\7"


def is_iso2709(head: bytes) -> bool:
    return _END_OF_FIELD in head and _DIRECTORY_END.search(head) is not None


def read_iso2709(blocks: Iterable[bytes], content: MarcContent, tally: Tally) -> None:
    for data in _frames(blocks):
        try:
            record = _parse(data, content.format or "marc", tally)
        except InvalidInput as error:
            tally.break_record(str(error))
        else:
            content.add(record, tally.tree if tally.showing else None)
            tally.end_record()


def _frames(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut at terminators and not by length, as pymarc does: one wrong length would lose all."""
    rest = b""
    for block in blocks:
        *whole, rest = (rest + block).split(_END_OF_RECORD)
        rest = rest[:_LONGEST]
        for data in whole:
            if data.strip(_PADDING + b" "):
                yield from _apart(data.lstrip(_PADDING) + _END_OF_RECORD)
    if rest.strip(_PADDING + b" "):
        yield rest.lstrip(_PADDING)


def _apart(data: bytes) -> Iterator[bytes]:
    """A record that was cut short has lost its terminator, and runs into the next."""
    if data[:5] != b"%05d" % len(data):
        for leader in _LEADER.finditer(data, 1):
            if int(leader[1]) == len(data) - leader.start():
                if data[: leader.start()].strip():
                    yield data[: leader.start()]
                yield data[leader.start() :]
                return
    yield data


def _parse(data: bytes, code: str, tally: Tally) -> MarcRecord:
    _check_structure(data)
    plain = data.isascii()
    wide = not plain and _WIDE_CODE.search(data) is not None
    try:
        parsed = Record(_WIDE_CODE.sub(_disguise, data) if wide else data, to_unicode=False)
    except (PymarcException, ValueError):
        raise InvalidInput("its leader, directory or indicators hold stray bytes.") from None
    decode = _ascii if plain and b"\x1b" not in data else _decoder(data, code, tally)
    raw: list[Any] = parsed.fields
    fields: list[MarcField] = [
        _control_field(field.tag, field.data, decode)
        if field.control_field
        else (field.tag, field.indicators, field.subfields, None)
        for field in raw
    ]
    if wide:
        fields = [_undisguised(field, decode) for field in fields]
    return MarcRecord(data[:24].decode(), fields, str if wide else decode)


def _check_structure(data: bytes) -> None:
    """pymarc trusts the directory, and a wrong one would give wrong fields without a word."""
    length, base = data[:5], data[12:17]
    if not (length.isdigit() and base.isdigit()):
        raise InvalidInput("it does not begin with a leader.")
    if int(length) > len(data):
        raise InvalidInput(f"it is cut short: {len(data):,} bytes of {int(length):,}.")
    last = int(base) - 1
    try:
        entries = _ENTRY.findall(data, 24, last)
        ends = {data[last + int(size) + int(offset)] for size, offset in entries}
    except (ValueError, IndexError):
        ends = set()
    if ends != set(_END_OF_FIELD):
        raise InvalidInput("its directory does not match its fields. Was it edited or re-encoded?")


def _decoder(data: bytes, code: str, tally: Tally) -> Callable[[bytes], str]:
    says_utf8 = data[9:10] == b"a"
    if not data.isascii() and _is_utf8(data):
        if code == "marc" and not says_utf8:
            tally.note("Records whose leader says MARC-8 but which are in UTF-8 were read so.")
        return _utf8
    if says_utf8:
        if not data.isascii():
            tally.warn(f"Record {tally.number}: its leader says UTF-8, but some bytes are not.")
        return _utf8
    if code == "marc":
        return _marc8
    tally.warn("Text that is not UTF-8 was read as Latin-1, so accented letters may be wrong.")
    return _ascii


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _ascii(value: bytes) -> str:
    return value.decode("latin-1")


def _utf8(value: bytes) -> str:
    return value.decode(errors="replace")


def _marc8(value: bytes) -> str:
    try:
        return marc8_to_unicode(value, hide_utf8_warnings=True)
    except UnicodeDecodeError:
        return value.decode("ascii", "replace")


def _control_field(tag: str, data: bytes, decode: Callable[[bytes], str]) -> MarcField:
    if _SUBFIELD not in data[:3]:
        return tag, (), (), data.decode() if data.isascii() else decode(data)
    # In danMARC2 these tags have indicators and subfields like any other.
    indicators, *parts = data.split(_SUBFIELD)
    return tag, _ascii(indicators), [(_ascii(part[:1]), part[1:]) for part in parts if part], None


def _disguise(match: re.Match[bytes]) -> bytes:
    place = _WIDE.find(match[0][1:])
    return _SUBFIELD + (_DISGUISES[place : place + 1] if place >= 0 else b"?")


def _undisguised(field: MarcField, decode: Callable[[bytes], str]) -> MarcField:
    tag, indicators, subfields, data = field
    restore = bytes.maketrans(_DISGUISES, _WIDE)
    texts = (decode(code.encode("latin-1").translate(restore) + value) for code, value in subfields)
    return tag, indicators, [(text[:1], text[1:]) for text in texts], data
