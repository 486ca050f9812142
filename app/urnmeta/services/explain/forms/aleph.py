"""Aleph's sequential form: each line has the record's number, a tag, indicators and the field."""

import re
from itertools import groupby

from urnmeta.services.explain.marc.line_fields import BLANKS, limited, read_leader, unpadded
from urnmeta.services.explain.marc.record import MarcField, MarcRecord, subfields_of
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import Source

# The letter for the script is left out where Alma writes the form.
_LINE = re.compile(r"(\d{7,20}) ([0-9A-Z]\w\w)(..)(?: [A-Z](?: |$)| |$)(.*)")
_LEADER = "LDR"


def sureness(source: Source) -> Sure:
    lines = source.first_lines
    fields = [found for line in lines if (found := _LINE.match(line))]
    telling = any(field[2] in (_LEADER, "FMT") or field[4].startswith("$$") for field in fields)
    return Sure.CERTAIN if telling and len(fields) * 2 >= len(lines) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    def is_field(number: int, line: str) -> re.Match[str] | None:
        found = _LINE.match(line.replace("\xa0", " "))
        if line.strip() and not found:
            reading.tally.warn(f"Line {number} is not a field and was passed over: {line[:40]!r}.")
        return found

    fields = filter(None, (is_field(*numbered) for numbered in enumerate(source.lines(), 1)))
    for _, group in groupby(fields, key=lambda found: found[1]):
        lines = list(limited(group, lambda found: found.end()))
        leader = next((line[4] for line in lines if line[2] == _LEADER), "")
        # Some libraries write a hyphen for a blank, and then the leader shows it.
        blanks = BLANKS | {ord("-"): ord(" ")} if "-" in leader else BLANKS
        own = [_field(line[2], line[3], line[4], blanks) for line in lines if line[2] != _LEADER]
        reading.add_marc(MarcRecord(read_leader(leader.translate(blanks)) or None, own))
    return "Aleph's sequential form"


def _field(tag: str, indicators: str, text: str, blanks: dict[int, int]) -> MarcField:
    if "$$" not in text and not (tag.isdigit() and tag >= "010"):
        data = unpadded(tag, text)
        return tag, (), (), data.translate(blanks) if tag in ("006", "007", "008") else data
    # An item's line, such as Z30-1, has the rest of its name where indicators would be.
    return tag, "" if indicators[0] == "-" else indicators, subfields_of(text, "$$"), None
