"""Each rule of the order, on a registry where nothing else decides."""

import pytest

from tests.support.small_registry import write_small_registry
from urnmeta.core.model import Element, Kind
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.search import search


def field(tag, deprecated=False, **labels):
    return Element(f"urn:meta:marc-bd{tag}", Kind.FIELD, [tag], labels, deprecated=deprecated)


def subfield(code, **labels):
    parent = "urn:meta:marc-bd900"
    return Element(f"{parent}-{code}", Kind.SUBFIELD, [code], labels, parent=parent)


ELEMENTS = [
    field("900", en="Holder"),
    *(field("901", deprecated=True, en="Shelf"), field("902", en="Shelf list")),
    *(field("903", en="Shelf"), field("904", en="Bookshelf"), field("905", en="Top shelf")),
    *(field("906", deprecated=True, en="Shelf no"), subfield("a", en="Shelf")),
    subfield("b", en="Shelf x"),
    *(field("910", en="Cover", fi="Kansi"), field("911", en="Kansas", fi="Osavaltio")),
    field("920", da="Særlig bånd på øen", th="ชื่อเรื่องหลัก", el="Τίτλος", de="Maß", tr="BAŞLIK"),
    *(subfield(code, en="Note") for code in "mnopqrs"),
    field("930", en="Note on notes"),
]


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    root = write_small_registry(tmp_path_factory.mktemp("shipped"), ELEMENTS)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("URNMETA_SHIPPED", str(root))
        return Snapshot.open()


def notations(snapshot, text, **options):
    return [match.notation for match in search(snapshot, text, **options)]


def test_exact_comes_first_then_current_then_fields_then_the_closest(small):
    exact, partial = ["903", "900 $a", "901"], ["902", "905", "904", "900 $b", "906"]
    assert notations(small, "shelf") == exact + partial


def test_a_crowd_of_namesake_subfields_does_not_bury_a_field(small):
    assert notations(small, "note")[4:] == ["900 $q", "930", "900 $r", "900 $s"]


@pytest.mark.parametrize(
    ("language", "labels"),
    [
        ("fi", ["Kansi", "Kansas"]),
        ("nl, fi-FI;q=0.5", ["Kansi", "Kansas"]),
        (None, ["Kansas", "Kansi"]),
    ],
)
def test_the_readers_language_is_preferred_and_the_matching_label_shown(small, language, labels):
    assert [match.label for match in search(small, "kans", language=language)] == labels


def test_a_notation_gives_the_label_in_the_readers_language(small):
    [match] = search(small, "910", language="fi")
    assert (match.label, match.language) == ("Kansi", "fi")


@pytest.mark.parametrize("text", ["saerlig band pa oen", "เรื่อง", "ΤΙΤΛΟΣ", "MASS", "başlık"])
def test_case_and_accents_do_not_count_in_any_script(small, text):
    assert notations(small, text) == ["920"]


def test_all_words_must_be_in_one_label(small):
    assert notations(small, "list shelf") == ["902"]
    assert notations(small, "list top") == []
