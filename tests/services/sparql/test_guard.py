"""Updates and SERVICE are refused. Every address here is a mock that would note a visit."""

import subprocess
import sys
from contextlib import suppress

import pyoxigraph as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st

from urnmeta.errors import InvalidQuery
from urnmeta.registry.graph.terms import BASE
from urnmeta.services.sparql.guard import check_for_other_store, refuse_service
from urnmeta.services.sparql.store import STORE

SPELLINGS = [
    "ASK { SERVICE <URL> {} }",
    "ask{sErViCe<URL>{}}",
    "ASK { SERVICE SILENT <URL> {} }",
    "ASK{SERVICESILENT<URL>{}}",
    "ASK{?s?p?o.SERVICE<URL>{}}",
    "ASK{OPTIONAL{?s?p 1SERVICE<URL>{}}}",
    "ASK{?s?p trueSERVICE<URL>{}}",
    "ASK{?s?p'a'SERVICE<URL>{}}",
    "PREFIX : <URL> ASK{SERVICE:{}}",
    "PREFIX : <URL> PREFIX SERVICE: <urn:x:> ASK{SERVICE:{}}",
    "PREFIX : <URL> ASK{FILTER(1<2)SERVICE:{}FILTER(2>1)}",
    "PREFIX : <URL> ASK{FILTER(1<2)SERVICE:#>\n{}}",
    "ASK { # comment\rSERVICE <URL> {} }",
    "ASK { SERVICE # comment\n <URL> {} }",
    "ASK { BIND('''a'#''' AS ?x) SERVICE <URL> {} }",
    'ASK { BIND("\\\\" AS ?x) SERVICE <URL> {} } # "',
    "ASK { BIND(<urn:x:#> AS ?x) SERVICE <URL> {} }",
    "ASK { BIND(dcterms:a\\# AS ?x) SERVICE <URL> {} }",
    "ASK { VALUES ?service { <URL> } SERVICE ?service {} }",
    "SELECT (EXISTS { SERVICE <URL> {} } AS ?x) {}",
    "CONSTRUCT { ?s ?p ?o } { { SELECT * { SERVICE <URL> { ?s ?p ?o } } } }",
]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_service_is_refused_however_it_is_spelled(ask, mock, spelling):
    with pytest.raises(InvalidQuery, match="SERVICE is refused"):
        ask(spelling.replace("URL", mock.url))
    assert mock.requests == []


@pytest.mark.parametrize("word", [r"\u0053ERVICE", r"SERVIC\U00000045", "ſERVICE", "SERV\0ICE"])
def test_an_escaped_or_lookalike_keyword_is_no_query(ask, mock, word):
    with pytest.raises(InvalidQuery, match="Syntax error"):
        ask(f"ASK {{ {word} <{mock.url}> {{}} }}")
    assert mock.requests == []


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("SELECT ('SERVICE <a> {}' AS ?x) {}", "SERVICE <a> {}"),
        ('SELECT ("""\n"service" """ AS ?x) {}', '\n"service" '),
        ("SELECT (<urn:x:Service> AS ?x) {}", "urn:x:Service"),
        ("SELECT (?service + $SERVICE AS ?x) { VALUES (?service ?SERVICE) { (1 2) } }", 3),
        ("PREFIX service: <urn:x:> SELECT (service:service AS ?x) {}", "urn:x:service"),
        ("SELECT (LANG('a'@en-service) AS ?x) {}", "en-service"),
        ("SELECT (1 AS ?x) { OPTIONAL { _:service um:service 1 } } # SERVICE <a> {}", 1),
        ("# DROP ALL\nPREFIX insert: <urn:x:> SELECT ('DELETE' AS ?x) {}", "DELETE"),
    ],
)
def test_the_words_are_fine_where_they_are_not_keywords(ask, text, value):
    assert ask(text).rows == [{"x": value}]


@pytest.mark.parametrize(
    "text",
    [
        "INSERT DATA { <urn:a> <urn:b> 1 }",
        "prefix select:<urn:x:>#\rdelete where{?s?p?o}",
        "BASE <urn:x:> WITH <g> DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }",
        "LOAD <URL>",
        "CLEARALL",
        "DROP ALL",
        "CREATE GRAPH <urn:g>",
        "COPY DEFAULT TO <urn:g>",
        "MOVE DEFAULT TO <urn:g>",
        "ADD DEFAULT TO <urn:g>",
    ],
)
def test_an_update_is_told_that_the_service_is_read_only(ask, mock, text):
    with pytest.raises(InvalidQuery, match="read-only"):
        ask(text.replace("URL", mock.url))
    assert mock.requests == []


@pytest.mark.parametrize("text", [r"\u0044ROP ALL", "ASK {} ; DROP ALL"])
def test_a_disguised_update_is_no_query(ask, text):
    with pytest.raises(InvalidQuery):
        ask(text)
    assert ask("ASK { ?s ?p ?o }").boolean


def test_from_loads_nothing(ask, mock):
    assert ask(f"ASK FROM <{mock.url}> {{ ?s ?p ?o }}").boolean is False
    assert ask(f"ASK FROM NAMED <{mock.url}> {{ GRAPH ?g {{ ?s ?p ?o }} }}").boolean is False
    assert ask("ASK { ?s ?p ?o }", (mock.url,)).boolean is False
    assert mock.requests == []


PIECES = ["", " ", ".", "#", "\r", "\n", "'", '"', "'''", "\\", "<", ">", "?", "_:", ":", "SILENT"]
PIECES += ["OPTIONAL{?s?p 1}", "FILTER(1<2)", "BIND('service' AS ?service)", "{}"]
NOISE = st.lists(st.sampled_from(PIECES), max_size=2).map("".join)


@given(before=NOISE, between=NOISE, after=NOISE)
def test_what_the_guard_lets_through_never_fetches(listening, before, between, after):
    listening.reset()
    text = f"PREFIX : <{listening.url}> ASK {{ {before}SERVICE{between}: {{}}{after}\n}}"
    with suppress(InvalidQuery):
        refuse_service(text)
        ox.Store().query(text, base_iri=BASE)
    assert listening.requests == []


@pytest.mark.parametrize(
    "text",
    [
        r'ASK { BIND("\u0022 AS ?x) SERVICE <URL> {} BIND(\u0022" AS ?y) }',
        r'ASK { BIND("\u0022 AS ?x) \u0053ERVICE <URL> {} BIND(\u0022" AS ?y) }',
        'ASK { #\r BIND("""\n SERVICE <URL> {} #""" AS ?x)\n }',
    ],
)
def test_service_that_only_another_parser_would_see_is_not_handed_on(mock, text):
    text = text.replace("URL", mock.url)
    refuse_service(text)
    with pytest.raises(InvalidQuery, match="SERVICE is refused"):
        check_for_other_store(text)


@pytest.mark.skipif(sys.platform != "linux", reason="needs seccomp")
@pytest.mark.parametrize(("setup", "visits"), [("ox.Store()", 1), ("LocalStore(folder)._store", 0)])
def test_an_engine_could_not_connect_even_without_the_guard(small, mock, setup, visits):
    script = (
        "import sys, pyoxigraph as ox; from urnmeta.services.sparql.local import LocalStore\n"
        f"folder = sys.argv[1]; {setup}.query('ASK {{ SERVICE SILENT <{mock.url}> {{}} }}')"
    )
    subprocess.run([sys.executable, "-c", script, small.part(STORE)], check=True)
    assert len(mock.requests) == visits
