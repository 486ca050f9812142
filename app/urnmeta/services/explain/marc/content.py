"""Counting the content of MARC records, and showing the first."""

from collections import Counter
from functools import partial
from typing import NamedTuple

from urnmeta.services.explain.explanation import Node, Use
from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.marc.charsets import decoder
from urnmeta.services.explain.marc.choice import Choice
from urnmeta.services.explain.marc.record import NOT_GIVEN, MarcField, MarcRecord
from urnmeta.services.explain.marc.scheme import LEADER, RECORD_TYPES, Position, Scheme, Schemes
from urnmeta.services.explain.marc.shapes import (
    Shape,
    entries,
    filled,
    shapes_of,
    subfield_entry,
    used,
    with_embedded_tags,
)
from urnmeta.services.explain.tally import MAX_SHOWN, Tally

_MAX_SHAPES = 20_000
# So many records are weighed together before any is counted.
_SAMPLE = 20
_LENGTHS_OF_008 = {"bd": 40, "ad": 40, "hd": 32, "cd": 14, "ci": 15}


class _Taken(NamedTuple):
    record: MarcRecord
    number: int
    siblings: list[Node] | None


class MarcContent:
    """Takes the records of one file. `format` is the code that the user chose, if any."""

    def __init__(self, tally: Tally, schemes: Schemes, format: str | None):
        self.format, self.schemes = format, schemes
        self._tally = tally
        self._choice = Choice(tally, schemes, format)
        self._sample: list[_Taken] = []
        # By scheme and, where the context is wanted, by leader/06-07.
        self._shapes: dict[tuple[Scheme, str], Counter[Shape]] = {}
        self._coded_subfields: Counter[Entry] = Counter()

    def likely_scheme(self, record: MarcRecord) -> Scheme:
        """For a reader that must know before the record is added."""
        return self.schemes.of(self._choice.guess(record), record)

    def add(self, record: MarcRecord, siblings: list[Node] | None) -> None:
        """Count a record, and show it among `siblings` if they are given, by the next `flush`."""
        taken = _Taken(record, self._tally.number, siblings)
        if self._choice.is_settled:
            self._count(taken, None)
            return
        self._sample.append(taken)
        if len(self._sample) == _SAMPLE:
            self._settle()

    def flush(self) -> None:
        """Hand the counts so far to the tally."""
        self._settle()
        for (scheme, kind), shapes in self._shapes.items():
            counts: Counter[Entry] = Counter()
            for shape in sorted(shapes, key=lambda shape: (shape[0] != LEADER, shape[0])):
                times, found = shapes[shape], list(entries(scheme, shape))
                for entry in found:
                    counts[entry] += times
                if self._tally.in_context:
                    self._count_uses(found, shape, kind, times)
            self._tally.count(counts)
            shapes.clear()
        self._tally.count(self._coded_subfields)
        self._coded_subfields.clear()

    def _count_uses(self, found: list[Entry], shape: Shape, kind: str, times: int) -> None:
        _, _, indicators, content = shape
        marks = "".join(mark.strip() or "#" for mark in indicators or ())
        codes = "" if indicators is None else "".join(sorted(set(content)))
        for entry in found:
            if entry.urn:
                self._tally.count_uses({Use(entry.urn, marks, kind, codes=codes): times})

    def _settle(self) -> None:
        sample, self._sample = self._sample, []
        if sample:
            codes = self._choice.settle([taken[:2] for taken in sample])
            for taken, code in zip(sample, codes, strict=True):
                self._count(taken, code)

    def _count(self, taken: _Taken, code: str | None) -> None:
        record, number, siblings = taken
        fields = (
            [(LEADER, (), (), record.leader), *record.fields] if record.leader else record.fields
        )
        by_tag = {field[0]: field for field in fields}
        scheme = self.schemes.of(code or self._choice.code(record, number, by_tag), record, by_tag)
        key = scheme, (record.leader or "")[6:8] if self._tally.in_context else ""
        if key not in self._shapes:
            self._shapes[key] = Counter()
            self._introduce(scheme, record)
        if record.raw:
            warn = partial(self._warn_once, number)
            record.decode = decoder(record, scheme.code, siblings is not None, warn)
        if scheme.code == "unimarc":
            fields = [with_embedded_tags(field, record) for field in fields]
        shapes = shapes_of(fields, record)
        self._shapes[key].update(shapes)
        if scheme.code == "marc":
            self._check(scheme, record, number, by_tag)
        elif scheme.code == "unimarc":
            self._count_coded_subfields(scheme, record, number)
        if siblings is not None:
            for field, shape in zip(fields, shapes, strict=True):
                if self._tally.has_room:
                    self._show(siblings, scheme, record, field, shape)
        if len(self._shapes[key]) > _MAX_SHAPES:
            self.flush()

    def _count_coded_subfields(self, scheme: Scheme, record: MarcRecord, number: int) -> None:
        """UNIMARC keeps in subfields of 1XX what MARC 21 keeps in 008."""
        for tag, _, subfields, _ in record.fields:
            for code, value in subfields if tag.startswith("1") else ():
                data = record.decode(value)
                # Its last two positions are often blank, and then trimmed.
                if (scheme.type, tag, code) == ("bd", "100", "a") and not 34 <= len(data) <= 36:
                    self._warn_of_length(number, "100 $a", len(data), 36)
                positions = used(scheme.positions(tag, "", code), filled(data))
                self._coded_subfields.update([position.entry for position in positions])

    def _show(
        self,
        siblings: list[Node],
        scheme: Scheme,
        record: MarcRecord,
        field: MarcField,
        shape: Shape,
    ) -> None:
        tag, indicators, subfields, data = field
        node = self._tally.show(siblings, scheme.field(tag), tag, data and record.decode(data))
        if node.value:
            self._show_positions(node, scheme.positions(tag, shape[1], ""))
            node.value = node.value.replace(NOT_GIVEN, "")
        for number, value in enumerate(indicators, 1):
            if entry := scheme.indicator(shape[1] or tag, number, value):
                self._show_code(node, entry, f"ind{number}", value or " ")
        for code, value in subfields[:MAX_SHOWN]:
            entry = subfield_entry(scheme, shape, code)
            name = entry.name if len(code) == 4 else f"${code}"
            part = self._tally.show(node.children, entry, name, record.decode(value))
            if scheme.code == "unimarc":
                self._show_positions(part, scheme.positions(tag, "", code))

    def _show_positions(self, node: Node, positions: list[Position]) -> None:
        data = node.value or ""
        for position in used(positions, filled(data)):
            self._show_code(
                node, position.entry, position.name, data[position.start : position.end]
            )

    def _show_code(self, parent: Node, entry: Entry, name: str, value: str) -> None:
        code = value.replace(" ", "#")
        node = self._tally.show(parent.children, entry, name, code)
        node.meaning = self._tally.glossary.meaning(entry.urn, code)

    def _introduce(self, scheme: Scheme, record: MarcRecord) -> None:
        self._tally.marc_titles[scheme.title] = scheme.code
        if not record.leader and not record.type:
            taken = RECORD_TYPES[scheme.type]
            self._tally.note(f"There is no leader, so the record was taken as {taken}.")
        if not scheme.is_registered:
            self._tally.warn(f"The registry has no elements for {scheme.title} records.")

    def _check(
        self, scheme: Scheme, record: MarcRecord, number: int, fields: dict[str, MarcField]
    ) -> None:
        if record.is_utf8 and (record.leader or "")[9:10] != "a":
            self._tally.note(
                "Records whose leader says MARC-8 but which are in UTF-8 were read so."
            )
        for tag, wanted in ((LEADER, 24), ("008", _LENGTHS_OF_008[scheme.type])):
            if tag in fields and (length := len(fields[tag][3] or "")) not in (0, wanted):
                self._warn_of_length(number, tag, length, wanted)

    def _warn_of_length(self, number: int, name: str, length: int, wanted: int) -> None:
        problem = f"its {name} has {length} characters and not {wanted}"
        self._warn_once(number, name, f"{problem}, so positions may be missing or out of place.")

    def _warn_once(self, number: int, topic: str, problem: str) -> None:
        self._tally.warn(f"Record {number}: {problem}", topic)
