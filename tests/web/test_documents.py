import gzip
import json
from datetime import date

import pyoxigraph as ox
import pytest
from rdflib import DCTERMS, RDF, VOID, Graph, URIRef
from rdflib.compare import isomorphic

from urnmeta.core.media import RDF_MEDIA
from urnmeta.registry.graph.terms import BASE, UM


def graph(client, path, media_type="text/turtle"):
    with client.get(path, headers={"Accept": media_type}) as response:
        assert response.mimetype == media_type
        return Graph().parse(data=response.data, format=media_type)


@pytest.mark.parametrize(
    "path", ["/formats", "/formats/dc", "/vocab", "/.well-known/void", "/urn:meta:marc-bd245"]
)
def test_every_rdf_format_gives_the_same_graph(small, path):
    first, *others = (graph(small(), path, media.type) for media in RDF_MEDIA)
    assert len(first) > 5
    assert all(isomorphic(first, other) for other in others)


def test_shapes_are_served_in_every_format(client):
    sizes = {len(graph(client, "/shapes", media.type)) for media in RDF_MEDIA}
    assert len(sizes) == 1
    assert sizes.pop() > 100


def test_the_table_of_formats_has_the_22_codes(client):
    formats = client.get("/formats", headers={"Accept": "application/json"}).json["formats"]
    categories = {format["code"]: format["category"] for format in formats}
    assert len(categories) == 22
    assert all(format["agency"] and format["resolver"] is None for format in formats)
    assert {code for code in categories if categories[code] == "cataloguingRules"} == {
        "isbd",
        "rda",
    }
    administrative = {code for code in categories if categories[code] == "administrativeMetadata"}
    assert administrative == {"premis", "textmd", "audiomd", "videomd"}


def test_resolvers_are_published_for_machines(small):
    far = small().get("/formats/far", headers={"Accept": "application/json"}).json
    assert far["resolver"] == "https://far.example/r/"
    assert far["sub_namespaces"][0]["resolver"] == "https://b.example/"
    assert (None, URIRef(UM + "resolver"), URIRef("https://b.example/")) in graph(
        small(), "/formats"
    )


def test_the_dump_holds_each_formats_graph_and_void_counts_it(small):
    client = small()
    with client.get("/dump/all.nq.gz") as response:
        quads = list(ox.parse(gzip.decompress(response.data), ox.RdfFormat.N_QUADS))
    marc = "https://w3id.org/urnmeta/format/marc"
    in_marc = [quad for quad in quads if quad.graph_name.value == marc]
    void = graph(client, "/.well-known/void")
    assert len(in_marc) == len(graph(client, "/dump/marc.ttl"))
    assert len(in_marc) == void.value(URIRef(marc), VOID.triples).toPython()
    assert void.value(URIRef(marc), VOID.entities).toPython() == 3


def test_the_context_is_the_one_inside_descriptions(small):
    inline = json.loads(small().get("/data/urn:meta:marc-bd245.jsonld").data)["@context"]
    assert json.loads(small().get("/context.jsonld").data) == {"@context": inline}


def test_the_ontology_defines_every_term_that_the_data_uses(client, snapshot):
    defined = {str(term) for term in graph(client, "/vocab").subjects(RDF.type)}
    text = "".join(snapshot.graph_files()[code].read_text("utf-8") for code in snapshot.codes)
    used = {UM + word.strip(",")[3:] for word in set(text.split()) if word.startswith("um:")}
    assert len(used) > 30
    assert used - {UM} <= defined


def test_health_gives_the_data_version(client, snapshot):
    response = client.get("/healthz")
    assert response.json["data_version"] == snapshot.version
    assert response.headers["Cache-Control"] == "no-store"


def test_void_gives_dates_licences_and_the_size_of_every_graph(client):
    void = graph(client, "/.well-known/void")
    dataset = URIRef("http://localhost/.well-known/void#registry")
    modified = client.get("/data/urn:meta:marc-bd245.ttl").last_modified
    assert void.value(dataset, DCTERMS.modified).toPython() == modified
    sources = set(void.objects(None, DCTERMS.source))
    assert len(sources) > 50
    assert all(void.value(source, DCTERMS.rights) for source in sources)
    bibframe = URIRef(f"{BASE}format/bf/source/bibframe")
    assert "/zero/1.0/" in void.value(bibframe, DCTERMS.license)
    assert void.value(bibframe, DCTERMS.date).toPython() == date(2025, 12, 3)
    query = {"query": "SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } }", "format": "csv"}
    stored = client.get("/sparql", query_string=query).text.split()[1]
    assert void.value(dataset, VOID.triples).toPython() == int(stored)
