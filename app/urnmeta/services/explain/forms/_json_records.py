"""MARC records in JSON of any layout: one, an array of them, or one on each line."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.marc.record import MarcRecord
from urnmeta.services.explain.reading import Reading
from urnmeta.services.explain.source import Source, too_large

_FIRST_KEY = re.compile(r'\{\s*"([\w$@-]{1,40})"')
_DECODER = json.JSONDecoder(strict=False)


def is_json(head: str) -> bool:
    return re.match(r'\s*(?:\[\s*)?\{\s*"', head) is not None and '"@context"' not in head


def read_json_records(
    source: Source, reading: Reading, keys: tuple[str, ...], parse: Callable[[Any], MarcRecord]
) -> None:
    """`keys` are the members of a record, of which the last holds its fields."""
    tally = reading.tally
    for number, text in enumerate(_pieces(source.texts(), keys, source.limit)):
        # What comes before the first record is the opening of an array or of a wrapper.
        if number < 2 and not tally.records and not any(f'"{key}"' in text for key in keys):
            continue
        try:
            record = _parse(text, keys[-1], parse)
        except InvalidInput as error:
            tally.break_record(str(error))
        else:
            reading.add_marc(record)


def text_of(value: object) -> str:
    """JSON can spell half of a surrogate pair, which could not be printed."""
    text = "" if value is None else str(value)
    return text if text.isascii() else text.encode(errors="replace").decode()


def _pieces(texts: Iterable[str], keys: tuple[str, ...], limit: int) -> Iterator[str]:
    """Cut where records begin. Parsing the array whole would neither stream nor pass a fault."""
    rest, start = "", None
    for text in texts:
        if start is None:
            # Records begin with the same member as the first does, such as a database's "_id".
            first = "|".join(map(re.escape, (*keys, "_id", *_FIRST_KEY.findall(text[:999])[:1])))
            start = re.compile(rf'(?=\{{\s*"(?:{first})"\s*:)')
        *whole, rest = start.split(rest + text)
        yield from (piece for piece in whole if piece)
        if len(rest) > limit:
            raise too_large("A record", limit)
    yield rest


def _parse(text: str, key: str, parse: Callable[[Any], MarcRecord]) -> MarcRecord:
    try:
        document, end = _DECODER.raw_decode(text)
        if f'"{key}"' in text[end:]:
            raise InvalidInput("it runs into another record.")
        return parse(document)
    except InvalidInput:
        raise
    except json.JSONDecodeError as error:
        raise InvalidInput(f"it is not valid JSON ({error.msg.removesuffix(' at')}).") from None
    except RecursionError:
        raise InvalidInput("it is nested too deeply.") from None
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InvalidInput(f'its "{key}" is missing, or not laid out as MARC.') from None
