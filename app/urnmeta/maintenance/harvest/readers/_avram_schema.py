"""The parts of an Avram schema (https://format.gbv.de/schema/avram/specification), checked."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from urnmeta.core.language import TAG
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Reading
from urnmeta.maintenance.harvest.readers._documents import json_object

T = TypeVar("T")

_TYPE_NAMES = {str: "text", bool: "true or false", dict: "an object"}
_FIELD_KEYS = {"tag", "label", "description", "url", "repeatable", "subfields", "positions"}
_SPAN = re.compile(r"(\d{1,6})(?:-(\d{1,6}))?")


@dataclass(frozen=True)
class Definition:
    """One JSON object of a schema. `place` is the way to it, for error messages."""

    place: str
    members: dict[str, Any]

    def get(self, key: str, kind: type[T]) -> T | None:
        value = self.members.get(key)
        if value is None or isinstance(value, kind):
            return value
        raise self.fault(key, f"must be {_TYPE_NAMES[kind]}")

    def text(self, key: str) -> str:
        return self.get(key, str) or ""

    def child(self, key: str) -> "Definition":
        """The object under a key. Text, as a code list has it, is short for a label."""
        value = self.members.get(key)
        members = {"label": value} if isinstance(value, str) else self.get(key, dict)
        return Definition(f"{self.place}/{key}", members or {})

    def each(self, key: str) -> Iterator[tuple[str, "Definition"]]:
        """The entries of a table such as "subfields"."""
        table = Definition(f"{self.place}/{key}", self.get(key, dict) or {})
        for code in table.members:
            if not code:
                raise self.fault(key, "has an empty key")
            yield code, table.child(code)

    def positions(self) -> Iterator[tuple[str, "Definition"]]:
        """Character positions, spelled as "05" and "00-04" however the schema has them."""
        for key, position in self.each("positions"):
            if not (span := _SPAN.fullmatch(key)):
                raise self.fault(f"positions/{key}", "is not a position or a range of them")
            first, last = int(span[1]), int(span[2] or span[1])
            yield f"{first:02}" if first == last else f"{first:02}-{last:02}", position

    def fault(self, key: str, reason: str) -> InvalidInput:
        return InvalidInput(f"Not a valid Avram schema: {self.place}/{key} {reason}.")


def read_schema(reading: Reading, path: str) -> Definition:
    schema = Definition(f"{path}#", json_object(reading, path))
    fields = schema.members.get("fields")
    if not (fields and isinstance(fields, dict)):
        raise InvalidInput(f'{path} is not an Avram schema: it has no object "fields".')
    for tag, field in fields.items():
        if not isinstance(field, dict):
            raise schema.fault(f"fields/{tag}", "must be an object")
    if all(field and _FIELD_KEYS.isdisjoint(field) for field in fields.values()):
        raise InvalidInput(
            f"{path} is not an Avram schema: no field has a tag, label or subfields."
        )
    if not TAG.fullmatch(language_of(schema)):
        raise schema.fault("language", "must be a language tag such as en")
    return schema


def language_of(schema: Definition) -> str:
    """A schema that names no language is taken to be in English."""
    return schema.text("language") or "en"
