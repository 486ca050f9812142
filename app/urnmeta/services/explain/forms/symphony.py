"""The flat form of SirsiDynix Symphony: `.245. 10|aTitle`, wrapped over lines."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from urnmeta.services.explain.marc.line_fields import limited, read_leader, unpadded
from urnmeta.services.explain.marc.record import NOT_GIVEN, MarcField, MarcRecord, subfields_of
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import Source

_BOUNDARY = "*** DOCUMENT BOUNDARY ***"
_FIELD = re.compile(r"\s*\.(\d{3}|\w{3,4}(?=\. .{0,2}\|))\.(?: |$)(.*)")
_CERTAIN = re.compile(r"\.\d{3}\. .{0,2}\|\w")


def sureness(source: Source) -> Sure:
    # Patrons and orders are exported alike, but with words for tags.
    fields = sum(bool(_CERTAIN.match(line.lstrip())) for line in source.first_lines)
    return Sure.CERTAIN if fields and fields * 5 >= len(source.first_lines) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    for is_boundary, lines in groupby(source.lines(), lambda line: line.strip() == _BOUNDARY):
        fields = [] if is_boundary else list(_fields(limited(lines, len), reading))
        leader = next((data or "" for tag, _, _, data in fields if tag == "000"), "")
        if 0 < len(leader) < 23:
            reading.tally.note("Of the leader, Symphony's 000 gives positions 06 and 07 for sure.")
            leader = (NOT_GIVEN * 6 + leader[:2]).ljust(24, NOT_GIVEN)
        if fields:
            own = [field for field in fields if field[0] != "000"]
            reading.add_marc(MarcRecord(read_leader(leader) or None, own))
    return "Symphony's flat form"


def _fields(lines: Iterable[str], reading: Reading) -> Iterator[MarcField]:
    texts: list[list[str]] = []
    for line in lines:
        if found := _FIELD.match(line := line.replace("\xa0", " ")):
            texts.append([found[1], found[2]])
        elif _CERTAIN.search(line):
            reading.tally.warn(f"A field is out of place and was passed over: {line[:40]!r}.")
        elif texts and line.strip():
            texts[-1].append(line)
    for tag, *pieces in texts:
        # A line may end between a delimiter and its code.
        ended = [piece.rstrip() + " " * (not piece.endswith("|")) for piece in pieces[:-1]]
        text = "".join([*ended, pieces[-1].rstrip() if ended else pieces[-1]])
        if tag < "010" and not text.startswith("00|"):
            yield tag, (), (), unpadded(tag, text.lstrip().removeprefix("|a"))
        else:
            start = found.start() if (found := re.search(r"\|", text[:3])) else 2
            yield tag, text[:start].ljust(2), subfields_of(text[start:], "|"), None
