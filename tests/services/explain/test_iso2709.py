"""ISO 2709 that is damaged, or not in the character set that it claims."""

import pytest

from tests.support.marc_family import RECORDS, as_iso2709
from tests.support.records import BOOK_008, counts, explained, iso2709, node, unknown

GOOD = as_iso2709(RECORDS["marc-bd"])
BASE = GOOD.index(b"\x1e")
ENTRIES = [GOOD[at : at + 12] for at in range(24, BASE, 12)]
UNORDERED = GOOD[:24] + b"".join(reversed(ENTRIES)) + GOOD[BASE:]
MENDED = {
    "no length": b"     " + GOOD[5:],
    "a length of zero": b"00000" + GOOD[5:],
    "too long a length": b"99999" + GOOD[5:],
    "a length of six digits": b"1" + GOOD,
    "a wrong place": GOOD[:31] + b"00099" + GOOD[36:],
    "a directory of zeros": GOOD[:24] + b"".join(e[:3] + b"0" * 9 for e in ENTRIES) + GOOD[BASE:],
    "lengths in characters": GOOD.replace(b"Quay", "Qüäy".encode()),
    "edited and out of order": UNORDERED.replace(b"Quay", b"Quays"),
    "wrapped": b"\r\n".join(GOOD[at : at + 80] for at in range(0, len(GOOD), 80)),
    "no last field terminator": GOOD[:-2] + b"\x1d",
}


@pytest.mark.parametrize("fault", MENDED)
@pytest.mark.parametrize("place", [0, 1])
def test_wrong_lengths_are_read_by_the_terminators_with_a_warning(snapshot, fault, place):
    result = explained(snapshot, GOOD * place + MENDED[fault] + GOOD * (1 - place))
    assert counts(result) == counts(explained(snapshot, GOOD * 2))
    assert node(result, "marc-bd245-a").value == "Cranes at dusk /"
    assert result.warnings[0].startswith(f"Record {place + 1}: ")


@pytest.mark.parametrize("content", [UNORDERED * 2, GOOD[:-1] * 2], ids=["unordered", "unended"])
def test_what_leaves_no_doubt_needs_no_warning(snapshot, content):
    result = explained(snapshot, content)
    assert (result.records, node(result, "marc-bd300-a").value, result.warnings) == (2, "96 p.", ())


def test_fields_of_one_length_keep_their_own_tags_out_of_order(snapshot):
    record = iso2709([("100", b"1 \x1faName"), ("245", b"10\x1faBook")])
    result = explained(snapshot, record[:24] + record[36:48] + record[24:36] + record[48:])
    assert node(result, "marc-bd245-a").value == "Book"


@pytest.mark.parametrize(
    "fit",
    [lambda n, most: n, lambda n, most: n % most, lambda n, most: min(n, most - 1)],
    ids=["in full", "wrapped round", "held at the most"],
)
def test_lengths_and_places_may_overflow(snapshot, fit):
    fields = [("245", b"10\x1faFog"), *[("505", b"0 \x1fa" + b"x" * 12_000)] * 10]
    directory, data = b"", b""
    for tag, body in [*fields, ("650", b" 0\x1faHorns")]:
        directory += b"%s%04d%05d" % (
            tag.encode(),
            fit(len(body) + 1, 10**4),
            fit(len(data), 10**5),
        )
        data += body + b"\x1e"
    leader = b"%05dnam a22%05d   4500" % (fit(len(data), 10**5), 25 + len(directory))
    result = explained(snapshot, leader + directory + b"\x1e" + data + b"\x1d" + GOOD)
    assert (result.records, counts(result)["marc-bd505-a"]) == (2, 10)
    assert node(result, "marc-bd650-a").value == "Horns"
    assert "terminators" in result.warnings[0]


@pytest.mark.parametrize(
    ("body", "parts", "warning"),
    [
        (b"\xb20\x1faP\xc3\xa4\xc3\xa4", {"ind1": "?", "ind2": "0", "$a": "Pää"}, "stray byte"),
        (b"1\xc2\xa0\x1faFog", {"ind1": "1", "ind2": "?", "$a": "Fog"}, "stray byte"),
        (b"1\x1faFog", {"$a": "Fog"}, "left out"),
        (b"\x1faFog", {"$a": "Fog"}, "left out"),
        (b" 10\x1faFog", {"$a": "Fog"}, "left out"),
        (b"10Fog", {"ind1": "1", "ind2": "0", "$?": "Fog"}, "no subfield code"),
        (b"10Fog\x1fcT", {"ind1": "1", "ind2": "0", "$?": "Fog", "$c": "T"}, "no subfield code"),
        (b"10\x1f Fog", {"ind1": "1", "ind2": "0", "$?": "Fog"}, "no code"),
        (b"10\x1fFog", {"ind1": "1", "ind2": "0", "$F": "og"}, None),
    ],
)
def test_a_damaged_field_is_shown_without_guessing(snapshot, body, parts, warning):
    result = explained(snapshot, iso2709([("245", body)], "00000nam a2200000   4500"))
    assert {each.name: each.value for each in node(result, "marc-bd245").children} == parts
    assert [warning in each for each in result.warnings] == [True] * bool(warning)
    assert len(unknown(result)) == len({"$?", "$F"} & parts.keys())


def titled(title, language):
    fixed = BOOK_008.replace("fin", language).encode()
    return iso2709([("008", fixed), ("245", b"10\x1fa" + title)])


@pytest.mark.parametrize(
    ("title", "language", "page"),
    [
        ("Über die Brücken", "ger", "cp1252"),
        ("Männer", "ger", "cp1252"),
        ("Seitsemän", "fin", "cp1252"),
        ("Les misérables", "fre", "cp1252"),
        ("Fyret på Mågeø", "dan", "cp1252"),
        ("El niño", "spa", "cp1252"),
        ("Café society", "eng", "cp1252"),
        ("The keeper’s log", "eng", "cp1252"),
        ("Příliš hlučná samota", "cze", "cp1250"),
        ("História de São Paulo", "por", "cp1252"),
        ("Educação", "por", "cp1252"),
        ("Zażółć gęślą", "pol", "cp1250"),
        ("Маяки берега", "rus", "cp1251"),
        ("Маяки берега", "   ", "cp1251"),
        ("Οι φάροι", "gre", "cp1253"),
        ("Işık kulesi", "tur", "cp1254"),
        ("מגדלור", "heb", "cp1255"),
        ("منارة البحر", "ara", "cp1256"),
    ],
)
def test_a_code_page_that_claims_to_be_marc8_is_decoded_with_a_warning(
    snapshot, title, language, page
):
    result = explained(snapshot, titled(title.encode(page), language))
    assert node(result, "marc-bd245-a").value == title
    assert "not MARC-8" in result.warnings[0]


@pytest.mark.parametrize(
    ("marc8", "language", "title"),
    [
        (b"Les mis\xe2erables", "fre", "Les misérables"),
        (b"Espa\xe4na", "spa", "España"),
        (b"Dvo\xe9r\xe2ak", "fre", "Dvořák"),
        (b"\xe9Skoda", "cze", "Škoda"),
        (b"T\xe5oky\xe5o", "jpn", "Tōkyō"),
        (b"R\xb2dby p\xeaa", "dan", "Rødby på"),
        (b"\xc31999", "eng", "©1999"),
        (b"Vi\xf2\xe3et", "vie", "Việt"),
    ],
)
def test_real_marc8_is_left_in_peace(snapshot, marc8, language, title):
    result = explained(snapshot, titled(marc8, language))
    assert (node(result, "marc-bd245-a").value, result.warnings) == (title, ())


@pytest.mark.parametrize(("page", "title"), [("cp1251", "Маяки"), ("latin-1", "La marée")])
def test_unimarc_in_a_code_page_gets_a_warning(snapshot, page, title):
    result = explained(snapshot, as_iso2709(f"200 1#$a{title}", page))
    assert node(result, "unimarc-bd200-a").value == title
    assert "not UTF-8" in result.warnings[0]


def test_text_that_could_be_either_gets_a_warning(snapshot):
    assert "may be windows-1252" in explained(snapshot, titled(b"Mis\xe9rables", "eng")).warnings[0]


def test_a_code_page_in_a_later_record_gets_a_warning(snapshot):
    [warning] = explained(snapshot, GOOD * 30 + titled(b"\xdcber", "ger") * 2).warnings
    assert warning.startswith("Record 31: its leader says MARC-8")
