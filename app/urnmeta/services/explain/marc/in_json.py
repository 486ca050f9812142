"""MARC-in-JSON: one record, an array of them, or one on each line."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.marc.content import MarcContent
from urnmeta.services.explain.marc.record import MarcField, MarcRecord
from urnmeta.services.explain.source import too_large
from urnmeta.services.explain.tally import Tally

_SIGN = re.compile(r'"leader"\s*:\s*"|"fields"\s*:\s*\[\s*\{\s*"\d{3}"')
_FIRST_KEY = re.compile(r'\{\s*"([\w$@-]{1,40})"')
_DECODER = json.JSONDecoder(strict=False)


def is_marc_json(head: str) -> bool:
    return _SIGN.search(head) is not None and '"@context"' not in head


def read_marc_json(texts: Iterable[str], content: MarcContent, tally: Tally, limit: int) -> None:
    for number, text in enumerate(_pieces(texts, limit)):
        # What comes before the first record is the opening of an array or of a wrapper.
        if number < 2 and not tally.records and not re.search('"(leader|fields)"', text):
            continue
        try:
            record = _parse(text)
        except InvalidInput as error:
            tally.break_record(str(error))
        else:
            content.add(record, tally.tree if tally.showing else None)
            tally.end_record()


def _pieces(texts: Iterable[str], limit: int) -> Iterator[str]:
    """Cut where records begin. Parsing the array whole would neither stream nor pass a fault."""
    rest, start = "", None
    for text in texts:
        if start is None:
            # Records begin with the same member as the first does, such as a database's "_id".
            own = _FIRST_KEY.search(text)
            keys = "leader|fields" + (f"|{re.escape(own[1])}" if own else "")
            start = re.compile(rf'(?=\{{\s*"(?:{keys})"\s*:)')
        *whole, rest = start.split(rest + text)
        yield from (piece for piece in whole if piece)
        if len(rest) > limit:
            raise too_large("A record", limit)
    yield rest


def _parse(text: str) -> MarcRecord:
    try:
        document, end = _DECODER.raw_decode(text)
        if '"fields"' in text[end:]:
            raise InvalidInput("it runs into another record.")
        leader = document.get("leader")
        fields = [_field(*item) for field in document["fields"] for item in field.items()]
        return MarcRecord(leader and _text(leader), fields, _text)
    except InvalidInput:
        raise
    except json.JSONDecodeError as error:
        raise InvalidInput(f"it is not valid JSON ({error.msg.removesuffix(' at')}).") from None
    except RecursionError:
        raise InvalidInput("it is nested too deeply.") from None
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InvalidInput('it lacks the "fields" and "subfields" of MARC-in-JSON.') from None


def _field(tag: str, body: Any) -> MarcField:
    if not isinstance(body, dict):
        return _text(tag), (), (), _text(body)
    indicators = _text(body.get("ind1") or " "), _text(body.get("ind2") or " ")
    subfields = [(_text(code), value) for part in body["subfields"] for code, value in part.items()]
    return _text(tag), indicators, subfields, None


def _text(value: object) -> str:
    """JSON can spell half of a surrogate pair, which could not be printed."""
    text = "" if value is None else str(value)
    return text if text.isascii() else text.encode(errors="replace").decode()
