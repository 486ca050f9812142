import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdflib import DCTERMS, Literal, URIRef

from urnmeta.errors import InvalidInput, LimitExceeded
from urnmeta.parsing.rdf import RELATIVE_BASE, parse_rdf, read_quads, sniff_rdf

DATE = URIRef("http://www.w3.org/2001/XMLSchema#date")
TITLE = (URIRef("http://example.org/book"), DCTERMS.title, Literal("Yö & päivä", lang="fi"))
OPEN = f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:d="{DCTERMS}">'


def xml(body, doctype=""):
    about = '<rdf:Description rdf:about="http://example.org/book">'
    return f"{doctype}{OPEN}\n{about}\n{body}\n</rdf:Description></rdf:RDF>"


SAMPLES = {
    "turtle": f'# A book\nPREFIX d: <{DCTERMS}>\n<{TITLE[0]}> d:title "Yö & päivä"@fi .',
    "xml": '<?xml version="1.0" encoding="UTF-8"?>'
    + xml('<d:title xml:lang="fi">Yö &amp; päivä</d:title>'),
    "json-ld": json.dumps(
        {"@id": TITLE[0], DCTERMS.title: {"@value": "Yö & päivä", "@language": "fi"}}
    ),
}


@pytest.fixture
def listener():
    """A web server of our own, and the paths that it was asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/context", asked
        server.shutdown()


@pytest.mark.parametrize("syntax", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_each_syntax_reads_alike_in_each_unicode_encoding(syntax, encoding):
    content = SAMPLES[syntax].encode(encoding)
    assert sniff_rdf(content) == syntax
    assert set(parse_rdf(content)) == {TITLE}


def test_xml_is_read_in_the_encoding_that_it_declares():
    content = SAMPLES["xml"].replace("UTF-8", "ISO-8859-1").encode("latin-1")
    assert set(parse_rdf(content)) == {TITLE}


def test_turtle_saved_in_a_windows_code_page_reads_like_utf_8():
    assert set(parse_rdf(SAMPLES["turtle"].encode("windows-1252"))) == {TITLE}


def test_n_triples_are_turtle_and_keep_their_order():
    content = "".join(f'<urn:x:a> <urn:x:p> "{n}" .\n' for n in (3, 1, 2)).encode()
    assert [quad.object.value for quad in read_quads(content)] == ["3", "1", "2"]


@pytest.mark.parametrize("content", [b"", b"id,label", b'<mods version="3"/>', b'{"leader": ""}'])
def test_other_files_are_not_taken_for_rdf(content):
    assert sniff_rdf(content) is None
    with pytest.raises(InvalidInput, match="not RDF"):
        parse_rdf(content)


@pytest.mark.parametrize(
    ("content", "place"),
    [
        (b"@prefix a: <urn:a:> .\n\na:b c:d a:e .", "Turtle at line 3, column 5"),
        (b'@prefix a: <urn:a:> .\na:b a:c "\x81" .', "Line 2 is not UTF-8"),
        (xml("<d:title></d:date>").encode(), "line 3"),
        (xml('<d:title>A</d:title>\n<d:date rdf:ID="1"/>\n<d:type/>').encode(), "near line 4"),
        (b'{"@id": "urn:a:b",\n oops}', "JSON at line 2, column 2"),
        (b'{"@id": 5}', 'JSON-LD: .*"@id"'),
    ],
)
def test_bad_syntax_is_reported_with_its_place(content, place):
    with pytest.raises(InvalidInput, match=place):
        parse_rdf(content)


def test_internal_entities_are_expanded():
    content = xml("<d:title>&who;</d:title>", "<!DOCTYPE rdf:RDF [<!ENTITY who 'Kivi'>]>")
    assert list(parse_rdf(content.encode()).objects()) == [Literal("Kivi")]


def test_entities_that_multiply_are_refused():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    content = xml("<d:title>&e9;</d:title>", f'<!DOCTYPE r [<!ENTITY e0 "ha">{entities}]>')
    with pytest.raises(LimitExceeded) as caught:
        parse_rdf(content.encode())
    assert caught.value.setting == "max_xml_depth"


def test_external_entities_are_not_opened(tmp_path, listener):
    (tmp_path / "note.txt").write_text("private")
    for address in ((tmp_path / "note.txt").as_uri(), listener[0]):
        content = xml("<d:title>&e;</d:title>", f'<!DOCTYPE r [<!ENTITY e SYSTEM "{address}">]>')
        with pytest.raises(InvalidInput, match="Entity 'e' not defined"):
            parse_rdf(content.encode())
    assert listener[1] == []


def test_an_external_dtd_is_not_opened(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY e "private">')
    doctype = f'<!DOCTYPE r SYSTEM "{(tmp_path / "a.dtd").as_uri()}">'
    assert len(parse_rdf(xml("<d:title>A</d:title>", doctype).encode())) == 1
    with pytest.raises(InvalidInput):
        parse_rdf(xml("<d:title>&e;</d:title>", doctype).encode())


def test_remote_contexts_are_refused_by_name(tmp_path, listener):
    (tmp_path / "c.json").write_text('{"@context": {}}')
    for url in (listener[0], (tmp_path / "c.json").as_uri()):
        for context in (url, {"@import": url}, {"t": {"@id": "urn:a:t", "@context": url}}):
            with pytest.raises(InvalidInput, match=f"remote JSON-LD context {url}"):
                parse_rdf(json.dumps({"@context": context, "t": {}}).encode())
    assert listener[1] == []


def test_a_local_context_stands_in_for_a_remote_one(listener):
    url, asked = listener
    content = json.dumps({"@context": url, "@id": TITLE[0], "title": "Yö & päivä"}).encode()
    contexts = {url: {"@context": {"@vocab": str(DCTERMS), "@language": "fi"}}}
    assert set(parse_rdf(content, contexts=contexts)) == {TITLE}
    assert asked == []


NESTED = {
    "turtle": lambda n: "<urn:a:s> <urn:a:p> " + "[ <urn:a:p> " * n + "1" + "]" * n + ".",
    "xml": lambda n: xml('<d:a rdf:parseType="Resource">' * (n - 2) + "</d:a>" * (n - 2)),
    "json-ld": lambda n: '{"@type": "urn:a:T", "urn:a:p": ' * n + "1" + "}" * n,
}


@pytest.mark.parametrize("syntax", NESTED)
def test_nesting_is_read_up_to_the_limit_and_no_further(syntax):
    assert len(parse_rdf(NESTED[syntax](256).encode())) >= 254
    for depth, limit in [(257, 256), (50_000, 256), (11, 10)]:
        with pytest.raises(LimitExceeded, match=f"more than {limit} levels"):
            parse_rdf(NESTED[syntax](depth).encode(), max_depth=limit)


def test_brackets_in_text_are_not_nesting():
    content = b"<urn:a:s> <urn:a:(((> '[[[', \"(((\", '''\n[[[''' . # [[["
    assert len(parse_rdf(content, max_depth=1)) == 3


def test_relative_iris_show_no_local_path():
    [subject] = parse_rdf(b"<#a> <urn:a:p> 1 .", syntax="turtle").subjects()
    assert str(subject) == f"{RELATIVE_BASE}#a"


def test_ill_typed_literals_are_kept_without_complaint(caplog):
    graph = parse_rdf(f'<urn:a:s> <urn:a:p> "spring"^^<{DATE}> .'.encode())
    assert [(str(value), value.datatype) for value in graph.objects()] == [("spring", DATE)]
    assert caplog.records == []


@given(st.sampled_from(sorted(SAMPLES)), st.integers(0, 200), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused_clearly(syntax, place, damage):
    content = SAMPLES[syntax].encode()
    try:
        graph = parse_rdf(content[:place] + damage + content[place + 2 :], syntax=syntax)
    except InvalidInput as error:
        assert re.search("valid|well-formed|not UTF-8", str(error))
    else:
        assert len(graph) <= 3
