"""The shipped labels, and the statements that were once wrong."""

import csv
from collections import Counter

import pytest

from tests.support.checkout import ROOT
from urnmeta.core.language import canonical_tag
from urnmeta.maintenance.harvest.suspects import untranslated
from urnmeta.services.coverage.sample import label_samples

with (ROOT / "tests" / "maintenance" / "harvest" / "data-errors.tsv").open(
    encoding="utf-8"
) as file:
    CASES = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['urn']} {case['language']}")
def test_a_statement_that_was_wrong_is_right(snapshot, case):
    name, _, code = case["urn"].removeprefix("https://w3id.org/urnmeta/value/").partition("/code-")
    element = snapshot.element(f"urn:meta:{name}" if code else name)
    language, right = canonical_tag(case["language"]), case["right"]
    links = [link for link in element.links if link.language == language]
    labels = next(v for v in element.values if v.code == code).labels if code else element.labels
    if case["what"] == "link":
        assert right in [link.url for link in links]
    elif case["what"] == "view":
        assert [link.view for link in links] == [right]
    elif case["what"] == "repeatable":
        assert element.repeatable is (right == "true")
    elif right == "drop":  # A community's label may fill the gap.
        assert language not in element.official_labels
        assert labels.get(language) != case["shipped"]
    else:
        assert labels[language] == right


def test_marc_has_over_2000_labels_in_15_languages(snapshot):
    counts = Counter(tag for element in snapshot.elements("marc") for tag in element.labels)
    assert len([tag for tag, count in counts.items() if count > 2000]) == 15


@pytest.mark.parametrize("code", ["marc", "unimarc", "dc", "mods"])
def test_community_labels_are_translated_readable_and_credited(snapshot, code):
    sources = {source.id for source in snapshot.formats[code].sources}
    for element in snapshot.elements(code):
        assert sources.issuperset(element.label_sources.values())
        for language in element.label_sources:
            label = element.labels[language]
            assert not untranslated(label, language, element.labels.get("en", "")), label
            assert not (label.isupper() and len(label) > 25 and language != "zh-Hant"), label


@pytest.mark.parametrize(
    ("name", "language", "label", "source"),
    [
        ("unimarc-ad200", "en", "Authorized Access Point - Personal Name", "koha"),
        ("marc-bd245", "fi", "Nimeke- ja vastuullisuusmerkintö", None),
        ("marc-bd007-00", "fi", "Aineistoluokka", None),
        ("unimarc-ad010-a", "tr", "Sayı (ISNI)", "koha"),
        ("marc-bd305-f", "fr", "Nombre de pistes", "koha"),
        ("rda:u-P60221", "cs", "má dodatek", None),
        ("bf-Work", "sv", "Verk", None),
        ("dc:terms-created", "ja", "作成日", "omeka"),
        ("dc:terms-created", "es", "Creado", None),
        ("mods-dateIssued", "cs", "Datum vydání", "proarc"),
        ("mods-dateIssued", "en", "Date issued", "phaidra"),
        ("dw:eco-siteCount", "cs", "Počet lokalit", None),
    ],
)
def test_a_label_has_its_source(snapshot, name, language, label, source):
    element = snapshot.element(f"urn:meta:{name}")
    assert (element.labels[language], element.label_sources.get(language)) == (label, source)


@pytest.mark.parametrize(("language", "verb"), [("da", "er"), ("el", "είναι"), ("de", "ist")])
def test_what_has_a_part_is_not_said_to_be_one(snapshot, language, verb):
    nouns = ("has appendix", "has libretto", "has dubbed", "has cadenza")
    elements = [e for e in snapshot.elements("rda") if e.labels["en"].startswith(nouns)]
    assert len(elements) > 8
    assert not [e.urn for e in elements if e.labels.get(language, "").startswith(f"{verb} ")]


def test_premis_repeatability_is_stated_where_dictionary_and_schema_agree(snapshot):
    names = ("objectIdentifier", "objectIdentifierType", "signature")
    stated = [snapshot.element(f"urn:meta:premis-{name}").repeatable for name in names]
    assert stated == [True, False, None]


@pytest.mark.parametrize("name", ["marc-bd008c-23", "marc-bd006c-06"])
def test_the_form_of_a_computer_file_may_be_blank_or_not_coded(snapshot, name):
    values = snapshot.element(f"urn:meta:{name}").values
    assert {value.code for value in values} == set("#oq|")


def test_no_language_has_over_4_per_cent_wrong_in_its_latest_sample(snapshot):
    samples = label_samples(snapshot)
    for code in ("marc", "unimarc", "dc", "mods"):
        for language in {tag for each in snapshot.elements(code) for tag in each.label_sources}:
            assert samples[language].wrong / samples[language].size <= 0.04, language
