"""IFLA's RDF element sets for UNIMARC, as narrower matches of the draft's subfields.

An IRI names a tag, two indicators and a subfield together, so none is the same as an element.
Options: `start`, what the meta-strings begin with; `family`, whose pattern takes `{set}` and
`{name}`. IFLA's page shows the entries whose names begin with that, so a field's is "U200".
"""

import re

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._marc_elements import find_field, find_part
from urnmeta.registry.graph.load import parse_turtle

_IRI = re.compile(r".+/(?P<set>\w+)/(?P<name>U\d{3}.*)")
_NAME = re.compile(r"U(?P<tag>\d{3})[\d_]{2}(?P<code>[a-z0-9])(?P<span>\d\d(?:-\d\d)?)?")


def read(reading: Reading, draft: Draft) -> int:
    family = draft.families[reading.options["family"]]
    linked, placed = set(), 0
    for iri in _properties(reading):
        name = _NAME.fullmatch(iri["name"])
        field = name and find_field(draft, reading.options["start"], name["tag"])
        subfield = name and field and find_part(draft, field, name["code"])
        if not (name and field and subfield):
            draft.unplaced.append((iri[0], "no such subfield" if name else "not of the usual form"))
            continue
        # A position that the schema divides differently is still narrower than its subfield.
        position = find_part(draft, subfield, name["span"]) if name["span"] else None
        (position or subfield).narrower_matches.append(iri[0])
        placed += 1
        if field.urn not in linked:
            linked.add(field.urn)
            draft.link(
                field, family.id, family.pattern.format(set=iri["set"], name=f"U{name['tag']}")
            )
    return placed


def _properties(reading: Reading) -> list[re.Match[str]]:
    found = []
    for path in reading.paths:
        subjects = parse_turtle(reading.read_bytes(path), path)
        if not (iris := [iri for subject in sorted(subjects) if (iri := _IRI.fullmatch(subject))]):
            raise InvalidInput(f"{path} defines no UNIMARC properties.")
        found += iris
    return found
