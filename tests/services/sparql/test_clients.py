"""Real SPARQL clients against a real server with the shipped registry."""

import pytest
import SPARQLWrapper as wrapper
from rdflib import RDFS, Dataset, Graph, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLStore

FINNISH_PAGE = "https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm#245"
PATTERN = "{ <urn:meta:marc-bd245> rdfs:seeAlso ?page . ?page dcterms:language 'fi' }"


def _client(server, query, format):
    client = wrapper.SPARQLWrapper(f"{server.url}/sparql", returnFormat=format)
    client.setQuery(query)
    return client


@pytest.mark.parametrize(
    ("method", "encoding"),
    [("GET", "urlencoded"), ("POST", "urlencoded"), ("POST", "postdirectly")],
)
def test_sparqlwrapper_finds_the_finnish_page_of_245(server, method, encoding):
    client = _client(server, f"SELECT ?page {PATTERN}", wrapper.JSON)
    client.setMethod(method)
    client.setRequestMethod(encoding)
    (row,) = client.queryAndConvert()["results"]["bindings"]
    assert row["page"] == {"type": "uri", "value": FINNISH_PAGE}


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("format", [wrapper.XML, wrapper.RDFXML, wrapper.JSONLD])
def test_sparqlwrapper_reads_a_graph(server, format):
    graph = _client(server, f"CONSTRUCT WHERE {PATTERN}", format).queryAndConvert()
    assert URIRef(FINNISH_PAGE) in graph.objects()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("format", [wrapper.CSV, wrapper.TSV])
def test_sparqlwrapper_gets_separated_values(server, format):
    assert FINNISH_PAGE.encode() in _client(server, f"SELECT * {PATTERN}", format).queryAndConvert()


def test_rdflib_can_use_the_endpoint_as_a_store(server):
    graph = Graph("SPARQLStore", identifier="https://w3id.org/urnmeta/format/marc")
    graph.open(f"{server.url}/sparql")
    assert URIRef(FINNISH_PAGE) in graph.objects(URIRef("urn:meta:marc-bd245"))


def test_rdflibs_dataset_sees_the_default_graph(server):
    dataset = Dataset(SPARQLStore(f"{server.url}/sparql"))
    assert [str(row.page) for row in dataset.query(f"SELECT ?page {PATTERN}")] == [FINNISH_PAGE]
    assert URIRef(FINNISH_PAGE) in dataset.objects(URIRef("urn:meta:marc-bd245"), RDFS.seeAlso)
