import gzip
import io
import json

import pytest
from rdflib import Graph, Namespace, URIRef
from rdflib.query import Result

from tests.support.sparql import path_of, values
from urnmeta.settings import Settings
from urnmeta.web.app import build_app
from urnmeta.web.service import Service

SELECT = "SELECT ?label { <urn:meta:marc-bd245> rdfs:label ?label FILTER (LANG(?label) = 'fi') }"
CONSTRUCT = "CONSTRUCT WHERE { <urn:meta:marc-bd245> rdfs:label ?label }"
LABEL = "Nimeke- ja vastuullisuusmerkintö"
BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
JSON, XML = "application/sparql-results+json", "application/sparql-results+xml"
DIRECT, FORM = "application/sparql-query", "application/x-www-form-urlencoded"


@pytest.fixture(scope="module")
def web(small):
    service = Service(Settings(), small)
    yield build_app(service).test_client()
    service.engine.close()


@pytest.mark.parametrize(
    ("accept", "media_type", "parser"),
    [
        ("", JSON, "json"),
        ("*/*", JSON, "json"),
        ("application/json", JSON, "json"),
        (f"{JSON};q=.5, {XML}", XML, "xml"),
        ("text/csv; charset=utf-8", "text/csv", "csv"),
        ("text/tab-separated-values", "text/tab-separated-values", "tsv"),
    ],
)
def test_a_table_comes_in_the_format_asked_for(web, accept, media_type, parser):
    response = web.get(path_of(SELECT), headers={"Accept": accept})
    assert response.mimetype == media_type
    rows = Result.parse(io.BytesIO(response.data), format=parser)
    assert [str(row.label) for row in rows] == [LABEL]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    "accept",
    ["*/*", "text/turtle", "application/ld+json", "application/rdf+xml", "application/n-triples"],
)
def test_a_graph_comes_in_the_format_asked_for(web, accept):
    response = web.get(path_of(CONSTRUCT), headers={"Accept": accept})
    assert response.mimetype == accept.replace("*/*", "text/turtle")
    graph = Graph().parse(data=response.data, format=response.mimetype)
    assert set(map(str, graph.objects())) == {LABEL, "Title Statement"}


def test_a_format_that_does_not_fit_the_query_gets_406(web):
    response = web.get(path_of(SELECT), headers={"Accept": "text/turtle"})
    assert response.status_code == 406
    assert JSON in response.json["available"]


@pytest.mark.parametrize(
    ("query", "parameters", "accept", "media_type"),
    [
        (SELECT, {"format": "csv"}, "*/*", "text/csv"),
        (SELECT, {"output": "XML"}, "", XML),
        (SELECT, {"results": XML}, "image/png", XML),
        (SELECT, {"format": "json"}, "text/csv", "text/csv"),
        (SELECT, {"format": "turtle", "output": "nonsense"}, "*/*", JSON),
        (CONSTRUCT, {"format": "xml"}, "*/*", "application/rdf+xml"),
        (CONSTRUCT, {"format": "jsonld"}, BROWSER["Accept"], "application/ld+json"),
    ],
)
def test_a_format_parameter_decides_where_accept_does_not(
    web, query, parameters, accept, media_type
):
    assert web.get(path_of(query, **parameters), headers={"Accept": accept}).mimetype == media_type


def test_a_download_link_names_its_file(web):
    response = web.get(path_of(SELECT, format="csv"), headers=BROWSER)
    assert response.headers["Content-Disposition"] == "attachment; filename=result.csv"


@pytest.mark.parametrize(("path", "words"), [("/sparql", "<textarea"), (path_of(SELECT), LABEL)])
def test_a_browser_gets_the_query_page(web, path, words):
    response = web.get(path, headers=BROWSER)
    assert response.mimetype == "text/html"
    assert words in response.text


def test_a_form_can_hold_the_dataset_too(web):
    fields = {"query": SELECT, "default-graph-uri": "https://w3id.org/urnmeta/format/mods"}
    assert web.post("/sparql", data=fields).json["results"]["bindings"] == []
    assert web.post("/sparql", data=fields | {"default-graph-uri": ""}).json["results"]["bindings"]


def test_a_byte_order_mark_is_ignored(web):
    assert web.post("/sparql", data="\ufeffASK {}", content_type=DIRECT).json["boolean"]


@pytest.mark.parametrize(
    ("path", "content_type", "body", "status", "words"),
    [
        ("/sparql?query=", None, None, 400, "empty"),
        ("/sparql?query=ASK%7B%7D%23%FF", None, None, 400, "UTF-8"),
        ("/sparql?query=ASK{}&update=DROP+ALL", None, None, 400, "read-only"),
        ("/sparql?query=ASK{}", DIRECT, "ASK {}", 400, "only one query"),
        ("/sparql", DIRECT, "DROP ALL", 400, "read-only"),
        ("/sparql", "application/sparql-update", "DROP ALL", 400, "read-only"),
        ("/sparql", FORM, "update=DROP+ALL", 400, "read-only"),
        ("/sparql", FORM, "ASK {}", 400, "no query parameter"),
        ("/sparql", "text/plain", "ASK {}", 415, DIRECT),
    ],
)
def test_a_bad_request_is_told_its_fault(web, path, content_type, body, status, words):
    method = "POST" if body else "GET"
    response = web.open(path, method=method, content_type=content_type, data=body)
    assert (response.status_code, response.mimetype) == (status, "application/problem+json")
    assert words in response.json["detail"]


def test_a_syntax_error_gives_line_and_column(web):
    problem = web.get(path_of("ASK {}\nLIMIT x")).json
    assert (problem["status"], problem["line"], problem["column"]) == (400, 2, 7)


def test_a_query_of_exactly_the_limit_is_taken_in_every_way(web):
    query = "ASK {} #" + "ä" * ((64 * 1024 - 8) // 2)
    for text, status in ((query, 200), (query + "a", 413)):
        assert web.get(path_of(text)).status_code == status
        assert web.post("/sparql", data={"query": text}).status_code == status
        assert web.post("/sparql", data=text, content_type=DIRECT).status_code == status


@pytest.mark.parametrize("content_type", [DIRECT, FORM])
@pytest.mark.parametrize("chunked", [False, True])
def test_an_oversized_body_is_not_read_whole(web, content_type, chunked):
    body = io.BytesIO(b" " * 2**22)
    unknown_length = {"CONTENT_LENGTH": "", "wsgi.input_terminated": True} if chunked else {}
    response = web.post(
        "/sparql", input_stream=body, content_type=content_type, environ_overrides=unknown_length
    )
    assert (response.status_code, response.json["limit"]) == (413, "max_query_bytes")
    assert body.tell() < 2**18


@pytest.mark.parametrize("encoding", ["identity", "gzip"])
def test_a_large_result_arrives_whole(web, encoding):
    query = f"SELECT * {{ {values('a', 200)} {values('b')} }}"
    with web.get(path_of(query), headers={"Accept-Encoding": encoding}) as response:
        body = gzip.decompress(response.data) if encoding == "gzip" else response.data
    assert len(body) > 2**20
    assert len(json.loads(body)["results"]["bindings"]) == 20_000


def test_an_answer_can_be_cached_unless_it_changes_by_itself(web):
    tag = web.get(path_of(SELECT)).headers["ETag"]
    assert web.get(path_of(SELECT), headers={"If-None-Match": tag}).status_code == 304
    assert web.get(path_of("SELECT (now() AS ?t) {}")).headers["Cache-Control"] == "no-store"


def test_a_page_on_another_site_may_post_a_query(web):
    asking = {"Origin": "https://example.org", "Access-Control-Request-Method": "POST"}
    headers = web.options("/sparql", headers=asking).headers
    assert "POST" in headers["Access-Control-Allow-Methods"]
    assert headers["Access-Control-Allow-Origin"] == headers["Access-Control-Allow-Headers"] == "*"


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("accept", ["*/*", "application/rdf+xml", "application/ld+json"])
def test_without_a_query_the_endpoint_describes_itself(web, accept):
    sd = Namespace("http://www.w3.org/ns/sparql-service-description#")
    response = web.get("/sparql", headers={"Accept": accept})
    graph = Graph().parse(data=response.data, format=response.mimetype)
    assert list(graph.objects(None, sd.endpoint)) == [URIRef("http://localhost/sparql")]
    assert list(graph.objects(None, sd.supportedLanguage)) == [sd.SPARQL11Query]
    assert URIRef("https://w3id.org/urnmeta/format/marc") in graph.objects(None, sd.name)


def test_asking_for_results_without_a_query_is_a_bad_request(web):
    assert web.get("/sparql", headers={"Accept": JSON}).status_code == 400


def test_a_graph_that_the_format_cannot_express_is_a_bad_request(web):
    response = web.get(path_of("CONSTRUCT { um:a rdf:about 1 } {}", format="rdfxml"))
    assert response.status_code == 400
    assert "RDF/XML" in response.json["detail"]


@pytest.mark.parametrize(
    "accept",
    [
        "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2",
        "text/html, image/gif, image/jpeg, */*; q=0.2",
    ],
)
def test_javas_default_accept_gets_data(web, accept):
    assert web.get(path_of(SELECT), headers={"Accept": accept}).mimetype == JSON
    assert web.get(path_of(CONSTRUCT), headers={"Accept": accept}).mimetype == "text/turtle"
    assert web.get(path_of(SELECT, format="xml"), headers={"Accept": accept}).mimetype == XML


@pytest.mark.parametrize("name", ["urn:x-rdflib:default", "urn:x-arq:UnionGraph"])
def test_a_librarys_name_for_the_default_graph_means_ours(web, name):
    def count(text, **more):
        answer = web.get(path_of(text, **{"default-graph-uri": name}, **more)).json
        return len(answer["results"]["bindings"])

    marc = "https://w3id.org/urnmeta/format/marc"
    assert count("SELECT * { ?e skos:notation ?n }") == 2
    assert count("SELECT * { GRAPH ?g { ?e skos:notation ?n } }") == 2
    assert count(f"SELECT * FROM <{marc}> {{ ?e skos:notation ?n }}") == 1
    both = "SELECT * { ?e skos:notation ?n GRAPH ?g { ?field skos:notation ?m } }"
    assert count(both, **{"named-graph-uri": marc}) == 2
    assert count(both, **{"named-graph-uri": name}) == 4


@pytest.mark.parametrize(
    "text",
    [
        r'SELECT ?x { BIND("a\u0001b" AS ?x) }',
        r'SELECT ?x { BIND("\uFFFE" AS ?x) }',
        "SELECT * { "
        + values("a")
        + values("b")
        + r' BIND(IF(?a + ?b < 198, "", "\u001B") AS ?x) }',
        r'CONSTRUCT { <urn:a> <urn:b> "\u0000" } {}',
        "CONSTRUCT { <urn:a> <urn:b/1> 1 } {}",
        "CONSTRUCT { <urn:a> a <urn:b/> } {}",
        "CONSTRUCT { <urn:a> rdf:about 1 } {}",
        "CONSTRUCT { <urn:a> <http://www.w3.org/2000/xmlns/a> 1 } {}",
    ],
    ids=range(8),
)
def test_what_xml_cannot_hold_is_refused_or_comes_in_the_next_best_format(web, text):
    refused = web.get(path_of(text), headers={"Accept": "application/xml"})
    assert refused.status_code == 400
    assert "cannot be written as XML" in refused.json["detail"]
    other = web.get(path_of(text), headers={"Accept": "application/xml, */*;q=0.1"})
    assert other.mimetype in (JSON, "text/turtle")


def test_xml_keeps_carriage_returns_and_names_blank_nodes_as_it_must(web):
    pattern = r'{ BIND("a\r\nb" AS ?x) BIND(BNODE("1") AS ?node) }'
    table = web.get(path_of(f"SELECT ?x {pattern}", format="xml")).data
    assert [str(row.x) for row in Result.parse(io.BytesIO(table), format="xml")] == ["a\r\nb"]
    graph = web.get(path_of(f"CONSTRUCT {{ ?node <urn:b> ?x }} {pattern}", format="rdfxml")).data
    assert list(map(str, Graph().parse(data=graph, format="xml").objects())) == ["a\r\nb"]


def test_csv_is_the_w3cs_and_only_the_spreadsheets_guards_text(web):
    text = (
        'SELECT ?x ?y { VALUES (?x ?y) { ("=1+1"@en -1) ("008" "=2"^^xsd:integer) ("å" UNDEF) } }'
    )
    plain = "x,y\r\n=1+1,-1\r\n008,=2\r\nå,\r\n"
    assert web.get(path_of(text), headers={"Accept": "text/csv"}).text == plain
    assert web.get(path_of(text, format="csv"), headers=BROWSER).text == plain
    sheet = web.get(path_of(text, format="spreadsheet"), headers=BROWSER)
    assert sheet.text == "\ufeffx,y\r\n'=1+1,-1\r\n'008,'=2\r\nå,\r\n"
    assert sheet.headers["Content-Disposition"].endswith("result.csv")
