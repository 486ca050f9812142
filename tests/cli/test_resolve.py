import subprocess
import sys

import pytest
from rdflib import Graph, URIRef


def test_resolve_prints_the_url(run):
    result = run("resolve", "urn:meta:marc-bd245", "--view", "concise")
    assert result.stdout == "https://www.loc.gov/marc/bibliographic/concise/bd245.html\n"


@pytest.mark.parametrize("syntax", ["turtle", "json-ld", "xml", "nt"])
def test_describe_prints_rdf(run, syntax):
    text = run("describe", "urn:meta:dc:terms-title", "--as", syntax).stdout
    assert (URIRef("urn:meta:dc:terms-title"), None, None) in Graph().parse(
        data=text, format=syntax
    )


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        (["resolve", "urn:meta:marc-bd244"], 1, "urn:meta:marc-bd245"),
        (["describe", "urn:meta:marc:bd245"], 1, "hyphen"),
        (["resolve", "urn:meta:marc-bd245", "--lang", "finnish!"], 2, "language tag"),
        (["resolve"], 2, "URN"),
        (["serve", "--workers", "0"], 2, "workers must be at least 1"),
        (["serve", "--base-url", "example.org"], 2, "http or https"),
    ],
)
def test_failures_have_their_exit_code_and_cause(run, arguments, code, said):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (code, "")
    assert said in result.stderr


@pytest.mark.parametrize(
    ("module", "absent"),
    [
        ("urnmeta.cli.resolve", {"flask", "rdflib", "pyoxigraph"}),
        ("urnmeta.core.resolver, urnmeta.core.request", {"flask", "werkzeug", "sqlite3"}),
        (
            "urnmeta.web.server.master, urnmeta.registry.folder.overlay",
            {"urnmeta.maintenance.harvest", "xmlschema"},
        ),
    ],
)
def test_layers_import_only_what_they_need(module, absent):
    program = f"import sys, {module}; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert absent.isdisjoint(imported)


def test_a_mistyped_data_folder_is_pointed_out(run, tmp_path, caplog):
    assert run("resolve", "urn:meta:marc-bd245", "--data", tmp_path / "typo").exit_code == 0
    assert "no data folder" in caplog.text
