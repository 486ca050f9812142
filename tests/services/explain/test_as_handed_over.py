"""Files in old code pages, and pieces copied out of larger ones."""

import io
import json

import pytest

from tests.support.records import book, counts, explained, iso2709, marcxml, node
from urnmeta.errors import InvalidInput

TABLE = "scientificName,locality\nLarus,東京\n".encode("shift_jis")


def test_the_command_and_the_api_take_an_encoding(run, client):
    printed = json.loads(run("explain", "-", "--json", "--encoding", "sjis", input=TABLE).stdout)
    assert (printed["first_record"][1]["value"], printed["warnings"]) == ("東京", [])
    assert client.post("/api/explain?encoding=sjis", data=TABLE).json["warnings"] == []


def test_the_page_takes_an_encoding(client):
    form = {"file": (io.BytesIO(TABLE), "a.csv"), "encoding": "shift_jis"}
    assert "東京" in client.post("/explain", data=form).text


@pytest.mark.parametrize(
    "content",
    [
        "245 10 $a Война".encode("cp1251"),
        "245 10 $a Война".encode("utf-16"),
        iso2709([("245", "10\x1faВойна".encode("cp1251"))]),
    ],
)
def test_a_named_encoding_applies_to_all_but_marked_unicode(snapshot, content):
    assert node(explained(snapshot, content, encoding="cp1251"), "marc-bd245-a").value == "Война"


@pytest.mark.parametrize("name", ["klingon", "zlib", "idna", "punycode", "unicode_escape", "\0"])
def test_what_is_not_a_code_page_is_refused(snapshot, name):
    with pytest.raises(InvalidInput, match="not a code page"):
        explained(snapshot, TABLE, encoding=name)


@pytest.mark.parametrize(
    "text",
    [
        "This XML file does not appear to have any style information.\n" + marcxml([book()]),
        '<datafield tag="245" ind1="1" ind2="0"><subfield code="a">A</subfield></datafield>',
    ],
)
def test_marcxml_may_be_copied_from_a_browser_or_a_record(snapshot, text):
    assert "marc-bd245-a" in counts(explained(snapshot, text))


def test_a_declared_marc_that_is_not_registered_is_warned_of(snapshot):
    text = marcxml([book()]).replace("<record", '<record format="NORMARC"')
    assert "declares NORMARC" in explained(snapshot, text).warnings[0]


@pytest.mark.parametrize("name", ["Source.Title", "Identifier.URI", "Contributor.Publisher"])
def test_a_qualifier_that_is_no_refinement_leaves_the_element(snapshot, client, name):
    urn = f"dc:elements1.1-{name.partition('.')[0].lower()}"
    assert counts(explained(snapshot, f'<meta name="DC.{name}" content="A">')) == {urn: 1}
    assert client.get(f"/api/lookup?id=DC.{name}").json["results"][0]["urn"] == f"urn:meta:{urn}"
