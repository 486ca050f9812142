import json

import pytest

FINNISH = """SELECT ?n ?label {
  ?e skos:notation ?n OPTIONAL { ?e rdfs:label ?label FILTER (CONTAINS(?label, 'ö')) }
} ORDER BY ?n"""
TABLE = """\
n      label
-----  --------------------------------
245    Nimeke- ja vastuullisuusmerkintö
title
"""


@pytest.fixture
def query(run, small_environment):
    return lambda *arguments, **options: run("query", *arguments, env=small_environment, **options)


def test_the_default_is_a_table(query):
    assert query(FINNISH).stdout == TABLE


def test_the_query_can_come_from_standard_input(query):
    assert query("-", input=FINNISH).stdout == TABLE


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_as_people_save_it(query, tmp_path, encoding):
    (tmp_path / "q.rq").write_text(f"# Kenttien nimet ääkkösineen\r\n{FINNISH}", encoding)
    assert query("--file", tmp_path / "q.rq").stdout == TABLE


def test_other_formats_are_printed_as_the_endpoint_sends_them(query):
    assert query(FINNISH, "--as", "CSV").stdout.splitlines()[0::2] == ["n,label", "title,"]
    printed = query("ASK {}", "--as", "json").stdout
    assert json.loads(printed)["boolean"] is True
    assert printed.endswith("}\n")


def test_ask_prints_a_word_and_construct_prints_turtle(query):
    assert query("ASK { FILTER (false) }").stdout == "false\n"
    assert query("CONSTRUCT { um:a um:b 1 } {}").stdout.endswith("um:a um:b 1 .\n")


def test_control_characters_cannot_reach_the_terminal(query):
    assert query(r"SELECT ('a\n\u001B[2J' AS ?x) {}").stdout.splitlines()[2] == r"a\n\x1b[2J"


def test_another_endpoint_can_be_asked(query, mock):
    mock.reply(b'{"head": {}, "boolean": false}')
    assert query("ASK {}", "--endpoint", mock.url).stdout == "false\n"


@pytest.mark.parametrize(
    ("arguments", "stdin", "code", "words"),
    [
        (["ASK {"], None, 1, "line 1, column 6"),
        (["DROP ALL"], None, 1, "read-only"),
        pytest.param(["-"], "#" * 2**20, 1, "max_query_bytes", id="too long"),
        ([], None, 2, "Give one query"),
        (["ASK {}", "--file", "-"], None, 2, "Give one query"),
        (["--file", "missing.rq"], None, 2, "missing.rq"),
        (["ASK {}", "--as", "turtle"], None, 2, "json, xml, csv, tsv"),
        (["DESCRIBE um:a", "--as", "table"], None, 2, "turtle, jsonld"),
        (["ASK {}", "--endpoint", "sparql"], None, 2, "--endpoint"),
    ],
)
def test_a_mistake_is_named(query, arguments, stdin, code, words):
    result = query(*arguments, input=stdin)
    assert (result.exit_code, result.stdout) == (code, "")
    assert words in result.stderr
