"""Community labels, from their files to each way in which they are served."""

import json
import shutil
import signal
import time
from pathlib import Path

import pytest
import requests

import urnmeta
from tests.support.harvesting import UNCHANGED, Checkout, labelled_schema
from tests.support.servers import Server
from urnmeta.registry.graph.load import load_catalogue, parse_turtle

NOTE, TITLE = "urn:meta:mods-note", "urn:meta:mods-title"
FANS = """
[[source]]
id = "fans"
reader = "gettext_labels"
title = "A translation"
publisher = "Fans"
licence = "GPL 3"
community = true
files = [{ path = "de.po" }, { path = "pt_BR.po" }]
options = { prefixes = ["mods"] }
"""


@pytest.fixture
def checkout(tmp_path, monkeypatch, run):
    checkout = Checkout(tmp_path, monkeypatch)
    german = '<xs:documentation xml:lang="de"><b>Titel</b></xs:documentation></xs:annotation>'
    schema = labelled_schema(title="Title", note="Note").replace("</xs:annotation>", german, 1)
    checkout.declare("mods", schema, end=FANS)
    for name, title, note in (("de", "Name", "Anmerkung"), ("pt_BR", "TITLE", "Nota")):
        text = f'msgid "Title"\nmsgstr "{title}"\n\nmsgid "Note"\nmsgstr "{note}"\n'
        (checkout.sources / f"{name}.po").write_text(text)
    assert run("harvest", "--from", checkout.sources).exit_code == 0
    return checkout


def test_they_fill_gaps_only_and_are_kept_apart_with_their_licence(checkout, run):
    lines = (checkout.data / "community" / "mods.fans.tsv").read_text().splitlines()
    assert lines[1] == "# Licence, as stated: GPL 3"
    assert lines[3:] == ["urn\tde\tpt-BR", f"{NOTE}\tAnmerkung\tNota"]
    assert checkout.elements("mods")[NOTE].labels == {"en": "Note"}
    assert urnmeta.Registry().element(TITLE).labels == {"en": "Title", "de": "Titel"}
    assert UNCHANGED in run("harvest", "--from", checkout.sources).stdout


def test_the_file_goes_when_its_source_does(checkout, run):
    checkout.declare("mods", labelled_schema(title="Title", note="Note"))
    run("harvest", "--from", checkout.sources)
    assert list((checkout.data / "community").iterdir()) == []


def test_each_is_traced_to_its_source_in_sparql_and_in_its_description(checkout, run):
    query = """SELECT ?label ?licence { ?element rdfs:label ?label ;
        um:communityLabels [ um:labelLanguage ?tag ; dcterms:source/dcterms:rights ?licence ]
        FILTER langMatches(LANG(?label), ?tag) } ORDER BY STR(?label)"""
    rows = [
        (str(row["label"]), str(row["licence"])) for row in urnmeta.Registry().query(query).rows
    ]
    assert rows == [("Anmerkung", "GPL 3"), ("Nota", "GPL 3")]
    described = load_catalogue(parse_turtle(urnmeta.Registry().describe(NOTE).encode(), NOTE))
    assert described.elements[NOTE].label_sources == {"de": "fans", "pt-BR": "fans"}


@pytest.mark.parametrize(
    "arguments",
    [
        ("describe", NOTE),
        ("search", "note", "--lang", "de"),
        ("lookup", NOTE, "--lang", "de"),
        ("query", "SELECT ?label { ?element rdfs:label ?label }"),
        ("template", "mods", "--lang", "de"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_command_gives_none_of_them_if_asked_for_official_labels(checkout, run, arguments):
    official = run(*arguments, "--labels", "official")
    assert (official.exit_code, "Anmerkung" in official.stdout) == (0, False)
    assert "Anmerkung" not in run(*arguments, env={"URNMETA_LABELS": "official"}).stdout
    assert "Anmerkung" in run(*arguments).stdout


def test_diff_names_a_replaced_one_unless_asked_for_official_labels(checkout, run, tmp_path):
    (sheet := tmp_path / "de.csv").write_text(f"urn,language,label\n{NOTE},de,Hinweis\n")
    run("import", sheet, "--data", data := tmp_path / "mine")
    assert "Anmerkung (community)" in run("diff", "shipped", data).stdout
    official = run("diff", "shipped", data, "--labels", "official").stdout
    assert ("Hinweis" in official, "Anmerkung" in official) == (True, False)


def test_the_library_gives_none_of_them_if_asked_for_official_labels(checkout):
    assert urnmeta.Registry(labels="official").element(NOTE).labels == {"en": "Note"}
    with pytest.raises(urnmeta.InvalidInput, match="all or official"):
        urnmeta.Registry(labels="some")


def test_a_server_keeps_to_official_labels_through_a_reload(checkout, run, tmp_path):
    def described():
        return requests.get(f"{server.url}/{NOTE}", headers={"Accept": "text/turtle"}).text

    sheet, data = tmp_path / "fi.csv", tmp_path / "mine"
    data.mkdir()
    with Server("--labels", "official", "--data", data) as server:
        assert "Anmerkung" not in described()
        sheet.write_text(f"urn,language,label\n{NOTE},fi,Huomautus\n")
        run("import", sheet, "--data", data)
        server.process.send_signal(signal.SIGHUP)
        deadline = time.monotonic() + 60
        while "Huomautus" not in described():
            assert time.monotonic() < deadline
            time.sleep(0.1)
        assert "Anmerkung" not in described()


def test_an_operators_label_wins_even_under_another_region_or_in_the_same_words(
    checkout, run, tmp_path
):
    sheet = tmp_path / "mine.csv"
    sheet.write_text(f"urn,language,label\n{NOTE},pt,Apontamento\n{NOTE},de,Anmerkung\n")
    run("import", sheet, "--data", tmp_path / "mine")
    element = urnmeta.Registry(tmp_path / "mine").element(NOTE)
    assert element.labels == {"en": "Note", "de": "Anmerkung", "pt": "Apontamento"}
    assert element.label_sources == {}


def test_a_harvest_into_a_folder_does_not_make_them_the_operators(checkout, run, tmp_path):
    run("harvest", "--from", checkout.sources, "--definitions", "--data", tmp_path / "mine")
    element = urnmeta.Registry(tmp_path / "mine").element(NOTE)
    assert element.definitions
    assert element.label_sources == {"de": "fans", "pt-BR": "fans"}


def test_an_earlier_folder_that_minted_a_unimarc_authority_field_opens_and_wins(tmp_path):
    """The folder was written by 1f6b2ac, which had no such field and no German for MARC 21."""
    folder = shutil.copytree(Path(__file__).with_name("before-community"), tmp_path / "mine")
    registry = urnmeta.Registry(folder)
    field = registry.element("urn:meta:unimarc-ad200")
    assert field.labels["en"] == "Heading - Personal Name"
    assert "en" not in field.label_sources
    assert registry.resolve(field.urn) == "https://example.org/ad200"
    title = registry.element("urn:meta:marc-bd245")
    assert title.labels["de"] == "Unser Titel"
    assert ("de" in title.label_sources, "es" in title.label_sources) == (False, True)


def test_explain_in_german_and_search_in_spanish_use_them(run):
    record = "=LDR  00000nam a2200000 a 4500\n=245  10$aFaust$cGoethe\n"
    assert "Verfasserangabe" in run("explain", "-", "--lang", "de", input=record).stdout
    found = json.loads(run("search", "mención de título", "--lang", "es", "--json").stdout)
    assert found["results"][0]["urn"] == "urn:meta:marc-bd245"
