"""MARC-in-JSON, and its variant that has "tag" and "code" as members."""

import re
from typing import Any

from urnmeta.services.explain.forms._json_records import is_json, read_json_records, text_of
from urnmeta.services.explain.marc.record import MarcField, MarcRecord
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import Source

_SIGN = re.compile(r'"leader"\s*:\s*"|"fields"\s*:\s*\[\s*\{\s*(?:"tag"\s*:\s*)?"\d{3}"')


def sureness(source: Source) -> Sure:
    head = source.head_text
    return Sure.CERTAIN if is_json(head) and _SIGN.search(head) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    read_json_records(source, reading, ("leader", "fields"), _record)
    return "JSON"


def _record(document: Any) -> MarcRecord:
    fields = [_field(*item) for field in document["fields"] for item in _tagged(field)]
    return MarcRecord(text_of(document.get("leader")) or None, fields, text_of)


def _tagged(field: Any) -> Any:
    if "tag" not in field:
        return field.items()
    return [
        (field["tag"], field if "subfields" in field else field.get("value", field.get("data")))
    ]


def _field(tag: str, body: Any) -> MarcField:
    if not isinstance(body, dict):
        return text_of(tag), (), (), text_of(body)
    names = ("ind1", "ind2", "ind3") if "ind3" in body else ("ind1", "ind2")
    indicators = tuple([text_of(body.get(name)) or " " for name in names])
    subfields = [(text_of(code), text) for part in body["subfields"] for code, text in _coded(part)]
    return text_of(tag), indicators, subfields, None


def _coded(part: Any) -> Any:
    return [(part["code"], part.get("value", part.get("data")))] if "code" in part else part.items()
