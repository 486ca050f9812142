import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc import Field

from tests.support.records import (
    MARC_FORMS,
    book,
    counts,
    explained,
    field,
    iso2709,
    marcxml,
    node,
    nodes,
    unknown,
)
from urnmeta.errors import InvalidInput

UNIMARC = iso2709(
    [
        ("100", b"  \x1fa20240101d1870    m  y0frey50      ba"),
        ("200", "1 \x1faLes misérables\x1ffVictor Hugo".encode()),
    ],
    "00000nam  2200000   450 ",
)


@pytest.mark.parametrize("form", MARC_FORMS)
def test_every_form_shows_the_first_record_and_counts_all(snapshot, form):
    records = [book(), book(field("650", " 0", "aBirds", "aFish"), title="Second"), book()]
    result = explained(snapshot, MARC_FORMS[form](records), language="fi")
    assert (result.records, result.broken, result.unknown, result.warnings) == (3, (), (), ())
    expected = {"marc-bd245": 3, "marc-bd245-ind1": 3, "marc-bd650-a": 2, "marc-bd008b-22": 3}
    assert expected.items() <= counts(result).items()
    assert node(result, "marc-bd245-a").value == "Seitsemän veljestä"
    assert "Second" not in [each.value for each in nodes(result.first_record)]
    title = node(result, "marc-bd245")
    assert (title.label, title.language) == ("Nimeke- ja vastuullisuusmerkintö", "fi")
    assert title.documentation == "https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm#245"


@pytest.mark.parametrize("form", ["marcxml", "marcxml without a namespace"])
def test_marcxml_counts_its_own_elements_too(snapshot, form):
    found = counts(explained(snapshot, MARC_FORMS[form]([book(), book()])))
    assert [found[f"marcxml-{name}"] for name in ("collection", "record", "subfield")] == [1, 2, 4]


@pytest.mark.parametrize(
    ("kind", "urn"),
    [("am", "bd001"), ("z ", "ad001"), ("y ", "hd001"), ("w ", "cd001"), ("qn", "ci001")],
)
def test_the_leader_picks_the_type_of_record(snapshot, kind, urn):
    assert f"marc-{urn}" in counts(explained(snapshot, book(kind=kind).as_marc()))


@pytest.mark.parametrize(
    ("kind", "block"),
    [("am", "b"), ("as", "s"), ("cm", "m"), ("em", "p"), ("gm", "v"), ("mm", "c"), ("pc", "x")],
)
def test_008_is_explained_for_the_material(snapshot, kind, block):
    found = counts(explained(snapshot, book(kind=kind).as_marc()))
    assert {urn[10] for urn in found if urn.startswith("marc-bd008") and urn[10:]} == {"-", block}


def test_006_and_007_are_explained_by_their_own_first_character(snapshot):
    record = book(Field("006", data="m     o  d        "), Field("007", data="aj canzn"))
    assert {"marc-bd006c-09", "marc-bd007a-01"} <= set(
        counts(explained(snapshot, record.as_marc()))
    )


def test_coded_values_are_given_their_meaning(snapshot):
    result = explained(snapshot, book(fixed="240101s1870    fi ab  j" + " " * 17).as_marc())
    assert node(result, "marc-bd008b-22").meaning == "Juvenile"
    assert node(result, "marc-bd008b-18-21").meaning == "Illustrations; Maps"
    assert node(result, "marc-bd245-ind1").meaning == "Added entry"
    assert node(result, "marc-bd008-00-05").meaning is None


def test_local_and_unknown_names_are_listed_as_such(snapshot):
    record = book(field("952", "  ", "aShelf"), field("244", "  ", "aX"), field("250", "  ", "zY"))
    listed = {each.name: each.status for each in explained(snapshot, record.as_marc()).unknown}
    assert listed == {
        **dict.fromkeys(["952", "952 $a"], "local"),
        **dict.fromkeys(["244", "244 $a", "250 $z"], "unknown"),
    }


def test_a_withdrawn_field_is_flagged(snapshot):
    result = explained(snapshot, book(field("440", " 0", "aSeries")).as_marc())
    assert node(result, "marc-bd440").status == "withdrawn"
    assert "440" in [each.name for each in result.elements if each.withdrawn]


def test_embedded_holdings_and_other_scripts_take_their_parts_from_elsewhere(snapshot):
    record = book(field("866", " 0", "av.1-9"), field("880", "10", "6245-01", "aСемеро братьев"))
    result = explained(snapshot, record.as_marc())
    assert {"marc-hd866-a": 1, "marc-bd880": 1, "marc-bd245-a": 2}.items() <= counts(result).items()
    assert not result.unknown


def test_marc8_is_decoded(snapshot):
    result = explained(snapshot, iso2709([("245", b"10\x1faSeitsem\xe8an \x1b(NDOM\x1b(B")]))
    assert node(result, "marc-bd245-a").value == "Seitsemän дом"


def test_utf8_under_a_marc8_leader_is_read_as_utf8(snapshot):
    result = explained(snapshot, iso2709([("245", "10\x1faSeitsemän".encode())]))
    assert node(result, "marc-bd245-a").value == "Seitsemän"
    assert any("UTF-8" in note for note in result.notes)


def test_unimarc_is_explained_with_its_coded_subfields(snapshot):
    result = explained(snapshot, UNIMARC, format="UNIMARC")
    assert node(result, "unimarc-bd200-a").value == "Les misérables"
    assert node(result, "unimarc-bd100-a-00-07").value == "20240101"
    assert counts(result)["unimarc-bd100-a-00-07"] == 1
    assert (result.notes, result.warnings) == (("Read as UNIMARC, as you chose.",), ())


def test_a_field_embedded_in_unimarc_keeps_its_own_subfields(snapshot):
    result = explained(snapshot, "200 1# $aLa marée\n461 #1 $100117$12001 $aLes phares$v2")
    parts = [(each.name, each.urn[9:]) for each in node(result, "unimarc-bd461").children[-2:]]
    assert parts == [("200 $a", "unimarc-bd200-a"), ("200 $v", "unimarc-bd200-v")]
    assert "unimarc-bd461-a" not in counts(result)


def test_marcxchange_may_declare_its_format(snapshot):
    text = MARC_FORMS["marcxchange"]([book()]).replace("<record>", '<record format="Intermarc">')
    assert "imarc-bd245" in counts(explained(snapshot, text))


@pytest.mark.parametrize("code", ["imarc", "finmarc", "ukmarc", "danmarc2"])
def test_a_sibling_has_its_own_245(snapshot, code):
    result = explained(snapshot, book().as_marc(), format=code)
    assert f"{code}-bd245-a" in counts(result)
    assert result.formats == (code,)


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_danmarc2_keeps_its_own_subfield_codes(snapshot, encoding):
    fields = [("001", "00\x1fa123\x1fb870970"), ("245", "00\x1faRødby\x1fø1. udgave")]
    record = iso2709([(tag, body.encode(encoding)) for tag, body in fields])
    result = explained(snapshot, record * 2, format="danmarc2")
    assert node(result, "danmarc2-bd245-oe").value == "1. udgave"
    assert node(result, "danmarc2-bd245-a").value == "Rødby"
    assert counts(result)["danmarc2-bd001-b"] == counts(result)["danmarc2-bd245-oe"] == 2


def test_a_format_that_is_not_marc_is_refused(snapshot):
    with pytest.raises(InvalidInput, match="must be one of marc, unimarc"):
        explained(snapshot, UNIMARC, format="mods")


GOOD = book().as_marc()


@pytest.mark.parametrize(
    "broken",
    [GOOD[:70], GOOD[:40], GOOD[:-9], GOOD.replace(b"123\x1e", b""), b"rubbish\x1d"],
    ids=["cut short", "cut in the directory", "cut in the last field", "a field lost", "rubbish"],
)
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_broken_record_is_reported_by_number_and_the_rest_explained(snapshot, broken, place):
    result = explained(snapshot, GOOD * place + broken + GOOD * (2 - place))
    assert [each.number for each in result.broken] == [place + 1]
    assert result.records == counts(result)["marc-bd245"] == 2
    assert node(result, "marc-bd245-c").value == "Aleksis Kivi"


@pytest.mark.parametrize(
    ("form", "whole", "damaged"),
    [
        ("marcxml", "BAD", "A & B"),
        ("marcxml", "BAD</subfield>", "BAD"),
        ("marcxml", "BAD", "\x1b"),
        ("marcxml", "BAD</subfield></datafield></record>", "BAD</subfield></datafield>"),
        ("json array", "BAD", 'A " B'),
        ("json lines", '"BAD"}]', ""),
        ("marcedit", "BAD", "A\n=50 oops"),
    ],
)
def test_reading_goes_on_after_a_broken_record_in_text(snapshot, form, whole, damaged):
    records = [book(), book(field("500", "  ", "aBAD")), book(), book()]
    result = explained(snapshot, MARC_FORMS[form](records).replace(whole, damaged))
    assert [each.number for each in result.broken] == [2]
    assert result.records == counts(result)["marc-bd245"] == 3
    assert "marc-bd500" not in counts(result)


def test_a_file_of_only_broken_records_is_refused_with_the_reason(snapshot):
    with pytest.raises(InvalidInput, match="Record 1: it is cut short"):
        explained(snapshot, GOOD[:-20])


def test_line_breaks_between_records_are_harmless(snapshot):
    result = explained(snapshot, b"\xef\xbb\xbf" + (GOOD + b"\r\n") * 3)
    assert (result.records, result.broken) == (3, ())


def test_foreign_elements_inside_marcxml_are_listed(snapshot):
    text = marcxml([book()]).replace("</record>", "<shelf><row>2</row></shelf></record>")
    assert unknown(explained(snapshot, text)) == {"shelf": 1, "row": 1}


_bodies = st.lists(st.sampled_from([b"\x1f", b"a", b"6", b" ", b"245", "å".encode()]), max_size=9)
_fields = st.tuples(st.sampled_from(["001", "008", "245", "880", "999"]), _bodies.map(b"".join))


@given(st.lists(_fields, min_size=1, max_size=4), st.sampled_from([b"", b"10\x1f"]))
def test_records_that_are_only_counted_count_as_the_one_shown(snapshot, fields, start):
    record = iso2709([(tag, start + body) for tag, body in fields])
    try:
        once = explained(snapshot, record)
    except InvalidInput:
        assert explained(snapshot, GOOD + record).broken_count == 1
    else:
        twice = explained(snapshot, record * 2)
        assert counts(twice) == {urn: count * 2 for urn, count in counts(once).items()}
        assert unknown(twice) == {name: count * 2 for name, count in unknown(once).items()}
