"""The home, format, vocabulary, search and error pages, without a browser."""

import pytest
from rdflib import Graph

from tests.support.small_registry import write_small_registry
from urnmeta.registry.graph.terms import UM
from urnmeta.services.coverage.table import coverage
from urnmeta.settings import Settings
from urnmeta.web.app import create_app


@pytest.mark.parametrize("path", ["/", "/formats"])
def test_every_format_is_listed_with_a_bar_for_each_language(browse, snapshot, path):
    rows = browse(path).xpath("//table[@class='formats']/tbody/tr")
    bars = {row.xpath(".//a/@href")[0]: len(row.findall(".//svg")) for row in rows}
    assert bars == {
        f"/formats/{each.code}": len(each.labels | each.links) for each in coverage(snapshot)
    }


def test_every_suggested_search_finds_something(browse):
    suggested = [
        href for path in ("/", "/search") for href in browse(path).xpath("//main//a/@href")
    ]
    searches = [href for href in suggested if href.startswith("/search?q=")]
    assert len(searches) > 10
    assert [href for href in searches if not browse(href).find_class("matches")] == []


def test_paging_reaches_each_top_level_element_once(browse, snapshot):
    seen, following = [], ["/formats/marc"]
    while following:
        page = browse(following[0])
        seen += page.xpath("//ul[contains(@class, 'entries')]//a/@href")
        following = page.xpath("//a[@rel='next']/@href")
    assert seen[0] == "/about/urn:meta:marc-bdleader"
    assert sorted(seen) == sorted(f"/about/{urn}" for urn in snapshot.urns("marc", top_level=True))


@pytest.mark.parametrize(
    ("path", "start"), [("marc?section=hd", "marc-hd"), ("dc?section=dc:dcmitype", "dc:dcmitype-")]
)
def test_a_section_lists_only_its_own_elements(browse, path, start):
    hrefs = browse(f"/formats/{path}").xpath("//ul[contains(@class, 'entries')]//a/@href")
    assert hrefs
    assert all(href.startswith(f"/about/urn:meta:{start}") for href in hrefs)


@pytest.mark.parametrize("query", ["page=0", "page=9999", "section=nothing"])
def test_a_page_of_elements_that_does_not_exist_is_not_found(browse, query):
    browse(f"/formats/marc?{query}", 404)


def test_a_format_page_gives_agency_edition_licences_and_gaps(browse, snapshot):
    format, text = snapshot.formats["marc"], browse("/formats/marc").text_content()
    licences = [source.licence for source in format.sources]
    assert format.gaps and any(licences)
    for fact in (format.agency, format.edition, *format.gaps, *licences):
        assert fact in text


def test_a_format_without_elements_says_why(browse, snapshot):
    assert snapshot.formats["onix"].notice in browse("/formats/onix").text_content()


def test_every_term_of_the_vocabulary_has_an_anchor(browse, client):
    graph = Graph().parse(data=client.get("/vocab").text, format="turtle")
    terms = {term.removeprefix(UM) for term in graph.subjects() if term.startswith(UM)}
    assert set(browse("/vocab").xpath("//dl/div/@id")) == terms


def test_namesakes_are_told_apart_in_search_results(browse):
    places = [node.text for node in browse("/search?q=082").find_class("where")]
    assert places[:2] == ["MARC 21 · Bibliographic", "MARC 21 · Authority"]


def test_search_keeps_to_the_chosen_format(browse):
    page = browse("/search?q=title&format=mods")
    urns = [node.text for node in page.find_class("urn")]
    assert urns
    assert all(urn.startswith("urn:meta:mods-") for urn in urns)
    assert page.xpath("//option[@selected]/@value") == ["mods"]


def test_a_malformed_urn_has_its_fault_marked_and_its_correction_linked(browse):
    page = browse("/urn:meta:marc:bd245", 400)
    assert page.find(".//mark").text == ":"
    assert "/about/urn:meta:marc-bd245" in page.xpath("//main//a/@href")


@pytest.mark.parametrize(
    ("path", "heading", "near"),
    [
        ("/urn:meta:dc:terms-titel", "No such element", "/about/urn:meta:dc:terms-title"),
        ("/about/urn:meta:mrac-bd245", "No such format", "/about/urn:meta:marc-bd245"),
        ("/formats/modz", "No such format", "/formats/mods"),
        ("/nothing", "No such page", "/formats"),
    ],
)
def test_what_is_not_found_comes_with_near_matches(browse, path, heading, near):
    page = browse(path, 404)
    assert page.find(".//h1").text == heading
    assert near in page.xpath("//main//a/@href")


@pytest.mark.parametrize("path", ["/", "/sparql", "/formats", "/nothing"])
def test_pages_come_with_a_strict_security_policy(client, path):
    policy = client.get(path, headers={"Accept": "text/html"}).headers["Content-Security-Policy"]
    rules = dict(rule.split(" ", 1) for rule in policy.split("; "))
    assert rules["default-src"] == "'none'"
    assert set(rules.values()) == {"'none'", "'self'"}


def test_crawlers_are_kept_from_searches_and_queries(client):
    rules = client.get("/robots.txt").text.splitlines()
    assert rules == ["User-agent: *", "Disallow: /search?", "Disallow: /sparql?"]


def test_a_match_in_another_language_shows_beside_the_readers_label(browse):
    page = browse("/search?q=Nimeke-+ja+vastuullisuusmerkint%C3%B6&format=marc", language="sv")
    labels = page.find_class("matches")[0][0].xpath(".//bdi/text()")
    assert labels == ["Titel och upphov", "Nimeke- ja vastuullisuusmerkintö"]


def test_a_resolver_that_an_operator_registered_is_shown(run, tmp_path, monkeypatch):
    monkeypatch.setenv("URNMETA_SHIPPED", str(write_small_registry(tmp_path / "shipped", [])))
    resolver, data = "https://resolver.example/", tmp_path / "data"
    assert run("register", "dc:terms", "--resolver", resolver, "--data", data).exit_code == 0
    client = create_app(Settings(data=str(data))).test_client()
    for path in ("/formats", "/formats/dc"):
        assert f'href="{resolver}"' in client.get(path).text
    assert client.get("/").status_code == 200
