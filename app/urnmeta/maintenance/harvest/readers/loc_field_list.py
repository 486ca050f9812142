"""A MARC 21 field list of the Library of Congress: fields, their parts and coded values.

Options: `start`, what the meta-strings begin with; `reused`, tags that a later source defines
anew.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from urnmeta.core.model import Element
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers import _marc_elements as marc
from urnmeta.maintenance.harvest.readers._labels import title_case
from urnmeta.maintenance.harvest.readers._loc_outline import Entry, parse_outline

# The letters in the names of the Library's own pages, by the first word of the heading.
_LETTERS_OF_008 = {
    "BOOKS": "b",
    "COMPUTER": "c",
    "CONTINUING": "s",
    "MAPS": "p",
    "MIXED": "x",
    "MUSIC": "m",
    "VISUAL": "v",
}
# 006/01-17 hold the codes of 008/18-34.
_OFFSET_OF_006 = 17


def read(reading: Reading, draft: Draft) -> int:
    before = len(draft.elements)
    start = reading.options["start"]
    for path in reading.paths:
        page = reading.read_bytes(path).decode("utf-8", errors="replace")
        for entry in _in_force(parse_outline(page)):
            if entry.code not in reading.options.get("reused", ()):
                field = marc.add_field(draft, start, entry.code)
                _describe(field, entry, title_case(entry.label))
                _add_parts(draft, field, entry.children)
    _share_values_of_008(draft, start)
    return len(draft.elements) - before


def _in_force(entries: Iterable[Entry]) -> list[Entry]:
    """One entry for each code: the current one, or else the first."""
    chosen: dict[tuple[str, str], Entry] = {}
    for entry in sorted(entries, key=lambda entry: (entry.obsolete, entry.redefined)):
        chosen.setdefault((entry.section, entry.code or entry.text), entry)
    return list(chosen.values())


def _describe(element: Element, entry: Entry, label: str) -> None:
    set_text(element.labels, "en", label)
    element.repeatable = entry.repeatable
    element.deprecated = entry.obsolete


def _add_parts(draft: Draft, parent: Element, entries: list[Entry]) -> None:
    # Positions that are undefined today give way to what they once held.
    entries = [
        entry
        for entry in _expand_ranges(entries)
        if not (entry.section == "character position" and _is_undefined(entry))
    ]
    for entry in _in_force(entries):
        if entry.section == "material":
            _add_material(draft, parent, entry)
        elif not _is_undefined(entry):
            part = _add_part(draft, parent, entry)
            _describe(part, entry, entry.label)
            part.deprecated |= parent.deprecated
            for value in _in_force(entry.children):
                marc.add_value(part, value.code, "en", value.label).deprecated = value.obsolete


def _is_undefined(entry: Entry) -> bool:
    return entry.label.startswith("Undefined")


def _add_part(draft: Draft, parent: Element, entry: Entry) -> Element:
    if entry.section == "indicator":
        return marc.add_indicator(draft, parent, 1 if entry.code == "First" else 2)
    if entry.section == "subfield code":
        return marc.add_subfield(draft, parent, entry.code)
    return marc.add_position(draft, parent, entry.code)


def _expand_ranges(entries: list[Entry]) -> list[Entry]:
    """Spell out "$a-z". The codes come last, so that one with a line of its own wins."""
    single, spelled_out = [], []
    for entry in entries:
        if entry.section != "subfield code" or len(entry.code) == 1:
            single.append(entry)
        # "$a-$h" only heads the lines that follow it.
        elif "$" not in entry.code:
            for first, last in re.findall(r"(\w)-(\w)", entry.code):
                codes = map(chr, range(ord(first), ord(last) + 1))
                spelled_out += [replace(entry, code=code) for code in codes]
    return single + spelled_out


def _add_material(draft: Draft, field: Element, entry: Entry) -> None:
    if entry.text == "ALL MATERIALS":
        _add_parts(draft, field, entry.children)
        return
    material = marc.add_material(draft, field, _letter(field, entry))
    set_text(material.labels, "en", title_case(entry.text))
    # Position 00 chooses the material, so all of them share it. In 007 each has it as well.
    shared = [part for part in entry.children if part.code == "00"]
    _add_parts(draft, field, shared)
    own = [part for part in entry.children if part not in shared or field.notation == "007"]
    _add_parts(draft, material, own)


def _letter(field: Element, material: Entry) -> str:
    try:
        if field.notation == "007":
            return material.children[0].children[0].code
        return _LETTERS_OF_008[material.text.split()[0]]
    except LookupError:
        raise InvalidInput(f"{field.notation}--{material.text} is not a known material") from None


def _share_values_of_008(draft: Draft, start: str) -> None:
    """The list gives these codes under 008 only. Sharing them shares their translations too."""
    for letter in _LETTERS_OF_008.values():
        short, full = (marc.find_field(draft, start, tag + letter) for tag in ("006", "008"))
        if not (short and full):
            continue
        for position in draft.elements.values():
            if position.parent == short.urn:
                ends = (int(end) + _OFFSET_OF_006 for end in position.notation.split("-"))
                if twin := marc.find_part(draft, full, "-".join(map(str, ends))):
                    position.values = twin.values
