"""Counting the content of MARC records, and showing the first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from urnmeta.records.explanation import Node
from urnmeta.records.glossary import Entry
from urnmeta.records.marc.record import MarcField, MarcRecord
from urnmeta.records.marc.scheme import (
    LEADER,
    MARC_FORMATS,
    Position,
    Scheme,
    material,
    record_type,
)
from urnmeta.records.tally import Tally

# A field without its values: (tag, linked tag, indicators, codes), or for a control field
# (tag, material, None, which of its characters are filled). Files have few distinct ones, so
# these are counted, and only looked up at the end.
_Shape: TypeAlias = tuple[str, str, Sequence[str] | None, Any]
_MAX_SHAPES = 20_000
_FIXED = (LEADER, "006", "007", "008")
_LENGTHS = {"bd": 40, "ad": 40, "hd": 32, "cd": 14, "ci": 15}
_FILLED = bytes(0 if byte in b" #|" else 1 for byte in range(256))


class MarcContent:
    """Takes the records of one file. `format` is the code that the user chose, if any."""

    def __init__(self, tally: Tally, format: str | None):
        self.format = format
        self._tally = tally
        self._shapes: dict[Scheme, Counter[_Shape]] = {}
        self._schemes: dict[tuple[str, str], Scheme] = {}
        self._warned: set[str] = set()

    def scheme_of(self, record: MarcRecord) -> Scheme:
        declared = record.format.lower().replace("intermarc", "imarc")
        code = self.format or (declared if declared in MARC_FORMATS else "marc")
        key = code, record_type(code, record.leader or "", record.type)
        if key not in self._schemes:
            self._schemes[key] = Scheme(self._tally.glossary, *key)
        return self._schemes[key]

    def add(self, record: MarcRecord, siblings: list[Node] | None) -> None:
        """Count a record, and show it among `siblings` if they are given."""
        scheme, leader = self.scheme_of(record), record.leader or ""
        if scheme not in self._shapes:
            self._shapes[scheme] = Counter()
            self._say_what_was_assumed(scheme, record)
        fields = [(LEADER, (), (), leader), *record.fields] if leader else record.fields
        shapes: list[_Shape] = [
            (
                field[0],
                _linked_tag(field, record) if field[0] == "880" else "",
                field[1],
                tuple([subfield[0] for subfield in field[2]]),
            )
            if field[3] is None
            else self._control_shape(scheme, field[0], field[3], leader)
            for field in fields
        ]
        self._shapes[scheme].update(shapes)
        self._check_format(scheme, {field[0] for field in fields}, leader)
        if siblings is not None:
            for field, shape in zip(fields, shapes, strict=True):
                self._show(siblings, scheme, record, field, shape)
        if len(self._shapes[scheme]) > _MAX_SHAPES:
            self.flush()

    def flush(self) -> None:
        """Hand the counts so far to the tally."""
        for scheme, shapes in self._shapes.items():
            counts: Counter[Entry] = Counter()
            for shape in sorted(shapes, key=lambda shape: (shape[0] != LEADER, shape[0])):
                for entry in _entries(scheme, shape):
                    counts[entry] += shapes[shape]
            self._tally.count(counts)
            shapes.clear()

    def titles(self) -> str:
        return ", ".join(scheme.title for scheme in self._shapes)

    def _control_shape(self, scheme: Scheme, tag: str, data: str, leader: str) -> _Shape:
        if tag not in _FIXED:
            return tag, "", None, b""
        wanted = 24 if tag == LEADER else _LENGTHS[scheme.type] if tag == "008" else len(data)
        if len(data) != wanted and scheme.code == "marc":
            problem = f"its {tag} has {len(data)} characters and not {wanted}"
            self._warn_once(tag, f"{problem}, so positions may be missing or out of place")
        filled = data[:100].encode("ascii", "replace").translate(_FILLED)
        return tag, material(tag, data, leader), None, filled

    def _show(
        self,
        siblings: list[Node],
        scheme: Scheme,
        record: MarcRecord,
        field: MarcField,
        shape: _Shape,
    ) -> None:
        tag, indicators, subfields, data = field
        node = self._tally.show(siblings, scheme.field(tag), tag, data)
        if data is not None:
            for position in _positions(scheme, shape):
                value = data[position.start : position.end]
                self._show_code(node, position.entry, position.name, value)
            return
        for number, value in enumerate(indicators, 1):
            if entry := scheme.indicator(shape[1] or tag, number, value):
                self._show_code(node, entry, f"ind{number}", value or " ")
        for code, value in subfields:
            entry = _subfield(scheme, shape, code)
            self._tally.show(node.children, entry, f"${code}", record.decode(value))

    def _show_code(self, parent: Node, entry: Entry, name: str, value: str) -> None:
        code = value.replace(" ", "#")
        node = self._tally.show(parent.children, entry, name, code)
        node.meaning = self._tally.glossary.meaning(entry.urn, code)

    def _say_what_was_assumed(self, scheme: Scheme, record: MarcRecord) -> None:
        name = self._tally.glossary.format_name(scheme.code)
        if self.format:
            self._tally.note(f"Read as {name}, as you chose.")
        elif scheme.code != "marc":
            self._tally.note(f"Read as {name}, as the file declares.")
        else:
            others = ", ".join(MARC_FORMATS[1:])
            self._tally.note(f"{name} was assumed. The format option picks another: {others}.")
        if not record.leader and not record.type:
            self._tally.note(
                "There is no leader, so a bibliographic record was assumed, of no known material."
            )
        if not scheme.is_registered():
            self._tally.warn(f"The registry has no elements for {scheme.title} records.")

    def _check_format(self, scheme: Scheme, tags: set[str], leader: str) -> None:
        if scheme.code == "marc" and "200" in tags and "245" not in tags:
            self._warn_once("format", _looks_like("UNIMARC", "has 200 and no 245", "unimarc"))
        elif scheme.code == "marc" and leader[20:] == "450 " and tags.isdisjoint(("008", "245")):
            self._warn_once("format", _looks_like("UNIMARC", "has its leader, no 008", "unimarc"))
        elif scheme.code == "unimarc" and "245" in tags and "200" not in tags:
            self._warn_once("format", _looks_like("MARC 21", "has 245 and no 200", "marc"))
        elif scheme.code == "marc" and "004" in tags and scheme.type == "bd" and "009" in tags:
            self._warn_once("format", _looks_like("danMARC2", "has 004 and 009", "danmarc2"))

    def _warn_once(self, topic: str, problem: str) -> None:
        if topic not in self._warned:
            self._warned.add(topic)
            self._tally.warn(f"Record {self._tally.number}: {problem}.")


def _looks_like(name: str, sign: str, code: str) -> str:
    return f"it looks like {name} (it {sign}). If it is, choose the format {code}"


def _linked_tag(field: MarcField, record: MarcRecord) -> str:
    """An 880 is another field in another script. Its $6 says which."""
    tag = next((record.decode(value).strip()[:3] for code, value in field[2] if code == "6"), "")
    return tag if len(tag) == 3 and tag.isdigit() else ""


def _subfield(scheme: Scheme, shape: _Shape, code: str) -> Entry:
    tag, linked, _, _ = shape
    return scheme.subfield(tag if code == "6" else linked or tag, code)


def _positions(scheme: Scheme, shape: _Shape) -> Iterator[Position]:
    """Those that the field reaches. A withdrawn position that is left blank is not in use."""
    tag, block, _, filled = shape
    for position in scheme.positions(tag, block) if filled else ():
        part = filled[position.start : position.end]
        if any(part) if position.withdrawn else part:
            yield position


def _entries(scheme: Scheme, shape: _Shape) -> Iterator[Entry]:
    tag, linked, indicators, codes = shape
    yield scheme.field(tag)
    if indicators is None:
        yield from (position.entry for position in _positions(scheme, shape))
        return
    for number, value in enumerate(indicators, 1):
        if entry := scheme.indicator(linked or tag, number, value):
            yield entry
    yield from (_subfield(scheme, shape, code) for code in codes)
