"""What is derived when compiling, in every place that serves the graph."""

import json
import os
import re
import shutil
import subprocess

import pyoxigraph as ox
import pytest
import SPARQLWrapper as wrapper
from pyld import jsonld
from rdflib import DCTERMS, RDFS, Graph, Literal, Namespace, URIRef
from rdflib.compare import isomorphic

from tests.support.curating import LOC, OLD_SITE, TITLE, desk  # noqa: F401 - a fixture
from urnmeta import Registry, Settings, create_app, move_links
from urnmeta.registry.graph import terms
from urnmeta.registry.validation.shacl import check_triples

UM, META = Namespace(terms.UM), Namespace("urn:meta:")


def described(client, name):
    return Graph().parse(data=client.get(f"/data/urn:meta:{name}.ttl").data)


def test_a_part_has_its_fields_pages_and_the_field_lists_it(client, snapshot):
    field, part = described(client, "marc-bd245"), described(client, "marc-bd245-a")
    pages = set(part.objects(META["marc-bd245-a"], RDFS.seeAlso))
    assert pages == set(field.objects(META["marc-bd245"], RDFS.seeAlso))
    assert Literal("fi") in {part.value(page, DCTERMS.language) for page in pages}
    assert (META["marc-bd245"], DCTERMS.hasPart, META["marc-bd245-a"]) in field
    assert snapshot.element("urn:meta:marc-bd245-a").links == []


@pytest.mark.parametrize(
    ("name", "notation"),
    [
        *(("marc-bd245", "245"), ("marc-bd245-a", "245 $a"), ("marc-bd245-ind2", "245 ind2")),
        *(("marc-bd008-35-37", "008/35-37"), ("marc-bdleader-06", "LDR/06")),
        *(("unimarc-bd100-a-22-24", "100 $a/22-24"), ("danmarc2-bd090-aa", "090 $å")),
    ],
)
def test_the_full_notation_is_a_cataloguers(client, name, notation):
    assert described(client, name).value(META[name], UM.fullNotation) == Literal(notation)


@pytest.mark.parametrize(
    ("pattern", "answer"),
    [
        (
            "VALUES ?kind { um:Subfield um:Indicator um:Position } "
            "?part a ?kind ; dcterms:isPartOf ?field FILTER NOT EXISTS { ?part rdfs:seeAlso ?own } "
            "?field rdfs:seeAlso ?page",
            False,
        ),
        ("?a dcterms:isPartOf ?b FILTER NOT EXISTS { ?b dcterms:hasPart ?a }", False),
        ("?a a um:Element FILTER NOT EXISTS { ?a um:fullNotation ?n }", False),
        ("<urn:meta:bf-mainTitle> rdfs:domain <urn:meta:bf-Title>", True),
        ("<urn:meta:rda:m-P30156> rdfs:subPropertyOf <urn:meta:rda:m-P30134>", True),
        ("<urn:meta:rda:c-C10004> rdfs:subClassOf+ <urn:meta:rda:c-C10013>", True),
        ("<urn:meta:rda:u-P60001> owl:inverseOf <urn:meta:rda:u-P60045>", True),
        ("<urn:meta:isbd-P1004> rdfs:domain <urn:meta:isbd-C2001>", True),
        ("<urn:meta:premis:rdf-File> rdfs:subClassOf <urn:meta:premis:rdf-Object>", True),
        ("<urn:meta:dc:terms-creator> rdfs:range ?class", False),
        ("um:Field rdfs:subClassOf um:Element", False),
        (f"GRAPH <{terms.ONTOLOGY}> {{ um:Field rdfs:subClassOf um:Element }}", True),
    ],
)
def test_the_store_has_it_too(client, pattern, answer):
    assert client.post("/sparql", data={"query": f"ASK {{ {pattern} }}"}).json["boolean"] is answer


def test_the_hierarchy_adds_no_mapping():
    assert Registry().mappings("urn:meta:bf-mainTitle") == []


def test_a_parts_pages_follow_imports_moves_and_dead_links(desk):  # noqa: F811
    desk.take(f"urn,language,url\n{TITLE},de,https://de.example/245\n")
    move_links(desk.data, OLD_SITE, "https://new.example/")
    (desk.data / "dead-links.txt").write_text(f"url\n{LOC}concise/245.html\n")
    expected = {"https://de.example/245", "https://new.example/#245", f"{LOC}245.html"}
    client, part = create_app(Settings(data=desk.data)).test_client(), URIRef(f"{TITLE}-a")
    query = {"query": f"DESCRIBE <{part}>"}
    for path in (f"/data/{part}.ttl", "/dump/marc.ttl", "/sparql"):
        with client.get(path, query_string=query) as response:
            graph = Graph().parse(data=response.data)
        assert set(map(str, graph.objects(part, RDFS.seeAlso))) == expected, path


def test_the_served_graph_conforms_to_the_shapes(client):
    store = ox.Store()
    for code in ("dc", "premis", "ukmarc"):
        with client.get(f"/dump/{code}.ttl") as response:
            store.load(response.data, ox.RdfFormat.TURTLE)
    # Conversions lead into formats that are not loaded here.
    store.update(f"DELETE WHERE {{ ?a <{UM.convertsTo}> ?b }}")
    assert check_triples(store) == []


@pytest.mark.skipif(not shutil.which("rapper") and not os.getenv("CI"), reason="needs rapper")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    "name", ["marc-bd245-ind1", "marc-bd008", "bf-instanceOf", "premis:rdf-identifier"]
)
def test_rdflib_pyld_sparqlwrapper_and_rapper_read_the_same_graph(server, name):
    url = f"{server.url}/urn:meta:{name}"
    graph = Graph().parse(url)
    document = json.loads(server.get(f"/data/urn:meta:{name}.jsonld").body)
    readings = [jsonld.to_rdf(document, {"format": "application/n-quads"})]
    for syntax in ("turtle", "rdfxml"):
        command = ["rapper", "-q", "-i", syntax, "-o", "ntriples", url]
        readings.append(subprocess.run(command, capture_output=True, check=True).stdout)
    assert all(isomorphic(graph, Graph().parse(data=each, format="nt")) for each in readings)

    client = wrapper.SPARQLWrapper(f"{server.url}/sparql", returnFormat=wrapper.RDFXML)
    client.setQuery(f"DESCRIBE <urn:meta:{name}>")
    # DESCRIBE leaves out the mappings into the element, with their linksets.
    others = {s for s in graph.subjects() if s != META[name] and re.search("^urn:|/mappings/", s)}
    assert set(client.queryAndConvert()) == {each for each in graph if each[0] not in others}
