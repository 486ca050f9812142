"""A library's own elements show as its own, and not as the agency's."""

import json

import pytest
import rdflib

from tests.support.curating import LOC, MARC, TITLE
from urnmeta import Registry, Settings, create_app, register

SHELF = f"{MARC}bd990"
ROWS = "id,label\nbd990,Shelf Mark\nbd990-a,Mark\n"


def owners(desk, *names):
    elements = desk.catalogue().elements
    return [(e.local, e.owner) for e in (elements[f"urn:meta:{name}"] for name in names)]


def test_the_page_and_the_rdf_name_the_library(desk):
    desk.take(ROWS, prefix="marc", mint=True, owner="Town <Library>")
    client = create_app(Settings(data=str(desk.data))).test_client()
    page, shipped = (client.get(f"/about/{urn}").text for urn in (SHELF, TITLE))
    assert "Town &lt;Library&gt;" in page
    assert ("Library of Congress" in page, "Library of Congress" in shipped) == (False, True)
    for syntax, name in (("turtle", "turtle"), ("jsonld", "json-ld")):
        text = Registry(desk.data).describe(SHELF, syntax=syntax)
        graph = rdflib.Graph().parse(data=text, format=name)
        assert str(graph.value(rdflib.URIRef(SHELF), rdflib.DCTERMS.publisher)) == "Town <Library>"


def test_a_tag_left_for_local_use_is_local_without_an_owner(desk):
    desk.take(f"{ROWS}bd245-9,Note\nbd388,New in an update\n", prefix="marc", mint=True)
    names = ("marc-bd990", "marc-bd990-a", "marc-bd245-9", "marc-bd388")
    assert owners(desk, *names) == [(True, "")] * 3 + [(False, "")]


def test_an_owned_subfield_is_not_sent_to_the_agencys_page_of_its_field(desk):
    rows = (
        "id,owner,url\nbd245-9,Town,\nbd100-9,,\nbd990,Town,https://town.example/990\nbd990-a,,\n"
    )
    desk.take(rows, prefix="marc", mint=True)
    client = create_app(Settings(data=str(desk.data))).test_client()
    local, unowned, own = (
        client.get(f"/{MARC}{name}", headers={"Accept": "text/html"}).location
        for name in ("bd245-9", "bd100-9", "bd990-a")
    )
    assert f"/about/{TITLE}-9" in local
    assert (unowned, own) == (f"{LOC}100.html", "https://town.example/990")
    assert LOC not in Registry(desk.data).describe(f"{TITLE}-9", syntax="turtle")


def test_parts_follow_their_fields_owner_until_it_is_removed(desk):
    desk.take("id,owner\nbd888,Town\nbd888-a,\n", prefix="marc", mint=True)
    assert owners(desk, "marc-bd888-a") == [(True, "Town")]
    desk.take("id,owner\nbd888,(remove)\n", prefix="marc")
    assert owners(desk, "marc-bd888-a") == [(False, "")]


@pytest.mark.parametrize("name", ["rows.csv", "avram.json"])
def test_the_option_claims_no_shipped_element(desk, name):
    if name == "rows.csv":
        content, options = "id\nbd245\nbd888\n", {"mint": True}
    else:
        content = json.dumps({"fields": {tag: {"tag": tag} for tag in ("245", "888")}})
        options = {"record_type": "bd"}
    desk.take(content, name, prefix="marc", owner="Town", **options)
    assert owners(desk, "marc-bd245", "marc-bd888") == [(False, ""), (True, "Town")]


def test_a_sub_namespace_with_its_own_agency_owns_its_elements(desk):
    register(desk.data, "marc:town", name="Our fields", agency="Town")
    desk.register()
    desk.take("urn\nurn:meta:marc:town-CAT\nurn:meta:demo-a\n", mint=True)
    assert owners(desk, "marc:town-cat", "demo-a") == [(True, "Town"), (False, "")]


def test_explain_names_the_library(desk, run):
    desk.take(ROWS, prefix="marc", mint=True, owner="Town")
    record = desk.write(
        "=LDR  00000nam a2200000 a 4500\n=245  10$aTitle\n=990  \\\\$aA 1\n", "r.mrk"
    )
    used = {each.urn: each.owner for each in Registry(desk.data).explain(record).elements}
    assert (used[SHELF], used[f"{SHELF}-a"], used[TITLE]) == ("Town", "Town", "")
    assert "Shelf Mark  [local: Town]" in run("explain", record, "--data", desk.data).stdout
    client = create_app(Settings(data=str(desk.data))).test_client()
    assert "Local: Town" in client.post("/explain", data={"record": record.read_text()}).text
