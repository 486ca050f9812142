"""One type of record of a MARC-like format as an Avram schema, version 0.9.6.

The specification is at https://format.gbv.de/schema/avram/specification. Validators act on what
a schema says, so what the registry does not know is left open.
"""

import re
from collections import Counter, defaultdict
from typing import Any, TypeAlias

from urnmeta.core.language import Preference, choose_language
from urnmeta.core.model import CodedValue, Element, Kind
from urnmeta.core.notation import RECORD_TYPES
from urnmeta.core.resolver import unknown_format
from urnmeta.core.urn import prefix_of
from urnmeta.errors import NotFound
from urnmeta.registry.snapshot import Snapshot

Json: TypeAlias = dict[str, Any]
_SPAN = re.compile(r"([0-9]+)(?:-([0-9]+))?")
_DIGITS = re.compile(r"([0-9]{1,3})-([0-9]{1,3})")


def avram_schema(
    snapshot: Snapshot, prefix: str, record_type: str | None, preference: Preference, base: str
) -> Json:
    """Without `record_type`, the first that the format has. `base` is the URL of our own pages."""
    if (prefix := prefix.lower()) not in snapshot.formats:
        raise unknown_format(snapshot, prefix[:80])
    format = snapshot.formats[prefix.partition(":")[0]]
    elements = [e for e in snapshot.elements(format.prefix) if prefix_of(e.urn) == prefix]
    types = _fields_by_type(elements)
    if not types:
        raise NotFound(f"{prefix} has no fields and subfields, so it has no Avram schema.")
    record_type = record_type.lower() if record_type else next(iter(types))
    if record_type not in types:
        known = ", ".join(filter(None, types)) or "none"
        raise NotFound(f"{prefix} has no records of the type {record_type[:20]!r}. It has {known}.")
    fields = types[record_type]
    # A schema has one language, so a label that is missing in it is not filled from another.
    languages = {tag for field in fields for tag in field.labels}
    language = choose_language(preference, languages, format.language) or min(languages or {"und"})
    writer = _Writer(elements, fields, language)
    is_marc = all(re.fullmatch("LDR|[0-9]{3}", field.notation) for field in fields)
    names = (snapshot.formats[prefix].name, RECORD_TYPES.get(record_type))
    written = {field.notation: writer.field(field) for field in fields}
    # Avram has no key for a label's source.
    credits = (
        f"Some labels are a community's: {source.publisher}, {source.licence}. "
        for source in format.sources
        if source.id in writer.label_sources
    )
    return _stated(
        {"$schema": "https://format.gbv.de/schema/avram/schema.json"},
        title=", ".join(filter(None, names)),
        description="".join(credits)
        + f"Sources, licences and known gaps: {base}formats/{format.prefix}",
        url=format.homepage,
        family="marc" if is_marc else None,
        language=language,
        fields=written,
    )


def _fields_by_type(elements: list[Element]) -> dict[str, list[Element]]:
    """The leader first. The type is what a field's name has before its tag, such as "bd"."""
    types = defaultdict(list)
    for element in sorted(elements, key=lambda element: element.kind != Kind.LEADER):
        if element.kind in (Kind.FIELD, Kind.LEADER):
            name = element.urn.partition("-")[2]
            tag = "leader" if element.kind == Kind.LEADER else element.notation
            types[name.removesuffix(tag) if name.endswith(tag) else ""].append(element)
    return {name: types[name] for name in (*RECORD_TYPES, *sorted(types)) if name in types}


class _Writer:
    def __init__(self, elements: list[Element], fields: list[Element], language: str):
        self._language = language
        self.label_sources: set[str | None] = set()
        self._parts: dict[tuple[str | None, Kind], list[Element]] = defaultdict(list)
        for element in elements:
            self._parts[element.parent, element.kind].append(element)
        self._knows_indicators = any(self._parts[field.urn, Kind.INDICATOR] for field in fields)

    def field(self, field: Element) -> Json:
        subfields = self._parts[field.urn, Kind.SUBFIELD]
        # A block such as 008b holds the positions of one kind of material.
        blocks = [e for e in self._parts[field.urn, Kind.POSITION] if not _span(e)]
        head = {"tag": field.notation, **self._named(field), **_status(field)}
        return _stated(
            head | self._indicators(field, bool(subfields)),
            positions=self._positions(field),
            types={
                block.notation.removeprefix(field.notation): _stated(
                    self._named(block), positions=self._positions(block)
                )
                for block in blocks
            },
            subfields={each.notation: self._subfield(each) for each in subfields},
        )

    def _subfield(self, subfield: Element) -> Json:
        head = {"code": subfield.notation, **self._named(subfield), **_status(subfield)}
        return _stated(head, positions=self._positions(subfield))

    def _indicators(self, field: Element, has_subfields: bool) -> Json:
        """None says that an indicator is undefined and must be blank, and {} allows anything."""
        known = {e.notation: e for e in self._parts[field.urn, Kind.INDICATOR]}
        if not (known or has_subfields or (field.notation.isdigit() and field.notation >= "010")):
            return {}
        # Only an agency's current field is known to list all the indicators that it has.
        is_whole = has_subfields and not (field.deprecated or field.local)
        is_blank = self._knows_indicators and is_whole
        indicators: Json = {}
        for number in "12":
            if part := known.get(f"ind{number}"):
                indicators[f"indicator{number}"] = self._named(part) | self._codes(part, 1)
            else:
                indicators[f"indicator{number}"] = None if is_blank else {}
        return indicators

    def _positions(self, parent: Element) -> Json:
        """Positions must not overlap, so current and narrow ones have the right of way."""
        taken: set[int] = set()
        positions = {}
        parts = filter(_span, self._parts[parent.urn, Kind.POSITION])
        for part in sorted(parts, key=lambda part: (part.deprecated, len(_span(part)))):
            if taken.isdisjoint(span := _span(part)):
                taken.update(span)
                position = self._named(part) | {"start": span[0], "end": span[-1]}
                if part.deprecated and not parent.deprecated:  # Avram has no key for this.
                    position["label"] = f"{position.get('label', '')} [OBSOLETE]".lstrip()
                else:
                    position |= self._codes(part, len(span))
                positions[part.notation] = position
        return dict(sorted(positions.items(), key=lambda item: item[1]["start"]))

    def _codes(self, part: Element, room: int) -> Json:
        """Codes that are shorter than their place are flags, of which it holds several."""
        values = {code: value for value in part.values for code in _spelled_out(value, room)}
        if not values:
            return {}
        width = Counter(map(len, values)).most_common(1)[0][0]
        # A source may give the fill character once or for the whole place.
        values = {c[0] * width if len(set(c)) == 1 else c: value for c, value in values.items()}
        if room % width or any(len(code) != width for code in values):
            return {}  # Such as "[yymm]": the list is not all that the place can hold.
        codes = {
            code: _stated({}, label=value.labels.get(self._language), deprecated=value.deprecated)
            for code, value in values.items()
        }
        return {"codes" if width == room else "flags": codes}

    def _named(self, element: Element) -> Json:
        self.label_sources.add(element.label_sources.get(self._language))
        pages = [link for link in element.links if link.language == self._language]
        pages = sorted((link for link in pages if not link.dead), key=lambda x: x.view != "full")
        return _stated(
            {},
            label=element.labels.get(self._language),
            description=element.definitions.get(self._language),
            url=pages[0].url if pages else None,
        )


def _status(element: Element) -> Json:
    known = {} if element.repeatable is None else {"repeatable": element.repeatable}
    return _stated(known, deprecated=element.deprecated)


def _span(position: Element) -> range:
    """Empty for a block of positions."""
    found = _SPAN.fullmatch(position.notation)
    return range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)


def _spelled_out(value: CodedValue, room: int) -> list[str]:
    """Avram has no ranges of codes, such as "1-9", and writes a blank as it is."""
    found = _DIGITS.fullmatch(value.code)
    if found and len(found[1]) == len(found[2]) == room:
        return [f"{number:0{room}}" for number in range(int(found[1]), int(found[2]) + 1)]
    return [value.code.replace("#", " ")]


def _stated(head: Json, **members: Any) -> Json:
    return head | {name: value for name, value in members.items() if value}
