import pytest

from urnmeta.errors import InvalidQuery
from urnmeta.services.sparql.query import Query


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("SELEC * {}", 1, 1, "from 'SELEC * {}'"),
        ("SELECT * {\r\n ?ä ?p ?o\r\n FILTER(?o = = 1)\r\n}", 3, 14, "from '= 1)'"),
        ("SELECT * {\r ?s ?p ?o }\rLIMIT x", 3, 7, "from 'x'"),
        ("ASK {\n", 1, 6, "ends too early"),
        ("SELECT * { ?s ex:title ?o }", 1, 15, "the prefix ex: is not declared"),
        ("ASK { ?service ?p }", 1, 19, "from '}'"),
        ("SELECT ?x {} GROUP BY ?y", 1, 25, "variable that is unbound"),
    ],
)
def test_a_syntax_error_says_where_and_what(ask, text, line, column, words):
    with pytest.raises(InvalidQuery) as caught:
        ask(text)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" \n", "empty"),
        ("ASK { FILTER(<urn:x:service>(1)) }", "<urn:x:service> is not supported"),
        ("ASK { FILTER('\udcff') }", "not valid Unicode"),
    ],
)
def test_other_faults_are_named(ask, text, words):
    with pytest.raises(InvalidQuery, match=words):
        ask(text)


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("# SELECT\nPREFIX ask: <urn:x#> construct where {}", "CONSTRUCT"),
        ("BASE<urn:x>PREFIX:<a>VERSION'1.2'DESCRIBE:b", "DESCRIBE"),
        ("#" * 60_000, ""),
    ],
    ids=["after comment and prefix", "without spaces", "none"],
)
def test_the_form_is_read_past_the_prologue(text, form):
    assert Query(text).form == form
