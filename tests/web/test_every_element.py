"""The shipped registry, whole."""

import pyoxigraph as ox
import pytest

from tests.support.examples import EXAMPLES
from urnmeta.core.media import RDF_MEDIA
from urnmeta.settings import Settings
from urnmeta.web.answers import Answerer

BASE = "http://localhost/"
AT_LEAST = {
    **{"marc": 7000, "dc": 129, "rda": 4506, "bf": 540, "dw": 430, "isbd": 353, "premis": 270},
    **{"ddi": 1630, "ead": 309, "mods": 109, "lido": 164, "mix": 231, "marcxml": 6, "textmd": 20},
    **{"audiomd": 69, "videomd": 104, "unimarc": 2150, "danmarc2": 3100, "imarc": 3400},
    **{"finmarc": 950, "ukmarc": 520},
}


def accepting(media_type):
    return {b"accept": media_type.encode()}


@pytest.mark.parametrize("code", AT_LEAST)
def test_every_element_resolves_in_every_representation(snapshot, code):
    answerer = Answerer(snapshot, Settings())
    for urn in snapshot.urns(code):
        redirect = answerer.answer(BASE, urn, "", accepting("text/html"))
        location = dict(redirect.headers)[b"Location"].decode()
        listed = answerer.answer(BASE, urn, "", accepting("text/uri-list")).body.decode().split()
        assert redirect.status == 303
        assert location in (*listed, f"{BASE}about/{urn}")
        first, *others = (
            set(ox.parse(body, ox.RdfFormat.from_media_type(media.type)))
            for media in RDF_MEDIA
            for body in [answerer.answer(BASE, urn, "", accepting(media.type)).body]
        )
        assert any(quad.subject.value == urn for quad in first)
        assert all(other == first for other in others), urn


def test_the_example_urns_resolve(client):
    statuses = {name: client.get(f"/urn:meta:{name}").status_code for name in EXAMPLES.split()}
    assert statuses == dict.fromkeys(statuses, 303)


def test_each_format_has_its_elements_by_sparql(client):
    query = "SELECT ?f (COUNT(?e) AS ?n) { ?e a um:Element ; um:format/um:prefix ?f } GROUP BY ?f"
    rows = client.get("/sparql", query_string={"query": query}).json["results"]["bindings"]
    counts = {row["f"]["value"]: int(row["n"]["value"]) for row in rows}
    assert counts.keys() == AT_LEAST.keys()
    assert {code: count for code, count in counts.items() if count < AT_LEAST[code]} == {}


def test_no_two_elements_share_an_identifier(client):
    query = "SELECT ?id { ?e owl:sameAs ?id } GROUP BY ?id HAVING (COUNT(?e) > 1)"
    assert client.get("/sparql", query_string={"query": query}).json["results"]["bindings"] == []
