import pytest

from tests.support.records import BOOK_008, counts, explained, node
from urnmeta.errors import InvalidInput


def parts(result, tag):
    return [(each.name, each.value) for each in node(result, f"marc-bd{tag}").children]


@pytest.mark.parametrize(
    "line",
    [
        "245 10 $a Kalevala / $c Lönnrot",
        "24510$aKalevala /$cLönnrot",
        "245 1 0 ‡a Kalevala / ‡c Lönnrot",
        "245\t1\t0\t|a Kalevala / |c Lönnrot",
        "245 10 Kalevala / ǂc Lönnrot",
        "245 10 Kalevala /|cLönnrot\n260    |aHelsinki",
        "245\xa010\xa0$a\xa0Kalevala / $c Lönnrot",
        "  245 10 $a Kalevala /\n      $c Lönnrot",
        "=245  10$aKalevala /$cLönnrot",
        "000000001 24510 L $$aKalevala /$$cLönnrot",
        "Full record\n\n245 10 $a Kalevala / $c Lönnrot\r\n",
    ],
)
def test_lines_are_read_as_catalogues_show_them(snapshot, line):
    expected = [("ind1", "1"), ("ind2", "0"), ("$a", "Kalevala /"), ("$c", "Lönnrot")]
    assert parts(explained(snapshot, line), 245) == expected


@pytest.mark.parametrize("marks", ["#0", " _0 ", "  0 ", " 0 ", "\t\t0\t", " \\0"])
def test_a_blank_indicator_may_be_marked_or_lost(snapshot, marks):
    expected = [("ind1", "#"), ("ind2", "0"), ("$a", "Birds")]
    assert parts(explained(snapshot, f"650{marks}$aBirds"), 650) == expected


def test_a_lone_indicator_is_the_first_where_the_second_may_be_blank(snapshot):
    assert parts(explained(snapshot, "100 1 $a Kivi"), 100) == [("ind1", "1"), ("$a", "Kivi")]


@pytest.mark.parametrize(
    "line",
    [
        "020 ## $a 1 $c $12.95",
        "020##$a1$c$12.95",
        "020 ǂa 1 ǂc $12.95",
        r"=020  \\$a1$c{dollar}12.95",
    ],
)
def test_a_price_is_not_a_subfield(snapshot, line):
    assert parts(explained(snapshot, line), "020") == [("$a", "1"), ("$c", "$12.95")]


@pytest.mark.parametrize(
    "leader",
    [
        "LDR 00000ncm a2200000 i 4500",
        "LEADER 00000ncm#a2200000#i#4500",
        "000      ncm a22      i 4500",
    ],
)
def test_a_pasted_leader_picks_the_material(snapshot, leader):
    result = explained(snapshot, f"{leader}\n008 {BOOK_008.replace(' ', '^')}\n245 10 $a Song")
    assert node(result, "marc-bd008m-22").value == "j"
    assert not result.warnings


def test_without_a_leader_the_assumption_is_stated(snapshot):
    result = explained(snapshot, f"008 {BOOK_008}\n260##$aHelsinki")
    assert any("no leader" in note for note in result.notes)
    assert node(result, "marc-bd008-35-37").value == "fin"
    assert "marc-bd008b-22" not in counts(result)


def test_an_008_that_lost_its_spaces_is_warned_of(snapshot):
    result = explained(snapshot, f"008 {' '.join(BOOK_008.split())}\n245 10 $a Song")
    assert "positions may be missing or out of place" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "records"),
    [
        ("100 1# $a A\n\n245 10 $a B\n\n650 #0 $a C\n\n650 #0 $a D", 1),
        ("100 1# $a A\n245 10 $a B\n\n245 10 $a C", 2),
        ("245 10 $a A\n650 #0 $a B\n\n020 ## $a 1\n245 10 $a C", 2),
        ("001 1\n245 10 $a A\n001 2\n245 10 $a B", 2),
    ],
)
def test_records_are_told_apart(snapshot, text, records):
    assert explained(snapshot, text).records == records


def test_danmarc2_lines_have_stars_and_subfields_in_every_field(snapshot):
    text = "001 00 *a 123 *b 870970\n008 00 *t m *l dan\n245 00 *a Rødby *ø 1. udgave\n$\n"
    result = explained(snapshot, text, format="danmarc2")
    assert {"danmarc2-bd001-a", "danmarc2-bd008-l", "danmarc2-bd245-oe"} <= set(counts(result))
    assert not result.unknown
    assert counts(explained(snapshot, text)) == counts(result)


@pytest.mark.parametrize(
    "line",
    [
        "245 10 _aKalevala /\n       _cLönnrot",
        "245\t1\t0\t_aKalevala / _cLönnrot",
        "24510Kalevala / ǂc Lönnrot",
        "245 1 0. ‡aKalevala / ‡cLönnrot",
        "245 10 †a Kalevala / †c Lönnrot",
        "LDR 00000nam a2200000 i 4500\n245\n1\n0\n \n|a Kalevala /\n|c Lönnrot",
    ],
)
def test_each_catalogues_own_layout_is_read(snapshot, line):
    expected = [("ind1", "1"), ("ind2", "0"), ("$a", "Kalevala /"), ("$c", "Lönnrot")]
    assert parts(explained(snapshot, line), 245) == expected


@pytest.mark.parametrize(
    ("line", "tag", "expected"),
    [
        ("300    24 p.", 300, [("$a", "24 p.")]),
        ("300 24 p.", 300, [("$a", "24 p.")]),
        ("520    3 tales", 520, [("ind1", "#"), ("$a", "3 tales")]),
        ("08204813.54", "082", [("ind1", "0"), ("ind2", "4"), ("$a", "813.54")]),
        ("650 0Birds", 650, [("ind1", "#"), ("ind2", "0"), ("$a", "Birds")]),
        ("650 _0 Birds", 650, [("ind1", "#"), ("ind2", "0"), ("$a", "Birds")]),
        ("500    Has\n       100 poems", 500, [("$a", "Has 100 poems")]),
        ("020 ##$a1$c$15", "020", [("$a", "1"), ("$c", "$15")]),
        ("007  t ǂb a", "007", [("/00", "t"), ("/01", "a")]),
    ],
)
def test_text_is_told_from_tags_indicators_and_codes(snapshot, line, tag, expected):
    assert parts(explained(snapshot, f"{line}\n245 10 ǂa Title"), tag) == expected


def test_a_local_field_may_begin_with_a_numeric_subfield(snapshot):
    result = explained(snapshot, "650\t#0$aBirds\nAVA\t##$0991 $aMain")
    assert [each.name for each in result.unknown] == ["AVA", "AVA $0", "AVA $a"]


def test_a_leader_may_stand_alone_on_its_line(snapshot):
    assert "marc-ad100" in counts(explained(snapshot, "00000cz  a2200000n  4500\n100 1  $a Kivi"))


def test_unimarc_is_read_as_the_bnf_shows_it(snapshot):
    text = "100 .. $a 20190305d2019 m y0frey50 ba\n700 .| $3 11900422 $a Tordouet $b Maël"
    result = explained(snapshot, text)
    names = [each.name for each in node(result, "unimarc-bd700").children]
    assert names == ["ind2", "$3", "$a", "$b"]
    assert "100 $a has 27 characters" in result.warnings[0]


def test_alephs_numbers_tell_records_apart(snapshot):
    assert explained(snapshot, "000000001 24510 L $$aA\n000000002 24510 L $$aB").records == 2


def test_without_a_leader_an_authority_record_is_known_by_its_tags(snapshot):
    result = explained(snapshot, "100 1# $a Kivi\n400 1# $a Stenvall")
    assert {"marc-ad100", "marc-ad400"} <= set(counts(result))
    assert any("taken as authority" in note for note in result.notes)


def test_a_view_without_subfield_codes_is_refused(snapshot):
    with pytest.raises(InvalidInput, match="plain view"):
        explained(snapshot, "100 1# - MAIN ENTRY\nName\tKivi\n245 10 - TITLE STATEMENT\nTitle\tA")


def test_one_line_in_another_layout_does_not_upset_the_rest(snapshot):
    result = explained(snapshot, "1001 Kivi\n245 10 Title ǂc Author")
    assert parts(result, 245)[:3] == [("ind1", "1"), ("ind2", "0"), ("$a", "Title")]
