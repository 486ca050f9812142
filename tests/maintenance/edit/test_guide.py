"""The worked examples of docs/maintaining.md, taken from the page, as a server then shows them."""

import shlex
from pathlib import Path
from urllib.parse import urlencode

import pytest
import rdflib

from tests.support.checkout import ROOT
from tests.support.curating import TITLE, schema
from tests.support.servers import Server
from tests.test_docs import BLOCK, COMMAND

GUIDE = (ROOT / "docs" / "maintaining.md").read_text("utf-8")


def follow(heading, run):
    """Do as one section says, and give what each command printed, or the server that it starts."""
    section = GUIDE.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    printed = []
    for block in BLOCK.finditer(section):
        if block["file"]:
            Path(block["file"]).write_text(block["text"], "utf-8")
            continue
        shown = [command for command, _ in COMMAND.findall(block["text"])]
        for command in shown or block["text"].splitlines():
            name, *arguments = shlex.split(command.replace("\\\n", ""))[1:]
            if name == "serve":
                return Server(*arguments)
            result = run(name, *arguments)
            assert result.exit_code == 0, f"{command}\n{result.output}"
            printed.append(result.stdout)
    return printed


def graph_of(server, urn):
    return rdflib.Graph().parse(data=server.get(f"/{urn}", {"Accept": "text/turtle"}).text)


def select(server, query):
    reply = server.get(f"/sparql?{urlencode({'query': query})}", {"Accept": "text/csv"})
    return reply.text.splitlines()[1:]


@pytest.mark.parametrize("source", ["the agency's", "a stand-in"])
def test_the_mets_example_shows_in_redirects_rdf_and_sparql(
    desk, run, monkeypatch, request, source
):
    monkeypatch.chdir(desk.folder)
    if source == "a stand-in":
        count, content = 3, schema("mets", "fileSec", "fileGrp")
    else:
        path = request.getfixturevalue("shared") / "sources/xsd/mets/1.12.1/mets.xsd"
        count, content = 40, path.read_bytes()
    desk.write(content, "mets.xsd")
    urn = "urn:meta:mets-fileSec"
    _, imported, resolved = follow("Add a format", run)
    assert imported.startswith(f"{count} added")
    assert resolved.endswith(f"/about/{urn}\n")
    with Server("--data", desk.data) as server:
        reply = server.get(f"/{urn}")
        assert (reply.status, reply.headers["Location"]) == (303, f"{server.url}/about/{urn}")
        assert "fileSec" in server.get(f"/about/{urn}").text
        assert (
            str(graph_of(server, urn).value(rdflib.URIRef(urn), rdflib.SKOS.notation)) == "fileSec"
        )
        graph = "<https://w3id.org/urnmeta/format/mets>"
        assert len(select(server, f"SELECT ?e {{ GRAPH {graph} {{ ?e a um:Element }} }}")) == count


def test_a_translator_gets_from_a_template_past_a_mistake_to_a_server(desk, run, monkeypatch):
    monkeypatch.chdir(desk.folder)
    with follow("Translate", run) as server:
        for name in ("245", "245-a", "300"):
            reply = server.get(f"/urn:meta:marc-bd{name}", {"Accept-Language": "de-AT"})
            page = f"https://example.org/de/{name[:3]}.html"
            assert (reply.status, reply.headers["Location"]) == (303, page)
        labels = graph_of(server, TITLE).objects(rdflib.URIRef(TITLE), rdflib.RDFS.label)
        assert rdflib.Literal("Titelangabe", lang="de") in list(labels)
        query = 'SELECT ?l { ?e a um:Element ; rdfs:label ?l FILTER (LANG(?l) = "de") } ORDER BY ?e'
        assert select(server, query) == ["Titelangabe", "Äußere Beschreibung"]
