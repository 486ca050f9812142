import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from urnmeta.errors import InvalidInput, UnknownFormat
from urnmeta.services.find.lookup import lookup
from urnmeta.services.find.search import search, search_page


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
        ("catalogue numbers", "dw-catalogNumber", 1),
        ("colour space", "mix-colorSpace", 1),
        ("digitisation date", "mix-dateTimeCreated", 1),
        ("theses", "marc-bd502", 1),
        ("PublicationDate", "marc-bd264-c", 3),
        ("edition 250", "marc-bd250", 1),
        ("245 subtitle", "marc-bd245-b", 1),
        ("650 geographic", "marc-bd650-z", 1),
        ("unimarc 200 author", "unimarc-bd200-f", 1),
        ("title in MODS", "mods-title", 1),
        ("holdings location", "marc-hd852", 1),
        ("marc authority birth date", "marc-ad046-f", 1),
        ("which MARC field do I use for the ISBN?", "marc-bd020", 1),
        ("marc host item medium", "marc-bd773", 5),
        ("checksum of a master", "premis-messageDigest", 3),
        ("government publication", "marc-bd008b-28", 1),
        ("245 tilte", "marc-bd245-a", 2),
        ("plant family", "dw-family", 1),
        ("video length", "videomd-duration", 1),
        ("245$c", "marc-bd245-c", 1),
        ("http://purl.org/dc/terms/title", "dc:terms-title", 1),
    ],
)
def test_what_cataloguers_type_finds_what_they_mean(names, text, name, within):
    assert name in names(text)[:within]


@pytest.mark.parametrize(
    ("text", "language", "meant", "name"),
    [
        ("copyrigth holder", "en", "copyright holder", "dc:terms-rightsHolder"),
        ("lattitude", "en", "latitude", "dw-decimalLatitude"),
        ("publshers", "en", "publishers", "marc-bd264-b"),
        ("premsi fixity", "en", "premis fixity", "premis-fixity"),
        ("physicalmedum", "en", "physicalmedium", "dc:terms-PhysicalMedium"),
        ("runningtime", "en", "running time", "marc-bd306"),
        ("tekjiä", "fi", "tekijä", "dc:terms-creator"),
        ("Verlga", "de", "verlag", "marc-bd264-b"),
        ("sisällysluettleo", "en", "sisällysluettelo", "marc-bd505"),
        ("tekijät", "fi", None, "dc:elements1.1-creator"),
        ("titel statement", "en", "title statement", "marc-bd245"),
        ("behavour", "en", "behavior", "dw-behavior"),
        ("出板者", "zh", "出版者", "dc:terms-publisher"),
        ("kielet", "fi", None, "dc:terms-language"),
        ("huomautukset", "fi", None, "marc-bd500"),
        ("caste", "en", None, "dw-caste"),
        ("publishe", "en", None, "dc:elements1.1-publisher"),
    ],
)
def test_one_slip_in_a_word_is_mended_and_owned_up_to(snapshot, text, language, meant, name):
    page = search_page(snapshot, text, language=language, limit=10)
    assert page.did_you_mean == meant
    assert f"urn:meta:{name}" in [match.urn for match in page.results]


@pytest.mark.parametrize(
    ("text", "label", "kind", "quoted"),
    [
        ("marc writer", "Main Entry - Personal Name", "word", "writer"),
        ("marc lccn", "Library of Congress Control Number", "initials", "LCCN"),
        ("mods remainder of title", None, "crosswalk", "Remainder of title"),
        ("marc scopecontent", "Summary, etc.", "crosswalk", "Scope and Content"),
        ("30156", "has title proper", "notation", "P30156"),
        ("marc lacquer coating", None, "value", "Lacquer"),
        ("marc reproduction note agency", "Agency responsible for reproduction", "field", "Repro"),
    ],
)
def test_a_result_says_why_it_matched_and_keeps_its_own_label(snapshot, text, label, kind, quoted):
    match = search(snapshot, text)[0]
    assert match.why.kind == kind
    assert quoted in match.why.text
    assert label in (None, match.label)


def test_a_label_needs_no_reason(snapshot):
    assert search(snapshot, "title statement")[0].why is None


@pytest.mark.parametrize("text", ["title", "Date", "publisher", "Language", "note", "edition"])
@pytest.mark.parametrize("language", ["en", "fi", "de"])
def test_an_exact_match_leads_in_spite_of_words_and_translations(snapshot, text, language):
    for match in search(snapshot, text, language=language, limit=2):
        assert text.lower() in ((match.label or "").lower(), match.notation.lower())


@pytest.mark.parametrize(
    "text", ["publsher", "marc author", "250 edition", "urn:meta:mods-t", "isbn"]
)
def test_pages_add_up_to_the_total(snapshot, text):
    total = search_page(snapshot, text).total
    pages = (search(snapshot, text, limit=70, offset=at) for at in range(0, total + 70, 70))
    urns = [match.urn for page in pages for match in page]
    assert len(set(urns)) == len(urns) == total > 0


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


PIECES = [
    *" $/-#{}%?:.*'<>a\"",
    "245",
    "008",
    "urn:meta:",
    "marc",
    "dc",
    "http://",
    "AND",
    "[",
    "]",
    "@tag=",
    " subfield ",
    "holdings ",
    "^",
    "(",
    "titel",
]


@given(st.text(st.characters()) | st.lists(st.sampled_from(PIECES)).map("".join))
@example("\0\ud800")
@example("urn:meta:" + "a:" * 20_000)
@example("245" + " $" * 20_000)
@example("a/" * 400 + "[" * 100)
@example("a" + "[[a]" * 240)
@example("245$z-a$İ-ſ")
@example("a" + ".a" * 20_000 + "!")
def test_no_input_is_an_error_and_search_finds_whatever_lookup_does(snapshot, text):
    found = search(snapshot, text, language=text)
    assert found or not lookup(snapshot, text)


def test_a_label_with_a_slash_comes_before_its_reading_as_a_path(snapshot):
    assert search(snapshot, "Genre/form")[0].label.lower() == "genre/form"
    assert search(snapshot, "physicalDescription/form")[0].urn == "urn:meta:mods-form"


@pytest.mark.parametrize(("text", "language"), [("Título", "en"), ("Titel", "de"), ("Titre", "fr")])
def test_an_official_label_comes_before_the_same_from_a_community(snapshot, text, language):
    matches = search(snapshot, text, language=language)
    assert matches[0].label_source is None
    assert any(match.label_source for match in matches)


def test_the_word_list_does_not_displace_the_best_exact_match(snapshot):
    assert search(snapshot, "Record Source")[0].urn == "urn:meta:marc-hd040"


def test_exact_labels_in_another_language_come_before_everyday_words(snapshot):
    assert [match.why for match in search(snapshot, "kansikuva", language="en")[:2]] == [None, None]
