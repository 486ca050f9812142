"""Fields without their values. A file has few distinct ones, so these are what is counted."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.marc.record import MarcField, MarcRecord
from urnmeta.services.explain.marc.scheme import LEADER, Position, Scheme, material

# For a data field (tag, the tag that an 880 stands for, indicators, subfield codes), and for a
# control field (tag, material, None, `filled` of its data).
Shape: TypeAlias = tuple[str, str, Sequence[str] | None, Any]

_FIXED = (LEADER, "006", "007", "008")
_BLANK, _SAID, _NOT_GIVEN = range(3)
_FILLED = bytes([_NOT_GIVEN, *(_BLANK if byte in b" #|" else _SAID for byte in range(1, 256))])


def shapes_of(fields: list[MarcField], record: MarcRecord) -> list[Shape]:
    return [
        (
            tag,
            _linked_tag(subfields, record) if tag == "880" else "",
            indicators,
            # The codes, by the quickest way there is.
            subfields[0][:1] if len(subfields) == 1 else next(zip(*subfields), ()),  # noqa: B905
        )
        if data is None
        else (tag, material(tag, data, record.leader or ""), None, filled(data))
        if tag in _FIXED
        else (tag, "", None, b"")
        for tag, indicators, subfields, data in fields
    ]


def with_embedded_tags(field: MarcField, record: MarcRecord) -> MarcField:
    """In UNIMARC a $1 begins another field inside this one. Its codes get its tag before them."""
    tag, indicators, subfields, data = field
    if not (tag.startswith(("4", "604")) and any(code == "1" for code, _ in subfields)):
        return field
    inner, marked = "", []
    for code, value in subfields:
        if code == "1":
            inner = record.decode(value)[:3]
        embedded = code != "1" and inner.isdigit() and inner >= "010" and len(inner) == 3
        marked.append((inner + code if embedded else code, value))
    return tag, indicators, marked, data


def filled(data: str) -> bytes:
    """For each character, whether it says anything."""
    return data[:100].encode("ascii", "replace").translate(_FILLED)


def entries(scheme: Scheme, shape: Shape) -> Iterator[Entry]:
    """The field and each of its parts."""
    tag, kind, indicators, content = shape
    yield scheme.field(tag)
    if indicators is None:
        yield from (each.entry for each in used(scheme.positions(tag, kind, ""), content))
        return
    for number, value in enumerate(indicators, 1):
        if entry := scheme.indicator(kind or tag, number, value):
            yield entry
    yield from (subfield_entry(scheme, shape, code) for code in content)


def subfield_entry(scheme: Scheme, shape: Shape, code: str) -> Entry:
    tag, linked, _, _ = shape
    if len(code) == 4 and code[:3].isdigit():  # See `with_embedded_tags`.
        return scheme.subfield(code[:3], code[3])
    return scheme.subfield(tag if code == "6" else linked or tag, code)


def used(positions: list[Position], content: bytes) -> Iterator[Position]:
    """Those that the data reaches. A withdrawn position that is left blank is not in use."""
    for position in positions:
        part = content[position.start : position.end]
        if _SAID in part or (_BLANK in part and not position.withdrawn):
            yield position


def _linked_tag(subfields: Sequence[tuple[str, Any]], record: MarcRecord) -> str:
    """An 880 is another field in another script. Its $6 says which."""
    tag = next((record.decode(value).strip()[:3] for code, value in subfields if code == "6"), "")
    return tag if len(tag) == 3 and tag.isdigit() else ""
