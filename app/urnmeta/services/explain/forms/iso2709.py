"""MARC in its exchange form, ISO 2709."""

import re
from collections.abc import Iterable, Iterator

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.marc.directory import Mend, split_record
from urnmeta.services.explain.marc.record import LONGEST_RECORD, NO_CODE, MarcField, MarcRecord
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import Source

_END_OF_RECORD = b"\x1d"
_PADDING = b"\r\n\t\x00\x1a\xef\xbb\xbf"
_DIRECTORY_END = re.compile(rb"[0-9A-Za-z]{3}\d{9}\x1e")
_LEADER = re.compile(rb"(?=(\d{5}[a-z ][a-z0 ].{5}(\d{5}).{7}(?:\w{3}\d{9}){1,8000}\x1e))")
_SUBFIELDS = re.compile("\x1f([^\x1f])([^\x1f]*)")
_WIDE_INDICATOR = re.compile(rb"\x1e[^\x1e\x1f]?[\x80-\xff][^\x1e\x1f]?(?=\x1f)")
_MISSING_CODE = re.compile(rb"\x1f(?: |(?=[\x00-\x1f]))")


def sureness(source: Source) -> Sure:
    head = source.head
    if b"\x1e" not in head or not _DIRECTORY_END.search(head):
        return Sure.NO
    # MAB2 has no directory, but a field that ends in a long number looks like the end of one.
    return Sure.CERTAIN if _LEADER.search(head, 0, 2**16) else Sure.LIKELY


def read(source: Source, reading: Reading) -> str:
    tally = reading.tally

    def mend(problem: str) -> None:
        tally.warn(f"Record {tally.number}: {problem}", topic=problem)

    for data in _frames(source.blocks()):
        try:
            record = _parse(data, source.named_encoding, mend)
        except InvalidInput as error:
            tally.break_record(str(error))
        else:
            reading.add_marc(record)
    return "ISO 2709"


def _frames(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut at terminators and not by length, as pymarc does: one wrong length would lose all."""
    rest = b""
    for block in blocks:
        *whole, rest = (rest + block).split(_END_OF_RECORD)
        for data in whole:
            if data[:5] == b"%05d" % (len(data) + 1):
                yield data
            elif data.strip(_PADDING + b" "):
                yield from _apart(data.lstrip(_PADDING))
        if len(rest) > LONGEST_RECORD:
            *parts, rest = _apart(rest)
            yield from parts
            rest = rest[:LONGEST_RECORD]
    if rest.strip(_PADDING + b" "):
        yield from _apart(rest.lstrip(_PADDING))


def _apart(data: bytes) -> Iterator[bytes]:
    """A record that has lost its terminator runs into the next."""
    start = 0
    if data[:5] != b"%05d" % (len(data) + 1):
        for leader in _LEADER.finditer(data, 3):
            if int(leader[2]) == len(leader[1]):  # Its fields begin where it says.
                yield from filter(bytes.strip, [data[start : leader.start()]])
                start = leader.start()
    yield data[start:]


def _parse(data: bytes, encoding: str | None, mend: Mend) -> MarcRecord:
    leader, tags, bodies = split_record(data, mend)
    if not data.isascii() and _WIDE_INDICATOR.search(data):
        mend("an indicator is a stray byte, shown as ?.")
        bodies = [_with_plain_indicators(body) for body in bodies]
    content, raw = b"\x1e".join(bodies), b""
    if _MISSING_CODE.search(data):
        mend(f"a subfield has no code, and is shown as ${NO_CODE}.")
        content = _MISSING_CODE.sub(b"\x1f" + NO_CODE.encode(), content)
    try:
        text = content.decode(encoding, "replace") if encoding else content.decode()
    except UnicodeDecodeError:
        text, raw = content.decode("latin-1"), content
    if not encoding and b"\x1b" in content and content.isascii():
        raw = content
    texts = text.split("\x1e")
    if len(texts) != len(tags):  # A code page of two bytes can swallow a terminator.
        texts = [body.decode(encoding or "latin-1", "replace") for body in bodies]
    width = 3 if leader[10] == "3" else 2
    fields = [
        (tag, body[:width], _SUBFIELDS.findall(body), None)
        if body.find("\x1f") == width
        else _other_field(tag, body, mend)
        for tag, body in zip(tags, texts, strict=True)
    ]
    unicode = not (raw or encoding or content.isascii())
    return MarcRecord(leader, fields, raw=raw, is_utf8=unicode)


def _with_plain_indicators(body: bytes) -> bytes:
    found = _WIDE_INDICATOR.match(b"\x1e" + body)
    end = found.end() - 1 if found else 0
    return body[:end].decode(errors="replace").encode("ascii", "replace") + body[end:]


def _other_field(tag: str, body: str, mend: Mend) -> MarcField:
    """A control field, or a data field that does not begin as the leader says."""
    # In danMARC2 the tags below 010 have indicators and subfields like any other.
    if (tag < "010" and "\x1f" not in body[:4]) or not (tag.isdigit() or "\x1f" in body):
        return tag, (), (), body
    opening, subfields = body.partition("\x1f")[0], _SUBFIELDS.findall(body)
    if len(opening) > 3 or (len(opening) == 3 and not subfields):
        mend(f"text in {tag} has no subfield code, and is shown under ${NO_CODE}.")
        return tag, opening[:2], [(NO_CODE, opening[2:]), *subfields], None
    if len(opening) != 2 and opening != "000":
        # Which of them is missing or stray cannot be told.
        mend(f"{tag} has {len(opening)} indicators, so they were left out.")
        opening = ""
    return tag, opening, subfields, None
