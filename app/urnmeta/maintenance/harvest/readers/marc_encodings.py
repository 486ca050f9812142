"""A table that says where in a MARC 21 record each element can be encoded.

A place is written as the RDA Registry does: `245 ** $a, c [recording method] (note)`, or
`008/22 [identifier] (books, music)`. Indicators, recording methods and conditions are not kept.

Options:
    iri, expand  as for `term_table`
    place        the column with the place
    fields       what the URNs of the MARC format's fields begin with
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from urnmeta.core.model import Kind, Mapping, Relation
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._documents import iri_of, read_rows
from urnmeta.maintenance.harvest.readers._rdf_terms import by_iri

_SUBFIELDS = re.compile(r"(\d{3}) [\d*#]{1,2} \$(\w\b(?:, \w\b)*)")
_SPAN = r"\d\d(?:-\d\d)?"
_POSITIONS = re.compile(rf"(00[678]|LDR)/({_SPAN}(?:, {_SPAN})*)(.*)")
_CONTROL_FIELD = re.compile(r"(00\d)(?: \[|$)")
_CATEGORY_CODES = re.compile(r"007/00 = (\w\b(?:(?:,| or|, or) \w\b)*)")

# The letters that the Library of Congress gives its page for each kind of material.
_MATERIALS = {
    "books": "b",
    "computer files": "c",
    "continuing resources": "s",
    "maps": "p",
    "mixed materials": "x",
    "music": "m",
    "visual materials": "v",
}
_CATEGORIES = {
    "electronic resource": "c",
    "globe": "d",
    "maps?": "a",
    "microform": "h",
    "motion picture": "m",
    "nonprojected graphic": "k",
    "projected graphic": "g",
    "sound recording": "s",
    "videorecording": "v",
}


def read(reading: Reading, draft: Draft) -> int:
    elements = by_iri(draft.elements)
    fields = reading.options["fields"]
    positions = _positions_by_field(draft)
    mappings = set()
    unplaced = {}
    for row in read_rows(reading, [reading.options["place"]]):
        iri, place = iri_of(row, reading), row[reading.options["place"]]
        targets = list(_targets(place, fields, positions))
        if iri not in elements:
            unplaced[f"{iri}: {place}"] = "the subject is not an element of this format"
            continue
        if not targets:
            unplaced[f"{iri}: {place}"] = "the place in MARC 21 is not understood"
        for target in targets:
            if reason := _fault(target, draft):
                unplaced[f"{iri}: {place} -> {target}"] = reason
            else:
                mappings.add((elements[iri].urn, target))
    for subject, target in sorted(mappings):
        mapping = Mapping(subject, Relation.ENCODED_IN, target, reading.publisher)
        draft.elements[subject].mappings.append(mapping)
    draft.unplaced += unplaced.items()
    return len(mappings)


def _fault(target: str, draft: Draft) -> str | None:
    element = draft.known.get(target)
    if element is None:
        return "MARC 21 has no such field, subfield or position"
    # The map is of today's MARC 21, so this is a miscount that lands on an unrelated position.
    if element.kind == Kind.POSITION and element.deprecated:
        return "the position is obsolete in MARC 21"
    return None


def _positions_by_field(draft: Draft) -> dict[str, dict[str, range]]:
    """Each field's current positions. A field with a material's letter counts as its own."""
    positions: dict[str, dict[str, range]] = defaultdict(dict)
    for urn, element in draft.known.items():
        current = element.kind == Kind.POSITION and not element.deprecated
        if current and (match := re.fullmatch(rf"(.+?)-({_SPAN})", urn)):
            positions[match[1]][urn] = _span(match[2])
    return dict(positions)


def _span(text: str) -> range:
    return range(int(text[:2]), int(text[-2:]) + 1)


def _targets(place: str, fields: str, positions: dict[str, dict[str, range]]) -> Iterator[str]:
    if match := _SUBFIELDS.match(place):
        yield from (f"{fields}{match[1]}-{code}" for code in match[2].split(", "))
    elif match := _CONTROL_FIELD.match(place):
        yield fields + match[1]
    elif match := _POSITIONS.match(place):
        field = fields + match[1].replace("LDR", "leader")
        letters = _letters(match[1], place)
        if match[1] == "007" and not letters:
            letters = [name[-1] for name in positions if name[:-1] == field]
        for letter in letters or [""]:
            for span in match[2].split(", "):
                # What is common to all materials, such as 006/00, has no letter.
                found = _covered(positions.get(field + letter, {}), span)
                found = found or _covered(positions.get(field, {}), span)
                yield from found or [f"{field}{letter}-{span}"]


def _letters(tag: str, place: str) -> Iterable[str]:
    if tag == "007" and (codes := _CATEGORY_CODES.search(place)):
        return re.findall(r"\b\w\b", codes[1])
    names = {"007": _CATEGORIES, "LDR": {}}.get(tag, _MATERIALS)
    return [letter for name, letter in names.items() if re.search(rf"\b{name}\b", place)]


def _covered(positions: dict[str, range], span: str) -> list[str]:
    """The position that is the span, or else those that lie within it."""
    wanted = _span(span)
    exact = [urn for urn, own in positions.items() if own == wanted]
    return exact or [urn for urn, own in positions.items() if set(own) <= set(wanted)]
