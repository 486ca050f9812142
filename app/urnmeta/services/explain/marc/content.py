"""Counting the content of MARC records, and showing the first."""

from collections import Counter

from urnmeta.services.explain.explanation import Node
from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.marc.record import MarcField, MarcRecord
from urnmeta.services.explain.marc.scheme import (
    LEADER,
    MARC_FORMATS,
    RECORD_TYPES,
    Position,
    Scheme,
    implied_type,
    record_type,
    spelled_code,
)
from urnmeta.services.explain.marc.shapes import (
    Shape,
    entries,
    filled,
    shapes_of,
    subfield_entry,
    used,
)
from urnmeta.services.explain.tally import MAX_SHOWN, Tally

_MAX_SHAPES = 20_000
_LENGTHS_OF_008 = {"bd": 40, "ad": 40, "hd": 32, "cd": 14, "ci": 15}


class MarcContent:
    """Takes the records of one file. `format` is the code that the user chose, if any."""

    def __init__(self, tally: Tally, format: str | None):
        self.format = format
        self._tally = tally
        self._shapes: dict[Scheme, Counter[Shape]] = {}
        self._coded_subfields: Counter[Entry] = Counter()
        self._schemes: dict[tuple[str, str], Scheme] = {}
        self._warned: set[str] = set()

    def scheme_of(self, record: MarcRecord) -> Scheme:
        declared = record.format and spelled_code(record.format)
        code = self.format or (declared if declared in MARC_FORMATS else "marc")
        key = code, record_type(code, record.leader or "", record.type)
        if code == "marc" and not record.leader and not record.type:
            key = code, implied_type({field[0] for field in record.fields})
        if key not in self._schemes:
            self._schemes[key] = Scheme(self._tally.glossary, *key)
        return self._schemes[key]

    def add(self, record: MarcRecord, siblings: list[Node] | None) -> None:
        """Count a record, and show it among `siblings` if they are given."""
        scheme = self.scheme_of(record)
        if scheme not in self._shapes:
            self._shapes[scheme] = Counter()
            self._say_what_was_assumed(scheme, record)
        fields = (
            [(LEADER, (), (), record.leader), *record.fields] if record.leader else record.fields
        )
        shapes = shapes_of(fields, record)
        self._shapes[scheme].update(shapes)
        self._check(scheme, {field[0]: field[3] for field in fields})
        if scheme.code == "unimarc":
            self._count_coded_subfields(scheme, record)
        if siblings is not None:
            for field, shape in zip(fields, shapes, strict=True):
                if self._tally.showing:
                    self._show(siblings, scheme, record, field, shape)
        if len(self._shapes[scheme]) > _MAX_SHAPES:
            self.flush()

    def flush(self) -> None:
        """Hand the counts so far to the tally."""
        for scheme, shapes in self._shapes.items():
            counts: Counter[Entry] = Counter()
            for shape in sorted(shapes, key=lambda shape: (shape[0] != LEADER, shape[0])):
                uses = shapes[shape]
                for entry in entries(scheme, shape):
                    counts[entry] += uses
            self._tally.count(counts)
            shapes.clear()
        self._tally.count(self._coded_subfields)
        self._coded_subfields.clear()

    def titles(self) -> str:
        return ", ".join(scheme.title for scheme in self._shapes)

    def _count_coded_subfields(self, scheme: Scheme, record: MarcRecord) -> None:
        """UNIMARC keeps in subfields of 1XX what MARC 21 keeps in 008."""
        for tag, _, subfields, _ in record.fields:
            for code, value in subfields if tag.startswith("1") else ():
                positions = used(scheme.positions(tag, "", code), filled(record.decode(value)))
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
        node = self._tally.show(siblings, scheme.field(tag), tag, data)
        if data is not None:
            self._show_positions(node, scheme.positions(tag, shape[1], ""))
        for number, value in enumerate(indicators, 1):
            if entry := scheme.indicator(shape[1] or tag, number, value):
                self._show_code(node, entry, f"ind{number}", value or " ")
        for code, value in subfields[:MAX_SHOWN]:
            entry = subfield_entry(scheme, shape, code)
            part = self._tally.show(node.children, entry, f"${code}", record.decode(value))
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

    def _say_what_was_assumed(self, scheme: Scheme, record: MarcRecord) -> None:
        name = self._tally.glossary.format_name(scheme.code)
        if self.format:
            self._tally.note(f"Read as {name}, as you chose.")
        elif spelled_code(record.format) == scheme.code:
            self._tally.note(f"Read as {name}, as the file declares.")
        elif record.format:
            declared = f"The file declares {record.format[:40]}, which is not registered"
            self._tally.warn(f"{declared}. It was read as {name}, whose tags may differ.")
        else:
            others = ", ".join(MARC_FORMATS[1:])
            self._tally.note(f"{name} was assumed. The format option picks another: {others}.")
        if not record.leader and not record.type:
            taken = RECORD_TYPES[scheme.type]
            self._tally.note(f"There is no leader, so the record was taken as {taken}.")
        if not scheme.is_registered():
            self._tally.warn(f"The registry has no elements for {scheme.title} records.")

    def _check(self, scheme: Scheme, data: dict[str, str | None]) -> None:
        """`data` has every tag of the record, with the content of those that are control fields."""
        if scheme.code == "unimarc" and "245" in data and "200" not in data:
            self._warn_of_format("MARC 21", "marc", "245 and no 200")
        if scheme.code != "marc":
            return
        if "200" in data and "245" not in data:
            self._warn_of_format("UNIMARC", "unimarc", "200 and no 245")
        elif "008" in data and data["008"] is None:
            self._warn_of_format("danMARC2", "danmarc2", "subfields in 008")
        elif (data.get(LEADER) or "")[20:] == "450 " and "008" not in data and "245" not in data:
            self._warn_of_format("UNIMARC", "unimarc", "UNIMARC's leader and no 008")
        for tag, wanted in ((LEADER, 24), ("008", _LENGTHS_OF_008[scheme.type])):
            if (length := len(data.get(tag) or "")) not in (0, wanted):
                problem = f"its {tag} has {length} characters and not {wanted}"
                self._warn_once(tag, f"{problem}, so positions may be missing or out of place")

    def _warn_of_format(self, name: str, code: str, sign: str) -> None:
        problem = f"it looks like {name}, having {sign}. If it is, choose the format {code}"
        self._warn_once(code, problem)

    def _warn_once(self, topic: str, problem: str) -> None:
        if topic not in self._warned:
            self._warned.add(topic)
            self._tally.warn(f"Record {self._tally.number}: {problem}.")
