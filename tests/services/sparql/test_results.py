import pytest
from rdflib import Graph

from tests.support.sparql import values
from urnmeta.errors import InvalidQuery
from urnmeta.services.sparql.query import Query
from urnmeta.services.sparql.results import Term, read_result, run_query


def test_rows_hold_plain_values(small):
    result = run_query(
        small,
        "SELECT ?none (1 AS ?int) (1.5 AS ?real) (true AS ?yes) ('a\\t\\nb'@fi AS ?text)"
        " (um:x AS ?iri) ('x'^^xsd:integer AS ?bad) {}",
    )
    assert result.variables == ("none", "int", "real", "yes", "text", "iri", "bad")
    assert [repr(value) for value in result.rows[0].values()] == [
        *("None", "1", "1.5", "True", "'a\\t\\nb'", "'https://w3id.org/urnmeta/vocab#x'", "'x'")
    ]
    assert result.terms[0]["text"] == Term("literal", "a\t\nb", "fi")
    assert (result.boolean, result.turtle) == (None, None)


def test_ask_gives_a_boolean(ask):
    assert ask("ASK { FILTER (false) }").boolean is False


def test_a_description_includes_the_language_of_each_page(ask):
    result = ask("DESCRIBE <urn:meta:marc-bd245> <urn:meta:mods-title>")
    graph = Graph().parse(data=result.turtle, format="turtle")
    assert graph.query("ASK { <https://example.org/both> dcterms:language 'fi' }").askAnswer
    assert result.total == len(graph)


def test_a_preview_still_counts_everything(ask_with, small):
    engine = ask_with().engine
    table = read_result(engine, small, Query(f"SELECT * {{ {values('n')} }}"), 2)
    assert (table.rows, table.total) == ([{"n": 0}, {"n": 1}], 100)
    graph = read_result(
        engine, small, Query(f"CONSTRUCT {{ um:a um:b ?n }} {{ {values('n')} }}"), 2
    )
    assert (len(Graph().parse(data=graph.turtle, format="turtle")), graph.total) == (2, 100)


def test_a_preview_of_huge_rows_keeps_fewer(ask_with, small):
    query = Query(f"SELECT ('{'x' * 50_000}' AS ?text) {{ {values('n')} }}")
    result = read_result(ask_with().engine, small, query, 1000)
    assert 0 < len(result.rows) < result.total == 100


def test_a_value_too_deep_to_read_back_is_the_querys_fault(ask):
    with pytest.raises(InvalidQuery, match="nested too deeply"):
        ask("SELECT * { VALUES ?x { " + "<<(um:a a " * 500 + "1" + ")>>" * 500 + " } }")


def test_a_predeclared_prefix_can_be_redeclared(ask):
    assert ask("PREFIX um: <urn:x:> SELECT (um:a AS ?x) {}").rows == [{"x": "urn:x:a"}]
