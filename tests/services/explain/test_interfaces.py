"""The command and POST /api/explain."""

import http.client
import io
import json
from contextlib import closing

import pytest

from tests.support.records import TABLE, book, field
from tests.support.servers import fetch
from urnmeta.settings import Settings
from urnmeta.web.app import create_app

RECORD = book(field("952", "  ", "aShelf 2")).as_marc()
TITLE = {
    "urn": "urn:meta:marc-bd245",
    "label": "Nimeke- ja vastuullisuusmerkintö",
    "language": "fi",
    "documentation": "https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm#245",
    "count": 2,
}


def title(answer):
    element = next(each for each in answer["elements"] if each["urn"] == TITLE["urn"])
    return {name: element[name] for name in TITLE}


def test_the_command_prints_a_tree_and_counts(run, tmp_path):
    (tmp_path / "a.mrc").write_bytes(RECORD + b"rubbish\x1d" + RECORD)
    result = run("explain", tmp_path / "a.mrc", "--lang", "fi")
    assert result.exit_code == 0
    assert f"245  {TITLE['label']}\n│  {TITLE['urn']}  {TITLE['documentation']}\n" in result.stdout
    assert "952  [local]\n└─ $a  [local]: Shelf 2\n" in result.stdout
    assert f"      2  245  {TITLE['label']}  {TITLE['urn']}\n" in result.stdout
    assert "Record 2: " in result.stdout


def test_the_command_and_the_api_give_the_same_json(run, client):
    printed = json.loads(run("explain", "-", "--json", "--lang", "fi", input=RECORD * 2).stdout)
    assert title(printed) == TITLE
    assert printed["unknown"][0] == {"name": "952", "count": 2, "status": "local"}
    assert client.post("/api/explain?lang=fi", data=RECORD * 2).json == printed


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_control_characters_do_not_reach_the_terminal(run, options):
    text = "scientificName,\x1b]0;x\x07\nLarus\x1b[2J\x9b\x7f\u202e,a\n"
    printed = run("explain", "-", *options, input=text).stdout
    assert "Larus\\" in printed
    assert not set(printed) & set("\x1b\x07\x9b\x7f\u202e")


def test_the_command_names_successors(run):
    printed = run("explain", "-", input="scientificName,individualID\na,b").stdout
    assert "[withdrawn, replaced by urn:meta:dw-organismID (Organism ID)]: b" in printed


def test_exit_codes_tell_a_bad_file_from_wrong_usage(run):
    assert run("explain", "-", input="Dear all").exit_code == 1
    assert run("explain", "-", "--format", "mods", input=RECORD).exit_code == 2


def test_a_file_that_is_not_there_is_not_found(run, tmp_path):
    result = run("explain", tmp_path / "missing.mrc")
    assert (result.exit_code, "No such file" in result.stderr) == (1, True)


@pytest.mark.parametrize("type", ["application/x-www-form-urlencoded", "application/json", None])
def test_the_body_is_the_file_whatever_its_type(client, type):
    answer = client.post("/api/explain?lang=fi", data=RECORD * 2, content_type=type)
    assert title(answer.json) == TITLE
    assert answer.headers["Cache-Control"] == "no-store"


def test_a_multipart_form_may_carry_the_file(client):
    form = {"note": "x", "file": (io.BytesIO(RECORD * 2), "a.mrc")}
    assert title(client.post("/api/explain?lang=fi", data=form).json) == TITLE


def test_the_language_falls_back_on_the_header(client):
    headers = {"Accept-Language": "tlh, fi-FI;q=0.8"}
    assert title(client.post("/api/explain", data=RECORD * 2, headers=headers).json) == TITLE
    asked = client.post("/api/explain?lang=en", data=RECORD, headers=headers)
    assert title(asked.json)["language"] == "en"


def test_a_communitys_label_comes_with_its_source(client):
    def sources(language):
        answer = client.post(f"/api/explain?lang={language}", data="245 10 $a Kalevala").json
        return answer["elements"][0]["label_source"], answer["first_record"][0].get("label_source")

    assert (sources("de"), sources("fi")) == (("koha", "koha"), (None, None))


def test_format_picks_a_sibling(client):
    assert client.post("/api/explain?format=ukmarc", data=RECORD).json["formats"] == ["ukmarc"]


@pytest.mark.parametrize(
    ("query", "body", "type", "cause"),
    [
        ("", b"", None, "empty"),
        ("", b"Dear all", None, "not metadata"),
        ("?format=mods", RECORD, None, "format must be"),
        ("?lang=f!", RECORD, None, "language tag"),
        ("", RECORD, "multipart/form-data; boundary=x", "form"),
    ],
)
def test_a_bad_request_names_its_cause(client, query, body, type, cause):
    answer = client.post(f"/api/explain{query}", data=body, content_type=type)
    assert (answer.status_code, answer.mimetype) == (400, "application/problem+json")
    assert cause in answer.json["detail"]


def test_an_upload_may_be_as_large_as_the_limit_and_no_larger():
    client = create_app(Settings(max_upload_bytes=len(RECORD))).test_client()
    for extra, status in ((b"", 200), (b"\n", 413)):
        assert client.post("/api/explain", data=RECORD + extra).status_code == status
        form = {"file": (io.BytesIO(RECORD + extra), "a.mrc")}
        assert client.post("/api/explain", data=form).status_code == status


def test_a_chunked_body_is_read(server):
    chunks = iter([TABLE[:20].encode(), TABLE[20:].encode()])
    assert fetch(server.port, "/api/explain", method="POST", body=chunks).json()["records"] == 2


@pytest.mark.parametrize("chunked", [False, True])
def test_too_large_a_body_is_refused_before_it_has_all_come(server, chunked):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        connection.putrequest("POST", "/api/explain")
        if chunked:
            connection.putheader("Transfer-Encoding", "chunked")
            connection.endheaders(b"%x\r\n" % 2**30 + b"a" * (20 * 2**20 + 2**17))
        else:
            connection.putheader("Content-Length", 2**30)
            connection.endheaders()
        answer = connection.getresponse()
        assert (answer.status, json.load(answer)["limit"]) == (413, "max_upload_bytes")
