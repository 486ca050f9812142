"""Search and lookup over HTTP and on the command line."""

import json

import lxml.html
import pytest

FIELD = {
    "urn": "urn:meta:marc-bd245",
    "label": "Nimeke- ja vastuullisuusmerkintö",
    "language": "fi",
    "format": "marc",
    "notation": "245",
    "context": "Bibliographic",
    "deprecated": False,
}


@pytest.mark.parametrize("path", ["/api/search?q=245", "/api/lookup?id=245"])
def test_the_lang_parameter_outranks_the_header(client, path):
    by_header = client.get(path, headers={"Accept-Language": "fi"})
    by_parameter = client.get(f"{path}&lang=fi", headers={"Accept-Language": "sv"})
    assert by_header.json["results"][0] == by_parameter.json["results"][0] == FIELD
    assert "Accept-Language" in by_header.headers["Vary"]


def test_format_and_limit_narrow_a_search(client):
    results = client.get("/api/search?q=title&format=mods&limit=2").json["results"]
    assert [result["format"] for result in results] == ["mods", "mods"]


@pytest.mark.parametrize(
    "path", ["/api/search", "/api/search?q=%22*%00&format=", "/api/lookup?id=x"]
)
def test_finding_nothing_is_not_an_error(client, path):
    response = client.get(path)
    assert (response.status_code, response.json["results"]) == (200, [])


@pytest.mark.parametrize(
    ("parameter", "status", "cause"),
    [
        ("offset=-1", 400, "offset must be a whole number"),
        ("limit=0", 400, "1 to 200"),
        ("limit=many", 400, "whole number"),
        ("format=x", 404, "'x'"),
    ],
)
def test_a_bad_parameter_is_named(client, parameter, status, cause):
    response = client.get(f"/api/search?q=title&{parameter}")
    assert response.status_code == status
    assert cause in response.json["detail"]


def test_search_takes_several_words_without_quotes(run):
    result = run("search", "title", "statement", "--format", "marc", "--limit", "1")
    assert result.stdout == "urn:meta:marc-bd245  Title Statement  [Bibliographic]\n"


def test_lookup_says_what_is_withdrawn(run):
    assert run("lookup", "marc", "bd440").stdout.endswith("[Bibliographic; withdrawn]\n")


@pytest.mark.parametrize("command", ["search", "lookup"])
def test_json_is_what_the_api_gives(run, command):
    assert json.loads(run(command, "245", "--lang", "fi", "--json").stdout)["results"][0] == FIELD


@pytest.mark.parametrize("command", ["search", "lookup"])
def test_a_command_that_finds_nothing_exits_with_one(run, command):
    result = run(command, "zzzzzz", "--json")
    assert (result.exit_code, json.loads(result.stdout)["results"]) == (1, [])
    assert "Nothing was found for 'zzzzzz'" in result.stderr


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("kenttä 245", "marc-bd245"),
        ("6XX", "marc-bd600"),
        ("24x", "marc-bd240"),
        ("245 †a", "marc-bd245-a"),
        ("bibframe work", "bf-Work"),
        ("Dublin Core title", "dc:elements1.1-title"),
    ],
)
def test_search_takes_what_cataloguers_say(client, text, first):
    results = client.get("/api/search", query_string={"q": text}).json["results"]
    assert results[0]["urn"] == f"urn:meta:{first}"


def test_an_offset_goes_on_from_the_last_page_and_may_pass_the_end(client):
    whole, later, past = (
        client.get(f"/api/search?q=date&limit=6&offset={offset}").json
        for offset in (0, 4, "9" * 30)
    )
    assert later["results"][:2] == whole["results"][4:]
    assert (later["offset"], past["results"]) == (4, [])
    assert whole["total"] == later["total"] == past["total"] > 200


def test_the_command_says_what_it_took_a_slip_for_and_why_it_matched(run):
    result = run("search", "premis", "chekcsum", "--limit", "1")
    assert result.stderr == "Did you mean 'premis checksum'?\n"
    assert result.stdout.startswith("urn:meta:premis-messageDigest ")
    assert result.stdout.endswith("[word: checksum]\n")


def test_the_command_says_when_its_offset_is_past_the_end(run):
    assert "past the last" in run("search", "checksum", "--offset", "999").stderr


def test_the_site_pages_through_every_match(client):
    address, urns = "/search?q=publisher&lang=fi", []
    while address:
        page = lxml.html.fromstring(client.get(address).text)
        urns += page.xpath("//*[@class='urn']/text()")
        address = "".join(page.xpath("//a[@rel='next']/@href"))
    assert (
        len(set(urns)) == len(urns) == client.get("/api/search?q=publisher&lang=fi").json["total"]
    )
    assert len(urns) > 100


def test_the_site_offers_the_mended_text_and_says_why(client):
    page = lxml.html.fromstring(client.get("/search?q=chekcsum").text)
    assert page.xpath("//*[@class='meant']/a/@href") == ["/search?q=checksum"]
    assert page.find_class("matched")[0].text_content() == "Everyday word: checksum"


@pytest.mark.parametrize(
    ("asked", "meant"),
    [
        ("marc-245", "marc-bd245"),
        ("marc-245-a", "marc-bd245-a"),
        ("marc-245a", "marc-bd245-a"),
        ("marc-bdbd245", "marc-bd245"),
        ("dc:terms-dcterms:title", "dc:terms-title"),
        ("marc-150", "marc-ad150"),
        ("marc-LDR-06", "marc-bdleader-06"),
        ("unimarc-200$a", "unimarc-bd200-a"),
        ("marc-marc-bd245", "marc-bd245"),
        ("marc:marc-bd245", "marc-bd245"),
        ("marc-marc-245", "marc-bd245"),
        ("urn:meta:marc-bd245", "marc-bd245"),
        ("URN:META:bf-title", "bf-title"),
        ("urn:meta:dc:terms-title", "dc:terms-title"),
        ("mods-urn:meta:mods-title", "mods-title"),
        ("dc-dc:terms-title", "dc:terms-title"),
    ],
)
def test_a_404_suggests_first_what_a_usual_slip_was_meant_to_be(client, asked, meant):
    response = client.get(f"/urn:meta:{asked}", headers={"Accept": "application/json"})
    assert (response.status_code, response.json["suggestions"][0]) == (404, f"urn:meta:{meant}")


def test_only_a_community_label_has_a_source(client, snapshot):
    field = snapshot.element(FIELD["urn"])
    parameters = {"q": field.labels["de"], "lang": "de", "format": "marc"}
    results = client.get("/api/search", query_string=parameters).json["results"]
    [found] = [each for each in results[:2] if each["urn"] == field.urn]
    assert found["label_source"] == field.label_sources["de"]
    assert "label_source" not in client.get("/api/search?q=245&lang=fi").json["results"][0]


@pytest.mark.parametrize(("language", "is_marked"), [("de", True), ("fi", False)])
def test_the_site_marks_a_community_label_among_results(client, language, is_marked):
    page = lxml.html.fromstring(client.get(f"/search?q=245&lang={language}").text)
    assert ("†" in page.find_class("matches")[0][0].text_content()) == is_marked
