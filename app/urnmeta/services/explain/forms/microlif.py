"""MicroLIF, in which ^ ends a field, _ begins a subfield and ` ends a record."""

import re
from collections.abc import Iterable, Iterator

from urnmeta.services.explain.marc.line_fields import limited, read_leader
from urnmeta.services.explain.marc.record import MarcField, MarcRecord, subfields_of
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import Source

_FIELD = re.compile(r"\d{3}[\d ]{2}_\w.*\^`?\s*$")
# Where a field follows another with no line end between them.
_RUN_ON = re.compile(r"(?<=\^`)(?=LDR|\d{3})|(?<=\^)(?=LDR|00\d|\d{3}[\d ]{2}_\w)")


def sureness(source: Source) -> Sure:
    fields = (part for line in source.first_lines for part in _RUN_ON.split(line))
    return Sure.CERTAIN if any(map(_FIELD.match, fields)) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    lines = (part for line in source.lines() for part in _RUN_ON.split(line))
    for texts in iter(lambda: list(limited(_field_texts(lines), len)), []):
        leader = next((text[3:] for text in texts if text.startswith("LDR")), "")
        # HDR heads the file and is no part of the first record.
        if fields := [_field(text) for text in texts if not text.startswith(("LDR", "HDR"))]:
            reading.add_marc(MarcRecord(read_leader(leader) or None, fields))
    return "MicroLIF"


def _field_texts(lines: Iterable[str]) -> Iterator[str]:
    """Those of one record. A field may run over several lines."""
    held: list[str] = []
    for line in limited(lines, len):
        text = line.rstrip(" \t\x1a") if line.rstrip().endswith(("^", "`", "\x1a")) else line
        held.append(text.removesuffix("`").removesuffix("^"))
        if text.endswith(("^", "`")):
            yield from filter(None, ["".join(held)])
            held.clear()
        if text.endswith("`"):
            return
    yield from filter(str.strip, ["".join(held)])


def _field(text: str) -> MarcField:
    if text[:3] < "010" and text[3:6] != "00_":
        return text[:3], (), (), text[3:]
    return text[:3], text[3:5], subfields_of(text[5:], "_"), None
