"""Catmandu's JSON, where a field is an array: tag, two indicators, then codes and values."""

import re
from typing import Any

from urnmeta.services.explain.forms._json_records import is_json, read_json_records, text_of
from urnmeta.services.explain.marc.record import MarcField, MarcRecord
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import Source

_SIGN = re.compile(r'"record"\s*:\s*\[\s*\[\s*"\w{3}"\s*,')


def sureness(source: Source) -> Sure:
    head = source.head_text
    return Sure.CERTAIN if is_json(head) and _SIGN.search(head) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    read_json_records(source, reading, ("record",), _record)
    return "Catmandu's JSON"


def _record(document: Any) -> MarcRecord:
    fields = [_field(*map(text_of, field)) for field in document["record"]]
    leader = next((data for tag, _, _, data in fields if tag == "LDR"), None)
    return MarcRecord(leader, [field for field in fields if field[0] != "LDR"])


def _field(tag: str, first: str, second: str, *rest: str) -> MarcField:
    """The code _ holds a control field's data. Older versions put an empty one in every field."""
    pairs = list(zip(rest[::2], rest[1::2], strict=True))
    subfields = [pair for pair in pairs if pair[0] != "_"]
    if pairs and not subfields:
        return tag, (), (), pairs[0][1]
    return tag, (first or " ", second or " "), subfields, None
