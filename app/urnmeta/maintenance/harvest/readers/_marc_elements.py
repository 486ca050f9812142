"""How the fields of a MARC-like format, and their parts, are named."""

from urllib.parse import quote

from urnmeta.core.model import CodedValue, Element, Kind
from urnmeta.core.urn import SCHEME, prefix_of
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, set_text

LEADER = "LDR"

# Spelled out, so that danMARC2's subfield codes need no percent-encoding.
_SPELLINGS = str.maketrans(
    {"æ": "ae", "ø": "oe", "å": "aa", "Æ": "AE", "Ø": "OE", "Å": "AA", "&": "amp"}
)


def add_field(draft: Draft, start: str, tag: str, prefix: str = "") -> Element:
    """A field or the leader. `start` tells the kinds of record apart: "bd", "ad" and so on."""
    kind = Kind.LEADER if tag == LEADER else Kind.FIELD
    return _add(draft, prefix or draft.code, _field_name(start, tag), kind, tag)


def add_material(draft: Draft, field: Element, letter: str) -> Element:
    """The positions of a control field that apply to one kind of material, such as 008b."""
    return _add_part(draft, field, _spell(letter), Kind.POSITION, field.notation + letter)


def add_subfield(draft: Draft, field: Element, code: str) -> Element:
    return _add_part(draft, field, f"-{_spell(code)}", Kind.SUBFIELD, code)


def add_indicator(draft: Draft, field: Element, number: int) -> Element:
    return _add_part(draft, field, f"-ind{number}", Kind.INDICATOR, f"ind{number}")


def add_position(draft: Draft, parent: Element, span: str) -> Element:
    return _add_part(draft, parent, f"-{span}", Kind.POSITION, span)


def add_value(element: Element, code: str, language: str, label: str) -> CodedValue:
    """The coded value with this code, made if it is new. The first label given is kept."""
    code = code.replace(" ", "#")
    value = find_value(element, code)
    if value is None:
        value = CodedValue(code)
        element.values.append(value)
    set_text(value.labels, language, label)
    return value


def find_field(draft: Draft, start: str, tag: str) -> Element | None:
    return draft.elements.get(f"{SCHEME}{draft.code}-{_field_name(start, tag)}")


def find_part(draft: Draft, parent: Element, code: str) -> Element | None:
    return draft.elements.get(f"{parent.urn}-{_spell(code)}")


def find_value(element: Element, code: str) -> CodedValue | None:
    return next((value for value in element.values if value.code == code), None)


def name_of(element: Element) -> str:
    """The meta-string, by which the list of sources refers to an element."""
    return element.urn.partition("-")[2]


def _field_name(start: str, tag: str) -> str:
    return start + ("leader" if tag == LEADER else _spell(tag))


def _spell(code: str) -> str:
    return quote(code.translate(_SPELLINGS), safe="@/:")


def _add(draft: Draft, prefix: str, name: str, kind: Kind, notation: str) -> Element:
    element = draft.add(prefix, name, kind, notation)
    if (element.kind, element.notation) != (kind, notation):
        raise InvalidInput(f"Both {element.notation} and {notation} would be named {element.urn}.")
    return element


def _add_part(draft: Draft, parent: Element, suffix: str, kind: Kind, notation: str) -> Element:
    part = _add(draft, prefix_of(parent.urn), name_of(parent) + suffix, kind, notation)
    part.parent = parent.urn
    return part
