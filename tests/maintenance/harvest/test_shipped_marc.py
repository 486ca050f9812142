"""MARC 21 and its relatives, as shipped."""

import csv
import re
from collections import Counter

import pytest

from urnmeta.core.model import PART_KINDS, Kind

LOC = "https://www.loc.gov/marc/"
STARTS = {"bibliographic": "bd", "authority": "ad", "holdings": "hd"}
LETTERS = {"BK": "b", "CF": "c", "CR": "s", "MP": "p", "MU": "m", "MX": "x", "VM": "v"}


@pytest.fixture(scope="module")
def marc(snapshot):
    return {element.urn.partition("-")[2]: element for element in snapshot.elements("marc")}


def urls(element, language):
    return {link.url for link in element.links if link.language == language}


def test_all_five_formats_have_every_field(marc):
    fields = Counter(name[:2] for name, element in marc.items() if element.kind is Kind.FIELD)
    # The field lists have 617; holdings 361 and 857 are later than theirs.
    assert fields == {"bd": 291, "ad": 147, "hd": 51 + 2, "cd": 47, "ci": 81}
    assert len(marc) > 7000


def test_title_statement_has_four_official_labels_and_its_own_page(marc):
    assert marc["bd245"].official_labels == {
        "en": "Title Statement",
        "fi": "Nimeke- ja vastuullisuusmerkintö",
        "sv": "Titel och upphov",
        "fr": "Mention du titre",
    }
    assert marc["bd245"].same_as == [f"{LOC}bibliographic/bd245.html"]
    assert {link.language for link in marc["bd245"].links} == {"en", "fi", "sv", "ca", "pt-BR"}


def test_labels_hold_no_marks_or_remarks(marc):
    marks = re.compile(r"\((N?R|E?T)\)|\[|OBSOLET|används ej|La sous-zone|Voir Sous")
    texts = [
        text
        for element in marc.values()
        for labelled in (element, *element.values)
        for text in labelled.labels.values()
    ]
    assert [text for text in texts if marks.search(text)] == []
    assert all("en" in element.labels for element in marc.values())


def test_only_acronyms_are_in_capitals_in_names_of_fields(marc):
    names = " ".join(element.labels["en"] for element in marc.values() if not element.parent)
    assert set(re.findall(r"[A-Z]{2,}", names)) == {"AACR", "CODEN", "GPO", "ISSN", "LC", "MARC"}


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("hd023", "Cluster ISSN"),
        ("bd856-l", "Standardized information governing access"),
        ("hd856-l", "Standardized information governing access"),
    ],
)
def test_reused_code_has_no_translation_of_its_old_meaning(marc, name, label):
    assert marc[name].official_labels == {"en": label}
    assert not {"ru", "uk"}.intersection(marc[name].labels)
    assert not marc[name].deprecated


def test_obsolete_field_has_no_page_unless_one_is_known(marc):
    fields = [name for name, element in marc.items() if element.deprecated and not element.parent]
    assert len(fields) == 46
    assert [name for name in fields if urls(marc[name], "en")] == ["bd440"]


def test_series_statement_has_its_successors(marc):
    assert marc["bd440"].replaced_by == ["urn:meta:marc-bd490", "urn:meta:marc-bd830"]


def test_finnish_names_keep_their_acronyms(marc):
    assert marc["bd030"].labels["fi"] == "CODEN-tunnus"


def test_incorrect_issn_lacks_the_french_name_of_the_cancelled_one(marc):
    assert "annulé" not in marc["bd022-y"].labels["fr"]


def test_single_pages_that_follow_no_pattern_are_linked(marc):
    assert urls(marc["bd008"], "fr") == {"https://www.marc21.ca/M21/BIB/B027-008.html"}
    assert urls(marc["bd008m"], "sv").pop().endswith("/008/Musikalisk-resurs/")


def test_embedded_holdings_field_leads_to_the_holdings_format(marc):
    assert urls(marc["bd866"], "en") == urls(marc["hd866"], "en") != set()
    assert marc["bd866"].same_as == []


def test_position_of_a_material_has_that_materials_pages(snapshot):
    assert {link.url for link in snapshot.links("urn:meta:marc-bd008b-22")} >= {
        f"{LOC}bibliographic/bd008b.html",
        "https://marc21.kansalliskirjasto.fi/bib/008.htm#BK",
    }


def test_no_other_part_has_a_link_of_its_own(marc):
    linked = [name for name, part in marc.items() if part.kind in PART_KINDS and part.links]
    assert linked
    assert [name for name in linked if not re.fullmatch("bd00[678][a-z]", name)] == []


def test_finnish_pages_are_those_of_the_published_site(marc, shared):
    expected = {}
    with (shared / "sources/marc21/fi-tag-pages.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            variant = row["variant"].replace("yleista", "")
            name = STARTS[row["format"]] + row["tag"] + LETTERS.get(variant, variant)
            if name in marc:
                expected.setdefault(name, {f"https://marc21.kansalliskirjasto.fi/{row['page']}"})
    found = {name: pages for name, element in marc.items() if (pages := urls(element, "fi"))}
    assert len(expected) > 400
    assert found == expected


@pytest.mark.parametrize(
    ("name", "notation", "labels"),
    [
        ("unimarc-bd200", "200", {"en": "Title and Statement of Responsibility"}),
        ("unimarc-bd102", "102", {"en": "Country of Publication or Production"}),
        ("unimarc-bd100-a-17-19", "17-19", {"en": "Target Audience Code"}),
        ("unimarc-bd115-b-13-14", "13-14", {"en": "Month"}),
        ("unimarc-bdleader", "LDR", {"en": "Leader"}),
        ("danmarc2-bd245", "245", {}),
        ("danmarc2-bd245-a", "a", {"da": "Titel"}),
        ("danmarc2-bd245-A", "A", {}),
        ("danmarc2-bd245-oe", "ø", {"da": "Identificerende tilføjelser til titel"}),
        ("imarc-bd245", "245", {}),
        ("imarc-ad100", "100", {}),
        ("finmarc-bd780", "780", {"en": "Former title"}),
        ("finmarc-bd785", "785", {}),
        ("ukmarc-bd245-a", "a", {}),
    ],
)
def test_related_formats_have_only_their_own_sound_labels(snapshot, name, notation, labels):
    element = snapshot.element(f"urn:meta:{name}")
    assert (element.notation, element.official_labels) == (notation, labels)


def test_ifla_iris_are_narrower_than_the_subfield(snapshot):
    subfield = snapshot.element("urn:meta:unimarc-bd200-a")
    assert [iri[-7:] for iri in sorted(subfield.narrower_matches)] == ["U2000_a", "U2001_a"]
    assert subfield.same_as == []
