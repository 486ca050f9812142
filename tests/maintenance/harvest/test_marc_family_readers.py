import pytest

from tests.support.marc_sources import Harvest
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.declarations import FamilyDeclaration
from urnmeta.maintenance.harvest.readers import (
    avram,
    check_table,
    code_list,
    dbc_template,
    ifla_unimarc,
    zebra_profile,
)

TABLE = "TITLE\r\n// Title\r\n245_| I1=0 | $a+ |$b? |\r\n\r\n//Ämne\r\n650*| $a_ |\r\n785?| $a_ |"
TEMPLATE = {
    "defaults": {"field": {"repeatable": True}, "subfield": {"repeatable": True}},
    "fields": {
        "021": {
            "url": "example.org/3a.htm",
            "subfields": {"a": {}, "ø": {"repeatable": False}, "&": "Other.file"},
        },
        "z98": "Other.file",
    },
}


@pytest.fixture
def harvest(tmp_path):
    return Harvest(tmp_path, FamilyDeclaration("f", "F", pattern="https://a.example/{set}#{name}"))


def test_check_table_gives_labels_to_the_next_row_only(harvest):
    files = {"a.chk": TABLE.encode("latin-1")}
    harvest.read(check_table, files, start="bd", languages={"sv": ["650"]})
    labels = [harvest[name].labels for name in ("bd245", "bd650", "bd785", "bd245-a")]
    assert labels == [{"en": "Title"}, {"sv": "Ämne"}, {}, {}]


def test_repeatability_is_unknown_where_check_tables_disagree(harvest):
    harvest.read(check_table, {"a.chk": TABLE, "b.chk": "TITLE\n245?| $b* |"}, start="bd")
    repeatable = [harvest[name].repeatable for name in ("bd245", "bd245-a", "bd245-b")]
    assert repeatable == [False, True, None]


def test_code_list_implies_fields_and_counts_duplicates_once(harvest):
    assert harvest.read(code_list, {"a.txt": "001\n600$a\n600$a\n\n600$3x\n"}, start="ad") == 4
    assert harvest.names() == {"ad001", "ad600", "ad600-a", "ad600-3x"}


def test_danish_codes_are_spelled_out_and_kept_as_notations(harvest):
    harvest.read(dbc_template, {"a.json": TEMPLATE}, start="bd", family="f")
    found = {name: (harvest[name].notation, harvest[name].repeatable) for name in harvest.names()}
    assert found == {
        "bd021": ("021", True),
        "bd021-a": ("a", True),
        "bd021-oe": ("ø", False),
        "bd021-amp": ("&", None),
    }
    assert harvest.urls("bd021") == ["http://example.org/3a.htm"]


def test_profile_names_known_fields_and_passes_over_fillers(harvest):
    lines = ("elm 21 ID-nr-på-bog -", "elm 21/?/Ø ID-nr-på-bog -", "elm 83 Felt -", "#elm 21/?/a X")
    harvest.read(dbc_template, {"a.json": TEMPLATE}, start="bd", family="f")
    profile = "\n".join(lines).encode("latin-1")
    harvest.read(zebra_profile, {"a.abs": profile}, start="bd", language="da")
    assert harvest["bd021"].labels == {"da": "ID-nr på bog"}
    assert harvest["bd021-OE"].labels == harvest["bd021-a"].labels == {}
    assert not harvest.names("bd083")


def test_ifla_iris_are_narrower_matches_of_subfields_and_positions(harvest):
    schema = {"fields": {"100": {"subfields": {"a": {"positions": {"00-07": {}}}}}}}
    base = "http://example.org/1XX/"
    names = ("U1000_a", "U1001_a", "U100__a00-07", "U100__z", "U100x")
    turtle = "".join(f"<{base}{name}> a <{base}Property> .\n" for name in names)
    harvest.read(avram, {"a.json": schema}, start="bd")
    assert harvest.read(ifla_unimarc, {"1XX.ttl": turtle}, start="bd", family="f") == 3
    assert harvest["bd100-a"].narrower_matches == [f"{base}U1000_a", f"{base}U1001_a"]
    assert harvest["bd100-a-00-07"].narrower_matches == [f"{base}U100__a00-07"]
    assert harvest.urls("bd100") == ["https://a.example/1XX#U100"]
    assert [row for row, _ in harvest.draft.unplaced] == [f"{base}U100__z", f"{base}U100x"]


@pytest.mark.parametrize("reader", [check_table, code_list, dbc_template, ifla_unimarc])
def test_file_of_another_shape_is_refused_by_name(harvest, reader):
    with pytest.raises(InvalidInput, match=r"moved\.json"):
        harvest.read(reader, {"moved.json": '{\n"moved": true}'}, start="bd", family="f")
