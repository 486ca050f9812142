"""What is peculiar to the exports of Aleph, Symphony, MicroLIF and Catmandu."""

import json

import pytest

from tests.support.marc_family import RECORDS, WRITERS, as_catmandu
from tests.support.records import counts, explained, node, unknown

LEADER = "00000nas^a2200000^i^4500"
ALEPH = [f"LDR   L {LEADER}", "24510 L $$aTides $5", "650 0 L $$aTides", "Z30-1 L $$xSCI$$2OPEN"]


@pytest.mark.parametrize("place", [0, 1, 4])
@pytest.mark.parametrize("number", ["00000001{} ", "99001778274020517{} "])
@pytest.mark.parametrize("script", [" L ", " "])
def test_alephs_fmt_and_item_lines_are_local_fields_of_the_record(snapshot, place, number, script):
    lines = [line.replace(" L ", script) for line in (*ALEPH[:place], "FMT   L SE", *ALEPH[place:])]
    result = explained(snapshot, "\n".join(number.format(n) + line for n in "12" for line in lines))
    assert (result.records, result.warnings) == (2, ())
    assert unknown(result) == dict.fromkeys(["FMT", "Z30", "Z30 $x", "Z30 $2"], 2)
    assert {each.status for each in result.unknown} == {"local"}
    assert node(result, "marc-bd245-a").value == "Tides $5"


def test_alephs_display_has_the_same_lines_without_numbers(snapshot):
    result = explained(snapshot, f"LDR\t{LEADER}\nFMT\tSE\n650 0\t|a Tides\nZ30-1\t|x SCI |2 OPEN")
    assert (result.records, list(unknown(result))) == (1, ["FMT", "Z30", "Z30 $x", "Z30 $2"])


def test_aleph_may_write_a_hyphen_for_a_blank(snapshot):
    text = "000000001 LDR   L -----nas-a22------i-4500\n000000001 24510 L $$aTide-tables"
    result = explained(snapshot, text)
    assert node(result, "marc-bdleader-08").value == "#"
    assert node(result, "marc-bd245-a").value == "Tide-tables"


@pytest.mark.parametrize("form", ["symphony", "microlif", "catmandu"])
def test_records_follow_one_another(snapshot, form):
    assert explained(snapshot, WRITERS[form](RECORDS["marc-bd"]) * 3).records == 3


@pytest.mark.parametrize("form", ["aleph", "symphony", "microlif", "pasted"])
def test_spaces_at_the_ends_of_lines_change_nothing(snapshot, form):
    text = WRITERS[form](RECORDS["marc-bd"])
    assert explained(snapshot, text.replace("\n", " \t \r\n")) == explained(snapshot, text)


SYMPHONY = """*** DOCUMENT BOUNDARY ***
FORM=MUSIC
.000. |ajm  0c a
.008. |a120307s2012    cau||n|e|i        | eng d
.245. 00|aSongs :|bof the
100 lighthouses /
|cQuay Band.
.650.  0|aSea songs.
"""


def test_symphonys_lines_are_unwrapped(snapshot):
    parts = node(explained(snapshot, SYMPHONY), "marc-bd245").children[2:]
    assert [each.value for each in parts] == ["Songs :", "of the 100 lighthouses /", "Quay Band."]


def test_symphony_may_wrap_between_a_delimiter_and_its_code(snapshot):
    assert explained(snapshot, SYMPHONY.replace("\n|c", "|\nc")) == explained(snapshot, SYMPHONY)


def test_no_break_spaces_do_not_run_symphonys_fields_together(snapshot):
    assert explained(snapshot, SYMPHONY.replace(" ", "\xa0")) == explained(snapshot, SYMPHONY)


def test_symphonys_000_gives_the_material_and_no_other_position(snapshot):
    result = explained(snapshot, SYMPHONY)
    leader = node(result, "marc-bdleader").children
    assert [(each.name, each.value) for each in leader] == [("/06", "j"), ("/07", "m")]
    assert ("marc-bd008m-22" in counts(result), result.warnings) == (True, ())


def test_microlif_has_a_leader_and_may_have_a_header_and_wrapped_fields(snapshot):
    text = "HDR Quay Books^\r\nLDR00180ncm  22     2  4500^\r\n245 0_aAll about \r\nwhales.^\r\n"
    result = explained(snapshot, text + "260  _bQuay,_c1987.^`\r\n\x1a")
    assert (result.records, result.unknown, result.warnings) == (1, (), ())
    assert node(result, "marc-bdleader-06").value == "c"
    assert node(result, "marc-bd245-a").value == "All about whales."


def test_microlif_needs_no_line_ends(snapshot):
    text = WRITERS["microlif"](RECORDS["marc-bd"]) * 2
    assert explained(snapshot, "".join(text.splitlines())) == explained(snapshot, text)


@pytest.mark.parametrize("sort_keys", [True, False])
def test_catmandu_may_write_an_array_and_its_members_in_any_order(snapshot, sort_keys):
    record = json.loads(as_catmandu(RECORDS["marc-bd"]))
    turned = {"record": [["245", "1", "0", "_", "", "a", "Old"]], "_id": "2"}
    result = explained(
        snapshot, json.dumps([turned, record, turned], indent=2, sort_keys=sort_keys)
    )
    assert (result.records, counts(result)["marc-bd245-a"], result.unknown) == (3, 3, ())
