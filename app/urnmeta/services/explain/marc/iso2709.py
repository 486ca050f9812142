"""MARC in its exchange form, ISO 2709."""

import re
from collections.abc import Callable, Iterable, Iterator

from pymarc import marc8_to_unicode

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.marc.content import MarcContent
from urnmeta.services.explain.marc.record import LONGEST_RECORD, MarcField, MarcRecord
from urnmeta.services.explain.source import ENCODING_HINT
from urnmeta.services.explain.tally import Tally

_END_OF_RECORD = b"\x1d"
_PADDING = b"\r\n\t\x00\x1a\xef\xbb\xbf"
_DIRECTORY_END = re.compile(rb"[0-9A-Za-z]{3}\d{9}\x1e")
_LEADER = re.compile(rb"(?=(\d{5})[a-z ]{2}.{5}\d{5}.{7}\w{3}\d{9})")
_ENTRY = re.compile(r"(...)([0-9]{4})([0-9]{5})")
_SUBFIELDS = re.compile("\x1f([^\x1f])([^\x1f]*)")


def is_iso2709(head: bytes) -> bool:
    return b"\x1e" in head and _DIRECTORY_END.search(head) is not None


def read_iso2709(
    blocks: Iterable[bytes], content: MarcContent, tally: Tally, encoding: str | None
) -> None:
    for data in _frames(blocks):
        try:
            record = _parse(data, content.format or "marc", tally, encoding)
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
        rest = rest[:LONGEST_RECORD]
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


def _parse(data: bytes, code: str, tally: Tally, encoding: str | None) -> MarcRecord:
    bodies = _bodies(data)
    plain = data.isascii()
    decode = _latin1 if plain and b"\x1b" not in data else _decoder(data, code, tally, encoding)
    if decode is _marc8:  # It is slow, and most values are never looked at.
        fields = [_field(tag, body[:-1]) for tag, body in bodies]
        return MarcRecord(data[:24].decode(), fields, lambda text: _marc8(text.encode("latin-1")))
    fields = [_field(tag, decode(body[:-1].encode("latin-1"))) for tag, body in bodies]
    return MarcRecord(data[:24].decode(), fields)


def _bodies(data: bytes) -> list[tuple[str, str]]:
    """Each field's tag and content. pymarc would trust a wrong directory without a word."""
    length, base = data[:5], data[12:17]
    if not (length.isdigit() and base.isdigit() and data[: max(24, int(base))].isascii()):
        raise InvalidInput("it does not begin with a leader and a directory.")
    if int(length) > len(data):
        raise InvalidInput(f"it is cut short: {len(data):,} bytes of {int(length):,}.")
    text, first = _latin1(data), int(base)
    entries = _ENTRY.findall(text, 24, first - 1)
    bodies = [
        (tag, text[(at := first + int(start)) : at + int(size)]) for tag, size, start in entries
    ]
    if len(entries) * 12 != first - 25 or {body[-1:] for _, body in bodies} != {"\x1e"}:
        raise InvalidInput("its directory does not match its fields. Was it edited or re-encoded?")
    return bodies


def _field(tag: str, body: str) -> MarcField:
    # In danMARC2 the tags below 010 have indicators and subfields like any other.
    if tag < "010" and tag.isdigit() and "\x1f" not in body[:3]:
        return tag, (), (), body
    indicators = body.partition("\x1f")[0]
    if not indicators.isascii():
        raise InvalidInput("its indicators or directory hold stray bytes.")
    return tag, indicators[:2].ljust(2), _SUBFIELDS.findall(body), None


def _decoder(data: bytes, code: str, tally: Tally, encoding: str | None) -> Callable[[bytes], str]:
    if encoding:
        return lambda value: value.decode(encoding, "replace")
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
    tally.warn(
        "Text that is not UTF-8 was read as Latin-1, so accented letters may be wrong. "
        + ENCODING_HINT
    )
    return _latin1


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _latin1(value: bytes) -> str:
    return value.decode("latin-1")


def _utf8(value: bytes) -> str:
    return value.decode(errors="replace")


def _marc8(value: bytes) -> str:
    try:
        return marc8_to_unicode(value, hide_utf8_warnings=True)
    except UnicodeDecodeError:
        return value.decode("ascii", "replace")
