import pytest

from tests.support.rdf_sources import NS, named, reading, reasons, vocabulary
from urnmeta.core.model import Element, Kind
from urnmeta.maintenance.harvest.draft import Draft
from urnmeta.maintenance.harvest.readers import marc_encodings

BD = "urn:meta:marc-bd"
POSITIONS = "leader-18 006-00 007a-01 007g-01 007k-01 008-07-10 008-11-14 008b-22 008m-22 008m-33"
MARC = {
    element.urn: element
    for element in (
        Element(BD + "005", Kind.FIELD),
        Element(BD + "008p-24", Kind.POSITION, deprecated=True),
        *(Element(BD + name, Kind.SUBFIELD) for name in ("245-a", "245-c", "245-7")),
        *(Element(BD + name, Kind.POSITION) for name in POSITIONS.split()),
    )
}


def placed(folder, *places):
    draft = vocabulary(folder, ":a a rdf:Property .", Draft("shelf", known=MARC))
    table = "element,place\n" + "".join(f'a,"{place}"\n' for place in places)
    source = reading(folder, table, iri=NS + "{element}", place="place", fields=BD)
    marc_encodings.read(source, draft)
    return [m.object.removeprefix(BD) for m in named(draft)["a"].mappings], reasons(draft)


@pytest.mark.parametrize(
    ("place", "targets"),
    [
        ("245 1* $a, c [text]", "245-a 245-c"),
        ("245 # $a/0 [code]", "245-a"),
        ("245 ** $a, 7(dpxx) [text] (if subfield $c is used)", "245-7 245-a"),
        ("005 [text]", "005"),
        ("LDR/18 [code]", "leader-18"),
        ("008/07-14 [text] (if 008/06 = m)", "008-07-10 008-11-14"),
        ("008/22 [code] (books, music)", "008b-22 008m-22"),
        ("008/22, 33 [code] (music)", "008m-22 008m-33"),
        ("006/00 [code] (books if 006/00 = a)", "006-00"),
        ("007/01 [code] (nonprojected graphic)", "007k-01"),
        ("007/01 [code] (if 007/00 = a or g)", "007a-01 007g-01"),
        ("007/01 [code]", "007a-01 007g-01 007k-01"),
    ],
)
def test_a_place_names_its_subfields_or_positions(tmp_path, place, targets):
    assert placed(tmp_path, place) == (targets.split(), [])


def test_rows_that_differ_only_in_indicators_or_method_give_one_mapping(tmp_path):
    assert placed(tmp_path, "245 0* $a [text]", "245 1* $a [IRI]") == (["245-a"], [])


def test_what_cannot_be_placed_is_reported_and_the_rest_of_its_row_kept(tmp_path):
    assert placed(tmp_path, "245 ** $a, q [text]", "008/24 [code] (maps)", "anywhere") == (
        ["245-a"],
        [
            "MARC 21 has no such field, subfield or position",
            "the place in MARC 21 is not understood",
            "the position is obsolete in MARC 21",
        ],
    )
