from dataclasses import asdict

import pytest

from urnmeta import CodedValue, Registry

FIELD = "urn:meta:marc-bd245"


def test_one_call_gives_a_whole_field_in_the_readers_language(client):
    field = client.get(f"/api/elements/{FIELD.upper()}?lang=fi").json
    assert (field["urn"], field["notation"], field["repeatable"]) == (FIELD, "245", False)
    assert (field["label"], field["language"]) == ("Nimeke- ja vastuullisuusmerkintö", "fi")
    first, _, title, *_ = field["parts"]
    assert (title["notation"], title["code"], title["parts"]) == ("245 $a", "a", [])
    assert title["documentation"] == "https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm#245"
    assert [(each["code"], each["language"]) for each in first["values"]] == [
        ("0", "fi"),
        ("1", "fi"),
    ]
    assert client.get(f"/api/elements/{FIELD}", headers={"Accept-Language": "fi"}).json == field


def test_parts_of_parts_are_included(client):
    parts = client.get("/api/elements/urn:meta:marc-bd008").json["parts"]
    books = next(part for part in parts if part["code"] == "008b")
    assert "008b/22" in [part["notation"] for part in books["parts"]]


@pytest.mark.parametrize(
    ("name", "status"), [("urn:meta:marc-bd24", 404), ("urn:meta:none-a", 404), ("urn:meta:", 400)]
)
def test_a_bad_urn_is_a_problem(client, name, status):
    response = client.get(f"/api/elements/{name}")
    assert (response.status_code, response.mimetype) == (status, "application/problem+json")


def test_python_gets_the_same(client):
    registry = Registry(base_url="http://localhost/")
    served = client.get(f"/api/elements/{FIELD}?lang=sv").json
    assert asdict(registry.outline(FIELD, language="sv")) == served
    parts = registry.parts(FIELD)
    assert [part.urn for part in parts] == [part["urn"] for part in served["parts"]]
    assert isinstance(parts[0].values[0], CodedValue)
    assert registry.as_csv("mods") == client.get("/dump/mods.csv").data
    assert registry.as_avram("ukmarc") == client.get("/dump/ukmarc.avram.json").json


def test_a_communitys_label_names_its_source(client):
    fields = [client.get(f"/api/elements/{FIELD}?lang={tag}").json for tag in ("en", "de")]
    assert [field["label_source"] for field in fields] == [None, "koha"]
    assert ",de,koha," in client.get("/dump/unimarc.csv?lang=de").text
