"""An Avram schema: fields, subfields, indicators, character positions and their codes.

The specification is at https://format.gbv.de/schema/avram/specification. Every option may
be left out:

- `prefix`: the prefix of the URNs, if not the format's code;
- `start`: what the meta-strings begin with, such as "bd";
- `recase`: true where the names of fields are in capitals;
- `remarks`: regular expressions for text in labels that is not part of a name;
- `update`: true where the schema is a later edition of subfields that are in the draft already;
- `skip`: meta-strings of indicators that the schema defines by mistake;
- `obsolete`: meta-strings of the draft's elements that this edition has withdrawn.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from urnmeta.core.language import TAG, canonical_tag
from urnmeta.core.model import Element, Link
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers import _marc_elements as marc
from urnmeta.maintenance.harvest.readers._documents import json_object
from urnmeta.maintenance.harvest.readers._labels import title_case

T = TypeVar("T")

_TYPE_NAMES = {str: "text", bool: "true or false", dict: "an object"}
_FIELD_KEYS = {"tag", "label", "description", "url", "repeatable", "subfields", "positions"}
_SPAN = re.compile(r"(\d{1,6})(?:-(\d{1,6}))?")
_OBSOLETE = re.compile(r"\[obsolete[^\[\]]*\]|\(obsolete\)", re.IGNORECASE)
_UNDEFINED = re.compile(r"undefined(?: character positions?)?|\[reserved\]", re.IGNORECASE)
# Codes never hold a range, but some schemas give "a-z" as one.
_RANGE = re.compile(r"\w-\$?\w")
_WEB_ADDRESS = re.compile(r"https?://[^\s<>\"{}|\\^`]+")


def read(reading: Reading, draft: Draft) -> int:
    described: set[str] = set()
    for path in reading.paths:
        described |= _Reader(_read_schema(reading, path), reading.options, draft).read()
    for name in reading.options.get("obsolete", ()):
        if (element := marc.find_field(draft, "", name)) is None:
            raise InvalidInput(f"{name} is declared obsolete, but no source defines it")
        element.deprecated = True
    return len(described)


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


def _read_schema(reading: Reading, path: str) -> Definition:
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
    if not TAG.fullmatch(schema.text("language") or "en"):
        raise schema.fault("language", "must be a language tag such as en")
    return schema


class _Reader:
    def __init__(self, schema: Definition, options: Mapping[str, Any], draft: Draft):
        self.schema = schema
        self.options = options
        self.draft = draft
        self.language = canonical_tag(schema.text("language") or "en")
        self.described: set[str] = set()

    def read(self) -> set[str]:
        start, prefix = self.options.get("start", ""), self.options.get("prefix", "")
        for key, definition, deprecated in _entries(self.schema, "fields"):
            tag = marc.LEADER if key.upper() in (marc.LEADER, "LEADER") else key
            label = self._label(definition, self.options.get("recase", False))
            if tag == marc.LEADER and self.language == "en":
                label = label or "Leader"
            field = marc.add_field(self.draft, start, tag, prefix)
            self._describe(field, definition, label, deprecated)
            self._add_subfields(field, definition)
            self._add_indicators(field, definition)
            self._add_positions(field, definition)
            for name, variant in definition.each("types"):
                material = marc.add_material(self.draft, field, re.sub(r"\W", "", name) or name)
                self._describe(material, variant, self._label(variant), field.deprecated)
                self._add_positions(material, variant)
        return self.described

    def _add_subfields(self, field: Element, definition: Definition) -> None:
        for code, subfield, deprecated in _entries(definition, "subfields"):
            if not _RANGE.fullmatch(code):
                part = marc.add_subfield(self.draft, field, code)
                if self.options.get("update"):
                    part.labels.pop(self.language, None)
                    part.repeatable = None
                self._describe(
                    part, subfield, self._label(subfield), deprecated or field.deprecated
                )
                self._add_positions(part, subfield)

    def _add_indicators(self, field: Element, definition: Definition) -> None:
        for number in (1, 2):
            indicator = definition.child(f"indicator{number}")
            skipped = f"{marc.name_of(field)}-ind{number}" in self.options.get("skip", ())
            if indicator.members and not _is_undefined(indicator) and not skipped:
                self._describe_coded(
                    marc.add_indicator(self.draft, field, number), indicator, field
                )

    def _add_positions(self, parent: Element, definition: Definition) -> None:
        for span, position in definition.positions():
            if not _is_undefined(position):
                self._describe_coded(marc.add_position(self.draft, parent, span), position, parent)

    def _describe_coded(self, part: Element, definition: Definition, parent: Element) -> None:
        self._describe(part, definition, self._label(definition), parent.deprecated)
        for key in ("codes", "flags"):
            holder, table = definition, key
            # Text names one of the schema's own code lists, or one outside that is not fetched.
            if isinstance(name := definition.members.get(key), str):
                holder, table = self.schema.child("codelists").child(name), "codes"
            for code, value, deprecated in _entries(holder, table):
                if not _is_undefined(value):
                    coded = marc.add_value(part, code, self.language, self._label(value))
                    coded.deprecated = deprecated or _is_deprecated(value)

    def _describe(
        self, element: Element, definition: Definition, label: str, deprecated: bool
    ) -> None:
        set_text(element.labels, self.language, label)
        set_text(element.definitions, self.language, definition.text("description"))
        if element.repeatable is None:
            element.repeatable = definition.get("repeatable", bool)
        element.deprecated = deprecated or _is_deprecated(definition)
        if url := definition.text("url").strip():
            if not _WEB_ADDRESS.fullmatch(url):
                raise definition.fault("url", "must be an http or https address")
            element.links = [Link(url, self.language)]
        self.described.add(element.urn)

    def _label(self, definition: Definition, recase: bool = False) -> str:
        if _is_undefined(definition):
            return ""
        label = _OBSOLETE.sub("", definition.text("label"))
        for remark in self.options.get("remarks", ()):
            label = re.sub(remark, "", label)
        return title_case(label) if recase else label


def _entries(definition: Definition, key: str) -> list[tuple[str, Definition, bool]]:
    """A table's entries, then the withdrawn ones that earlier versions of Avram list apart."""
    entries = {code: (code, entry, False) for code, entry in definition.each(key)}
    for withdrawn in (f"deprecated-{key}", f"historical-{key}"):
        for code, entry in definition.each(withdrawn):
            entries.setdefault(code, (code, entry, True))
    return list(entries.values())


def _is_undefined(definition: Definition) -> bool:
    return _UNDEFINED.fullmatch(definition.text("label").strip()) is not None


def _is_deprecated(definition: Definition) -> bool:
    return bool(definition.get("deprecated", bool) or _OBSOLETE.search(definition.text("label")))
