import lxml.html
import pytest

from tests.support.crosswalks import BD, FROM_MARC, LIDO


@pytest.fixture
def browse(own_client):
    def get(path, **query):
        response = own_client.get(path, query_string=query or None)
        assert response.status_code == 200
        page = lxml.html.document_fromstring(response.text)
        assert not page.xpath("//b"), "an operator's text became markup"
        return page

    return get


def words(nodes):
    return [" ".join(node.text_content().split()) for node in nodes]


def test_matrix_links_each_pair_in_its_direction(browse):
    links = browse("/crosswalks").xpath("//table[@class='matrix']//a/@href")
    assert {"/crosswalks/marc/lido", "/crosswalks/marc/bf", "/crosswalks/rda/marc"} <= set(links)
    assert "/crosswalks/lido/marc" not in links


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ({}, len(FROM_MARC)),
        ({"q": "264$c"}, 3),
        ({"q": "264 $C ind2=4"}, 1),
        ({"q": "64"}, 0),
        ({"q": "TITLEWRAP"}, 1),
        ({"q": "päänimeke", "lang": "fi"}, 1),
        ({"q": f"{BD}500"}, 1),
        ({"outcome": "ignored"}, 2),
        ({"q": "500", "outcome": "ignored"}, 1),
        ({"q": "<b>", "page": "x"}, 0),
    ],
)
def test_filter_narrows_the_rules(browse, query, count):
    assert len(browse("/crosswalks/marc/lido", **query).xpath("//tbody/tr")) == count


def test_pages_keep_the_filter_and_do_not_overlap(browse):
    first = browse("/crosswalks/marc/bf", outcome="converted")
    second = browse(first.xpath("//nav[@class='pages-of']//a[.='2']/@href")[0].partition("#")[0])
    assert second.xpath("//option[@selected]/@value") == ["converted"]
    assert words(first.xpath("//tbody/tr"))[0] not in words(second.xpath("//tbody/tr"))


def test_a_draft_is_marked_wherever_it_shows(browse):
    for path in ("/crosswalks", "/crosswalks/marc/rda", f"/about/{BD}264-c"):
        assert "draft, and one library's work" in browse(path).text_content()


def test_a_rule_shows_from_both_ends(browse):
    becomes = words(browse(f"/about/{BD}264-c").xpath("//*[@id='becomes']//li"))
    assert {"eventDate if ind2 = 1", "Not attempted if ind2 = 2|3"} <= set(becomes)
    page = browse(f"/about/{LIDO}eventDate")
    assert words(page.xpath("//*[@id='comes-from']/h3")) == ["MARC 21 Our museum, 2"]
    assert page.xpath("//*[@id='comes-from']//li//a/@href") == [f"/about/{BD}264-c"]
    assert not page.xpath("//*[@id='becomes']")


def test_the_thousand_rda_elements_of_a_name_are_folded(browse):
    short = browse(f"/about/{BD}700-a")
    assert len(short.xpath("//*[@id='comes-from']/ul/li")) < 40
    whole = browse(short.xpath("//*[@id='comes-from']/p/a/@href")[-1].partition("#")[0])
    assert len(whole.xpath("//*[@id='comes-from']//li")) > 900


def test_a_page_past_the_end_is_the_last(browse):
    page = browse("/crosswalks/marc/mods", page="999")
    (last,) = page.xpath("//nav[@class='pages-of']//a[@aria-current]/text()")
    rows = words(page.xpath("//tbody/tr"))
    assert rows and rows == words(browse("/crosswalks/marc/mods", page=last).xpath("//tbody/tr"))


def test_mappings_are_listed_without_reading_every_element(browse, monkeypatch):
    browse("/crosswalks")
    monkeypatch.delattr("urnmeta.registry.snapshot.Snapshot.elements")
    assert words(browse("/crosswalks/isbd/rda").xpath("//p[@role='status']")) == ["165 rules"]
