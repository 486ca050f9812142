"""Handing queries to another store, played by a mock."""

from contextlib import closing

import pytest

from tests.support.servers import free_port
from tests.support.sparql import TOO_DEEP, MockEndpoint
from urnmeta.errors import InvalidQuery, LimitExceeded, Unavailable
from urnmeta.registry.graph.terms import BASE
from urnmeta.services.sparql.engine import Engine
from urnmeta.services.sparql.query import Query
from urnmeta.services.sparql.results import read_result
from urnmeta.settings import Settings

ONE_ROW = (
    b'{"head": {"vars": ["x"]}, "results": {"bindings": [{"x": {"type": "uri", "value": "a:b"}}]}}'
)
SELECT = "SELECT ?x { ?x a um:Field }"


@pytest.fixture(scope="module")
def remote(listening):
    with closing(Engine(Settings(sparql_endpoint=listening.url))) as engine:
        yield lambda *query: read_result(engine, None, Query(*query))


def test_the_store_gets_the_query_with_its_prefixes_and_dataset(remote, mock):
    mock.reply(ONE_ROW)
    assert remote(SELECT, ("urn:a", "urn:b"), ("urn:c",)).rows == [{"x": "a:b"}]
    assert mock.requests == [
        {
            "query": [f"BASE <{BASE}> PREFIX um: <https://w3id.org/urnmeta/vocab#> {SELECT}"],
            "default-graph-uri": ["urn:a", "urn:b"],
            "named-graph-uri": ["urn:c"],
        }
    ]


def test_a_base_of_the_querys_own_stays_first_and_alone(remote, mock):
    remote(f"# Mine\nbase <urn:a:> {SELECT}")
    assert mock.requests[0]["query"] == [
        f"# Mine\nbase <urn:a:> PREFIX um: <{BASE}vocab#>  {SELECT}"
    ]


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_the_query_follows_a_redirect(remote, mock, status):
    with MockEndpoint() as moved:
        moved.reply(ONE_ROW)
        mock.reply(b"", status=status, headers={"Location": moved.url})
        assert remote(SELECT, ("urn:a",)).rows == [{"x": "a:b"}]
    assert moved.requests == mock.requests


@pytest.mark.parametrize(("scheme", "words"), [("http", "status 307"), ("ftp", "http to ftp")])
def test_a_redirect_in_a_circle_or_off_the_web_is_an_error(remote, mock, scheme, words):
    mock.reply(b"", status=307, headers={"Location": mock.url.replace("http", scheme)})
    with pytest.raises(Unavailable, match=words):
        remote(SELECT)


def test_a_graph_is_read_in_whichever_syntax_the_store_chose(remote, mock):
    mock.reply(b"<a:s> <a:p> <a:o> .\n", "application/n-triples")
    assert remote("DESCRIBE <a:s>").turtle.endswith("<a:s> <a:p> <a:o> .\n")


@pytest.mark.parametrize(
    "text",
    [
        "ASK { SERVICE <URL> {} }",
        "LOAD <URL>",
        "DEFINE get:soft 'soft' ASK FROM <URL> {}",
        "ASK { FILTER (<bif:length>('a')) }",
        pytest.param(TOO_DEEP, id="too deep"),
    ],
)
def test_only_a_standard_query_without_service_is_handed_on(remote, mock, text):
    with pytest.raises(InvalidQuery):
        remote(text.replace("URL", mock.url))
    assert mock.requests == []


@pytest.mark.parametrize(
    ("reply", "error", "words"),
    [
        ({"body": b"Too odd\nmore", "status": 400}, InvalidQuery, "refused the query: Too odd$"),
        ({"body": b"Out of disk", "status": 500}, Unavailable, "failed: Out of disk"),
        ({"body": b"", "status": 404}, Unavailable, "status 404"),
        ({"body": b"", "status": 502}, Unavailable, "status 502"),
        ({"body": b"<p>", "media_type": "text/html"}, Unavailable, "text/html"),
        ({"body": ONE_ROW[:-9]}, Unavailable, "cannot be read"),
        ({"body": ONE_ROW, "headers": {"Content-Length": 999}}, Unavailable, "no whole answer"),
        ({"body": ONE_ROW, "headers": {"X-SPARQL-MaxRows": 1}}, LimitExceeded, "1 rows"),
        ({"body": ONE_ROW, "headers": {"X-SQL-State": "S1TAT"}}, LimitExceeded, "time limit"),
    ],
)
def test_a_failed_or_partial_answer_is_an_error(remote, mock, reply, error, words):
    mock.reply(**reply)
    with pytest.raises(error, match=words):
        remote(SELECT)


@pytest.mark.parametrize(
    ("setting", "limit", "body"),
    [("max_query_seconds", 0.3, None), ("max_result_bytes", 5, ONE_ROW)],
)
def test_the_limits_hold(ask_with, mock, setting, limit, body):
    mock.reply(body)
    with pytest.raises(LimitExceeded, match=setting):
        ask_with(sparql_endpoint=mock.url, **{setting: limit})(SELECT)


def test_a_store_that_is_down_is_unavailable_and_its_address_stays_private(ask_with):
    with pytest.raises(Unavailable, match="refused") as caught:
        ask_with(sparql_endpoint=f"http://127.0.0.1:{free_port()}/sparql")(SELECT)
    assert "127.0.0.1" not in str(caught.value)
