"""Search and lookup over a small registry with a word list and an operator's folder."""

import pytest

from tests.support.curating import LOC, TITLE, desk  # noqa: F401
from urnmeta import Registry, move_links

WORDS = "en\tfi\telements\nheadline, caption\totsikko\tmarc-bd245 marc-bd999\n"


@pytest.fixture
def operator(desk):  # noqa: F811
    (desk.folder / "shipped" / "data" / "words.tsv").write_text(WORDS, "utf-8")
    desk.take("urn,language,label\nurn:meta:marc-bd245,en,Naming Area\n")
    return desk


def test_a_replaced_label_is_neither_found_nor_suggested(operator):
    registry = Registry(operator.data)
    assert [match.urn for match in registry.search("naming area")] == [TITLE]
    assert TITLE not in [match.urn for match in registry.search("statement")]
    operator.take("urn,language,label\nurn:meta:marc-bd300,en,Extent\n")
    assert registry.search_page("physicla").did_you_mean == "physical"
    assert Registry(operator.data).search_page("physicla").did_you_mean is None


@pytest.mark.parametrize("text", ["captions", "otsikko"])
def test_a_word_leads_to_a_changed_element_but_to_no_absent_one(operator, text):
    page = Registry(operator.data).search_page(text)
    assert ([match.label for match in page.results], page.total) == (["Naming Area"], 1)


def test_a_moved_page_is_found_by_both_addresses(operator):
    move_links(operator.data, f"{LOC}concise/", "https://new.example/short/")
    registry = Registry(operator.data)
    for url in ("http://www.loc.example/marc/concise/245.html", "new.example/short/245.html"):
        assert [match.urn for match in registry.lookup(url)] == [TITLE]
