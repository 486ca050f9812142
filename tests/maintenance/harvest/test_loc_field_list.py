import pytest

from tests.support.marc_sources import Harvest
from urnmeta.core.model import Kind
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.readers import loc_field_list


@pytest.fixture
def marc(tmp_path):
    return Harvest(tmp_path).with_field_list()


def test_field_name_is_readable_and_keeps_acronyms(marc):
    assert marc["bd060"].labels == {"en": "NLM Number - Copy of Résumé, etc."}
    assert marc["bd060"].repeatable is False


def test_current_meaning_of_a_code_beats_the_obsolete_one(marc):
    subfield = marc["bd060-a"]
    assert (subfield.labels["en"], subfield.repeatable) == ("Number", True)
    assert not subfield.deprecated
    assert marc.values("bd008b-22")["j"] == "Juvenile"


def test_undefined_indicator_and_general_information_give_no_parts(marc):
    assert marc.names("bd060-") == {"bd060-ind1", "bd060-a", "bd060-b", "bd060-w"}


def test_leader_has_its_defined_positions_and_none_of_the_directory(marc):
    assert (marc["bdleader"].kind, marc["bdleader"].notation) == (Kind.LEADER, "LDR")
    assert marc.names("bdleader-") == {"bdleader-05"}


def test_wrapped_lines_are_joined(marc):
    assert marc["bd060-b"].labels["en"] == "Item that is wrapped"
    assert marc["bd060-w"].labels["en"] == "Control subfield"
    assert marc.values("bd008b-22")["#"] == "Unknown to the cataloger"


def test_values_need_no_dash(marc):
    assert marc.values("bd060-ind1") == {"0-9": "How many"}
    assert marc.values("bd007d-00") == {"d": "Globe", "|": "Not coded"}


def test_only_the_mark_makes_an_element_obsolete(marc):
    obsolete = {name for name in marc.names() if marc[name].deprecated}
    assert obsolete == {"bd503", "bd503-a", "bd008b-32"}
    assert marc["bd503"].labels["en"] == "History"
    assert marc["bd682"].labels["en"] == "Deleted Heading"


def test_range_of_subfields_is_spelled_out_unless_it_is_a_heading(marc):
    assert marc.names("bd886-") == {f"bd886-{code}" for code in "abc0189"}
    assert marc["bd886-b"].labels["en"] == "Content"
    assert marc.names("bd682-") == {"bd682-a"}


def test_positions_belong_to_their_material(marc):
    assert marc["bd008b-22"].parent == marc["bd008b"].urn
    assert marc["bd008b"].parent == marc["bd008-00-05"].parent == marc["bd008"].urn
    assert (marc["bd008b"].notation, marc["bd008b"].labels["en"]) == ("008b", "Books")


def test_006_has_one_first_position_and_the_codes_of_008(marc):
    assert marc.values("bd006-00") == {"a": "Text", "e": "Map"}
    assert marc.names("bd006b-") == {"bd006b-05"}
    assert marc.values("bd006b-05")["j"] == "Juvenile"


def test_reused_tag_is_left_to_a_later_source(tmp_path):
    assert not Harvest(tmp_path).with_field_list(reused=["503"]).names("bd503")


@pytest.mark.parametrize(
    ("page", "fault"),
    [("<p>Moved</p>", "no <pre>"), ("<pre>008 - CODES\n 008--TOYS</pre>", "TOYS is not a known")],
)
def test_page_of_another_shape_is_refused(tmp_path, page, fault):
    with pytest.raises(InvalidInput, match=fault):
        Harvest(tmp_path).read(loc_field_list, {"list.html": page}, start="bd")
