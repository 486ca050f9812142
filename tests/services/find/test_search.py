import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from urnmeta.errors import InvalidInput, UnknownFormat
from urnmeta.services.find.lookup import lookup
from urnmeta.services.find.search import search


@pytest.fixture
def names(snapshot):
    def find(text, **options):
        return [m.urn.removeprefix("urn:meta:") for m in search(snapshot, text, **options)]

    return find


@pytest.mark.parametrize(
    ("text", "name", "within"),
    [
        ("title", "dc:terms-title", 2),
        ("title", "marc-bd245", 20),
        ("title stat", "marc-bd245", 1),
        ("statement title", "marc-bd245", 1),
        ("24", "marc-bd245", 6),
        ("nimeke", "marc-bd245", 20),
        ("vastuullisuus", "marc-bd245", 1),
        ("VASTUULLISUUSMERKINTO", "marc-bd245", 10),
        ("vastuullisuusmerkinto\u0308", "marc-bd245", 10),
        ("suusmerkintö", "marc-bd245", 1),
        ("createur", "dc:terms-creator", 2),
        ("正题名", "rda:m-P30156", 2),
        ("タイトル", "dc:terms-title", 2),
        ("isbn", "marc-bd020", 2),
        ("personal name", "marc-bd100", 10),
        ("title info", "mods-titleInfo", 1),
        ("TITLEINFO", "mods-titleInfo", 1),
        ("mods title", "mods-titleInfo", 3),
        ("30156", "rda:m-P30156", 1),
        ("urn:meta:dc:terms-tit", "dc:terms-title", 1),
        ("245$c", "marc-bd245-c", 1),
        ("http://purl.org/dc/terms/title", "dc:terms-title", 1),
    ],
)
def test_what_cataloguers_type_finds_what_they_mean(names, text, name, within):
    assert name in names(text)[:within]


def test_one_tag_in_two_kinds_of_record_is_told_apart(snapshot):
    assert [(m.urn, m.notation, m.context) for m in search(snapshot, "082")[:2]] == [
        ("urn:meta:marc-bd082", "082", "Bibliographic"),
        ("urn:meta:marc-ad082", "082", "Authority"),
    ]


def test_an_element_without_a_label_has_its_notation(snapshot):
    [match] = search(snapshot, "datafield", format="marcxml")
    assert (match.label, match.language, match.notation) == (None, None, "datafield")


def test_the_format_filters_words_and_identifiers_alike(names):
    assert {name.partition("-")[0] for name in names("title", format="UNIMARC")} == {"unimarc"}
    assert names("245", format="finmarc") == ["finmarc-bd245"]
    assert names("dcterms:title", format="marc") == []


def test_the_limit_keeps_the_best_and_no_element_comes_twice(names):
    many = names("date", limit=200)
    assert len(set(many)) == 200
    assert names("date", limit=3) == many[:3]


def test_a_bad_format_or_limit_is_refused(snapshot):
    with pytest.raises(UnknownFormat, match="mrac"):
        search(snapshot, "title", format="mrac")
    with pytest.raises(InvalidInput, match="from 1 to 200"):
        search(snapshot, "title", limit=201)


PIECES = [*" $/-#{}%?:.*'<>a\"", "245", "008", "urn:meta:", "marc", "dc", "http://", "AND"]


@given(st.text(st.characters()) | st.lists(st.sampled_from(PIECES)).map("".join))
@example("\0\ud800")
@example("urn:meta:" + "a:" * 20_000)
@example("245" + " $" * 20_000)
@example("a" + ".a" * 20_000 + "!")
def test_no_input_is_an_error_and_search_finds_whatever_lookup_does(snapshot, text):
    found = search(snapshot, text, language=text)
    assert found or not lookup(snapshot, text)
