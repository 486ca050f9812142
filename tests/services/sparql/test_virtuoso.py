"""A real server that hands its queries to a real Virtuoso, loaded from our dump."""

import shutil

import pytest
from rdflib import Graph

from tests.support.servers import Server
from tests.support.sparql import path_of
from tests.support.virtuoso import running_virtuoso

pytestmark = pytest.mark.skipif(not shutil.which("virtuoso-t"), reason="needs virtuoso-t")
LABELS = "WHERE { <urn:meta:marc-bd245> rdfs:label ?label }"


@pytest.fixture(scope="module")
def front(small_environment, tmp_path_factory):
    with Server(env=small_environment) as local:
        dump = local.get("/dump/all.nq.gz").body
    with (
        running_virtuoso(tmp_path_factory.mktemp("virtuoso"), dump, max_rows=50) as url,
        Server("--sparql-endpoint", url, env=small_environment) as server,
    ):
        yield server


def test_select_comes_in_the_clients_format(front):
    reply = front.get(path_of(f"SELECT ?label {LABELS} ORDER BY STR(?label)", format="csv"))
    assert reply.text == "label\r\nNimeke- ja vastuullisuusmerkintö\r\nTitle Statement\r\n"


def test_construct_gives_the_local_stores_graph(front, ask):
    query = f"CONSTRUCT {LABELS}"
    remote = Graph().parse(data=front.get(path_of(query)).text, format="turtle")
    assert len(remote) == 2
    assert set(remote) == set(Graph().parse(data=ask(query).turtle, format="turtle"))


@pytest.mark.parametrize(("code", "answer"), [("marc", True), ("mods", False)])
def test_ask_respects_the_dataset(front, code, answer):
    dataset = {"default-graph-uri": f"https://w3id.org/urnmeta/format/{code}"}
    assert front.get(path_of(f"ASK {LABELS}", **dataset)).json()["boolean"] is answer


def test_a_triple_in_two_graphs_matches_twice_as_the_docs_warn(front):
    reply = front.get(path_of("SELECT * { <https://example.org/both> dcterms:language ?language }"))
    assert len(reply.json()["results"]["bindings"]) == 2


def test_a_table_that_virtuoso_cut_short_is_an_error(front):
    reply = front.get(path_of("SELECT * { ?s ?p ?o }"))
    assert reply.status == 422
    assert "50 rows" in reply.json()["detail"]
