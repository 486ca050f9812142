import pytest

from urnmeta.core.model import Element
from urnmeta.maintenance.harvest.suspects import find_suspects


def reasons(language, *pairs):
    elements = [
        Element(f"urn:meta:x-{number:02}", labels={"en": english, language: label})
        for number, (english, label) in enumerate(pairs)
    ]
    return [suspect.reason for suspect in find_suspects(elements)]


@pytest.mark.parametrize(
    ("language", "english", "label", "expected"),
    [
        ("ko", "Has Part", "has part.", ["equal to the English"]),
        ("ko", "Has Part", "Part", ["in the wrong script"]),
        ("ru", "Title", "Назва ресурсу і", ["in the wrong script"]),
        ("cs", "Cataloging Source", "CATALOGING SOURCE (Původ)", ["partly in English"]),
        ("fi", "plaintiff", "kantaja?", ["a placeholder or a query"]),
        ("ca", "has colour", "tÃ© color", ["wrongly decoded"]),
        ("de", "Soloists", "Solisten (musikalische Auf", ["cut short"]),
        ("ru", "Edition", "издaние", ["two scripts in a word"]),
        ("ja", "Title", "タイトル", []),
        ("zh-Hant", "Cancelled ISBN", "取消的ISBN", []),
        ("qaa", "Title", "ᏗᎪᏪᎵ", []),
    ],
)
def test_a_label_is_checked_against_its_english_and_its_script(language, english, label, expected):
    assert reasons(language, (english, label)) == expected


def test_one_translation_is_suspect_only_for_elements_that_differ_in_english():
    assert (
        reasons("de", ("Date", "Ort"), ("Place", "Ort")) == ["one translation for two elements"] * 2
    )
    assert reasons("de", ("Place", "Ort"), ("place", "Ort")) == []


def test_a_word_that_ends_most_labels_is_suspect_unless_the_english_has_one_too():
    stray = [(f"Term {letter}", f"Wort{letter} Hilfe") for letter in "abcdefghijkl"]
    assert reasons("de", *stray) == ["a word repeated throughout"] * 12
    assert reasons("de", *((f"{english} help", label) for english, label in stray)) == []
