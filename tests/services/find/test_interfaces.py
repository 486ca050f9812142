"""Search and lookup over HTTP and on the command line."""

import json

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
    assert (response.status_code, response.json) == (200, {"results": []})


@pytest.mark.parametrize(
    ("parameter", "status", "cause"),
    [("limit=0", 400, "1 to 200"), ("limit=many", 400, "whole number"), ("format=x", 404, "'x'")],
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
    assert (result.exit_code, json.loads(result.stdout)) == (1, {"results": []})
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
