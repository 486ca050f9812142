import pytest

from tests.support.harvesting import Checkout, labelled_schema
from urnmeta.core.model import CodedValue, Element
from urnmeta.maintenance.harvest.errata import Errata, Erratum

HEADER = "element\twhat\tlanguage\tfound\tright\tevidence\n"


def mended(elements, *row):
    errata = Errata([Erratum(*row, "evidence")])
    errata.mend({element.urn: element for element in elements})
    return not errata.unmatched


@pytest.fixture
def harvest_with(tmp_path, monkeypatch, run):
    checkout = Checkout(tmp_path, monkeypatch)
    checkout.declare("mods", labelled_schema(title="Titel", note="Note?"))
    (checkout.data / "sources" / "errata").mkdir()

    def harvest(rows):
        (checkout.data / "sources" / "errata" / "mods.tsv").write_text(HEADER + rows)
        return checkout, run("harvest", "--from", checkout.sources, "--list-suspects")

    return harvest


def test_a_harvest_applies_errata_and_reports_stale_ones_and_suspects(harvest_with):
    checkout, result = harvest_with(
        "mods-title\tlabel\ten\tTitel\tTitle\tmisprint\nmods-note\tlabel\ten\tNose\t\tmisprint\n"
    )
    labels = [element.labels["en"] for element in checkout.elements("mods").values()]
    assert labels == ["Note?", "Title"]
    assert 'no longer matches: mods-note label en "Nose"' in result.stdout
    assert "urn:meta:mods-note\ten\tNote?\ta placeholder or a query" in result.stdout


@pytest.mark.parametrize(
    "row",
    [
        "mods-title\tlable\ten\tTitel\tTitle\tmisprint",
        "mods-title\tlabel\ten\tTitel\tTitle",
        "mods-title\twords\ten\t\tTitle\tmisprint",
        "mods-title\tvalue\ten\ta\t\tthe manual",
        "mods-title\trepeatable\t\tyes\tno\tthe manual",
    ],
)
def test_a_faulty_row_is_refused_by_its_line(harvest_with, row):
    _, result = harvest_with(row)
    assert result.exit_code == 1
    assert "errata/mods.tsv, line 2" in result.stderr


def test_a_wrong_label_goes_wherever_it_translates_the_same_english():
    elements = [
        Element(f"urn:meta:x-{name}", labels={"en": english, "de": "Ort"})
        for name, english in (("a", "Date"), ("b", "Date"), ("c", "Place"))
    ]
    assert mended(elements, "x-a", "label", "de", "Ort", "")
    assert [element.labels.get("de") for element in elements] == [None, None, "Ort"]


def test_a_misprint_is_mended_in_whole_words_and_in_coded_values():
    value = CodedValue("a", {"en": "fety base"})
    element = Element("urn:meta:x-a", labels={"en": "safety, fetyish"}, values=[value])
    assert mended([element], "x-a", "words", "en", "fety", "safety")
    assert (element.labels["en"], value.labels["en"]) == ("safety, fetyish", "safety base")


def test_repeatability_is_mended_only_while_the_source_has_it_wrong():
    element = Element("urn:meta:x-a")
    assert mended([element], "x-a", "repeatable", "", "", "true")
    assert not mended([element], "x-a", "repeatable", "", "", "false")
    assert element.repeatable is True


def test_a_coded_value_is_added_only_while_the_source_lacks_it():
    element = Element("urn:meta:x-a", values=[CodedValue("o", {"en": "Online"})])
    assert mended([element], "x-a", "value", "en", "#", "Unknown")
    assert not mended([element], "x-a", "value", "en", "o", "On line")
    assert element.values == [CodedValue("o", {"en": "Online"}), CodedValue("#", {"en": "Unknown"})]


def test_a_translation_is_dropped_though_its_english_is_mended_too():
    element = Element("urn:meta:x-a", labels={"en": "Headers", "de": "Überschriften"})
    rows = [("en", "Headers", "Leader"), ("de", "Überschriften", "")]
    Errata(Erratum("x-a", "label", *row, "evidence") for row in rows).mend({element.urn: element})
    assert element.labels == {"en": "Leader"}
