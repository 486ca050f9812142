"""Real clients against a real gunicorn."""

import csv
import json
import os
import shutil
import subprocess

import pytest
from pyld import jsonld
from rdflib import DCTERMS, RDFS, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from tests.support.servers import GUNICORN, Server

URNS = ["urn:meta:marc-bd245", "urn:meta:marc-bd245-ind1", "urn:meta:rda:m-P30156"]


@pytest.fixture(scope="module")
def plain_gunicorn():
    with Server("urnmeta.wsgi:app", command=GUNICORN) as running:
        yield running


@pytest.mark.parametrize("which", ["server", "plain_gunicorn"])
def test_every_negotiation_case_holds(shared, request, which):
    server = request.getfixturevalue(which)
    with (shared / "cases" / "negotiation.tsv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file, delimiter="\t"))
    assert cases
    for case in cases:
        sent = {"Accept": case["accept"], "Accept-Language": case["accept_language"]}
        reply = server.get(case["path"], {name: value for name, value in sent.items() if value})
        got = {303: reply.headers["Location"], 200: reply.headers.get_content_type()}
        expected = (int(case["status"]), case["location_or_content_type"] or "")
        assert (reply.status, got.get(reply.status, "")) == expected, case["case"]


def test_a_finnish_reader_gets_the_finnish_page(plain_gunicorn):
    reply = plain_gunicorn.get("/urn:meta:marc-bd245", {"Accept-Language": "fi"})
    assert reply.headers["Location"] == "https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm#245"


def turtle(server, urn):
    return Graph().parse(f"{server.url}/{urn}", format="turtle")


def test_each_documentation_link_carries_its_language(server):
    graph = turtle(server, URNS[0])
    assert (URIRef(URNS[0]), RDFS.label, Literal("Title Statement", "en")) in graph
    pages = list(graph.objects(URIRef(URNS[0]), RDFS.seeAlso))
    assert len(pages) > 3
    assert all(len(list(graph.objects(page, DCTERMS.language))) == 1 for page in pages)


@pytest.mark.parametrize("urn", URNS)
@pytest.mark.parametrize("syntax", [None, "n3", "xml", "nt", "json-ld"])
def test_rdflib_gets_the_same_graph_in_each_format(server, urn, syntax):
    assert isomorphic(Graph().parse(f"{server.url}/{urn}", format=syntax), turtle(server, urn))


@pytest.mark.parametrize("urn", URNS)
def test_pyld_gets_the_same_graph_without_a_remote_context(server, urn):
    address, load = f"{server.url}/{urn}", jsonld.requests_document_loader()

    def only_the_urn(url, options):
        assert url == address
        return load(url, options)

    options = {"format": "application/n-quads", "documentLoader": only_the_urn}
    graph = Graph().parse(data=jsonld.to_rdf(address, options), format="nt")
    assert isomorphic(graph, turtle(server, urn))
    assert json.loads(server.get(f"/data/{urn}.jsonld").body)["@id"] == urn


@pytest.mark.skipif(not shutil.which("rapper") and not os.getenv("CI"), reason="needs rapper")
@pytest.mark.parametrize("urn", URNS)
@pytest.mark.parametrize("syntax", ["guess", "rdfxml", "turtle", "ntriples"])
def test_rapper_gets_the_same_graph(server, urn, syntax):
    command = ["rapper", "-q", "-i", syntax, "-o", "ntriples", f"{server.url}/{urn}"]
    output = subprocess.run(command, capture_output=True, check=True).stdout
    assert isomorphic(Graph().parse(data=output, format="nt"), turtle(server, urn))
