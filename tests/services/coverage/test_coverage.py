import json

import pytest

from tests.support.small_registry import ROOT, write_small_registry
from urnmeta.core.model import Element, Kind, Link
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.coverage.table import coverage


@pytest.fixture
def small(tmp_path, monkeypatch):
    links = [Link(f"https://example.org/{view}", "en", view) for view in ("full", "concise")]
    elements = [
        Element("urn:meta:marc-bd245", labels={"en": "Title", "fi": "Nimeke"}, links=links),
        Element("urn:meta:marc-bd245-a", Kind.SUBFIELD, parent="urn:meta:marc-bd245"),
        Element("urn:meta:marc-bd440", labels={"en": "Series"}, deprecated=True),
    ]
    monkeypatch.setenv("URNMETA_SHIPPED", str(write_small_registry(tmp_path, elements)))
    monkeypatch.setenv("URNMETA_CACHE", str(tmp_path / "cache"))


def test_elements_are_counted_once_for_each_language_and_parts_with_their_field(small):
    (marc,) = (row for row in coverage(Snapshot.open()) if row.elements)
    assert (marc.elements, marc.deprecated, marc.labelled, marc.documented) == (3, 1, 2, 2)
    assert (marc.labels, marc.links) == ({"en": 2, "fi": 1}, {"en": 2})


def test_the_table_has_counts_and_then_languages(small, run):
    lines = [line.split() for line in run("coverage", "MARC").stdout.splitlines()]
    assert lines[1] == ["marc", "3", "1", "2", "2", "0", "0", "0"]
    assert ["Labels", "en", "2;", "fi", "1"] in lines


def test_json_has_every_format_and_says_why_onix_is_empty(run):
    rows = {row["code"]: row for row in json.loads(run("coverage", "--json").stdout)["formats"]}
    assert len(rows) == 22
    assert rows["onix"]["elements"] == 0
    assert "not shipped" in rows["onix"]["gaps"][0]
    assert (rows["mods"]["links_seen"], rows["mods"]["links_patterned"]) == (105, 1)
    assert rows["lido"]["sources"][0]["licence"] == "CC BY 4.0"


def test_the_page_credits_every_source_with_its_licence(run, snapshot):
    credits = run("coverage", "--markdown").stdout.splitlines()
    for row in coverage(snapshot):
        for source in row.sources:
            facts = (row.code, source.publisher, source.licence)
            assert any(all(fact in line for fact in facts) for line in credits), facts


def test_community_labels_are_counted_apart_with_the_rates_of_a_sample(small, tmp_path, run):
    for name, text in {
        "community/marc.fans.tsv": "urn\tde\tfi\nurn:meta:marc-bd245\tTitel\tOtsikko\n",
        "sources/label-sample.tsv": "language\tsize\twrong\nde\t50\t4\nde\t50\t1\n",
    }.items():
        (tmp_path / "data" / name).parent.mkdir()
        (tmp_path / "data" / name).write_text(text)
    page = run("coverage", "marc", "--markdown").stdout
    official, _, community = page.partition("## Community labels")
    assert "| en 2; fi 1 |" in official
    assert "| marc | de 1 |" in community
    assert "1 of 50 (2%) in de (cleaned after 4 of 50, and sampled anew)" in community
    assert "Community" not in run("coverage", "marc", "--markdown", "--labels", "official").stdout


def test_an_unknown_code_and_two_layouts_are_refused(run):
    assert run("coverage", "mdos").exit_code == 1
    assert run("coverage", "--json", "--markdown").exit_code == 2


def test_the_page_in_the_docs_is_current(run):
    page = (ROOT / "docs" / "coverage.md").read_text("utf-8")
    assert page == run("coverage", "--markdown").stdout, "Generate it again, as its top says."
