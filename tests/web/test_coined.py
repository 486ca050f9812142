"""Every IRI that the registry coins answers at the same path on the service."""

import gzip
import re
from collections import defaultdict
from urllib.parse import urldefrag

import pyoxigraph as ox
import pytest

from urnmeta.registry.graph.terms import BASE

HERE = "http://localhost/"
TURTLE = {"Accept": "text/turtle"}
KINDS = {
    "format": r"format/[^/]+",
    "source": r"format/[^/]+/source/[^/]+",
    "community labels": r"format/[^/]+/source/[^/]+/[^/]+",
    "family of links": r"format/[^/]+/links/[^/]+",
    "coded value": r"value/.+",
    "linkset": r"mappings/.+",
    "crosswalk": r"crosswalk/[^/]+",
    "rule": r"crosswalk/[^/]+/[^/]+",
    "term": r"vocab#.+",
    "document": r"vocab#?|shapes(#.*)?|",
}


def kind_of(iri):
    (kind,) = (kind for kind, path in KINDS.items() if re.fullmatch(path, iri.removeprefix(BASE)))
    return kind


def sample(iris):
    """Up to 40 of each kind. Coded values differ in how their codes are escaped."""
    by_kind = defaultdict(dict)
    for iri in sorted(iris):
        kind = kind_of(iri)
        spelling = re.sub(r"(?<!%)(?<!%.)\w", "", iri.rpartition("/")[2])
        by_kind[kind].setdefault(spelling if kind == "coded value" else iri, iri)
    return {kind: [*each.values()][:: len(each) // 40 + 1] for kind, each in by_kind.items()}


def test_a_crawl_from_void_meets_no_dead_end(client):
    waiting, seen, coined = [f"{HERE}.well-known/void"], set(), set()
    while waiting:
        if (url := waiting.pop()) in seen:
            continue
        seen.add(url)
        with client.get(url, headers=TURTLE) as response:
            assert response.status_code == 200, url
            content = gzip.decompress(response.data) if url.endswith(".gz") else response.data
        coined.update(map(bytes.decode, re.findall(f"<({BASE}[^>]*)>".encode(), content)))
        waiting += map(bytes.decode, re.findall(f"<({HERE}[^>#]*)".encode(), content))
    assert {f"{HERE}dump/all.nq.gz", f"{HERE}sparql"} < seen

    by_kind = sample(coined)
    assert by_kind.keys() == KINDS.keys()
    for kind, iris in by_kind.items():
        for iri in iris:
            url = urldefrag(iri.replace(BASE, HERE)).url
            response = client.get(url, headers=TURTLE)
            assert response.status_code == 200, iri
            if kind != "document":
                triples = set(ox.parse(response.data, ox.RdfFormat.TURTLE))
                assert iri in {triple.subject.value for triple in triples}
                if kind != "term":
                    json_ld = client.get(url, headers={"Accept": "application/ld+json"}).data
                    assert set(ox.parse(json_ld, ox.RdfFormat.JSON_LD)) == triples, iri
        page = client.get(url, headers={"Accept": "text/html"}, follow_redirects=True)
        assert page.status_code == 200, url


@pytest.mark.parametrize(
    "path",
    [
        *("format/dc", "value/marc-bd245-ind1/code-0", "vocab.rdf", ".well-known/void"),
        *("api/elements/urn:meta:marc-bd245", "dump/dc.csv", "dump/dc.ttl", "dump/all.nq.gz"),
    ],
)
def test_a_document_has_the_date_of_the_data_and_not_of_the_cache(client, snapshot, path):
    def ask(since=""):
        with client.head(f"/{path}", headers=TURTLE | {"If-Modified-Since": since}) as response:
            return response

    first = ask()
    assert first.last_modified == snapshot.inputs.modified
    assert ask(first.headers["Last-Modified"]).status_code == 304
    assert ask("Fri, 01 Jan 2100 00:00:00 GMT").status_code == 200


def test_a_coded_value_names_its_element(client):
    path = "/value/marc-bd264-ind1/code-%23"
    value = client.get(path, headers={"Accept": "application/n-triples"}).text
    assert f'<{BASE[:-1]}{path}> <{BASE}vocab#code> "#" .' in value
    assert f"<urn:meta:marc-bd264-ind1> <{BASE}vocab#value> <{BASE[:-1]}{path}> ." in value
    assert client.get(path).location == "/about/urn:meta:marc-bd264-ind1"
    assert client.get(path, headers={"Accept": "image/png"}).status_code == 406


@pytest.mark.parametrize(
    "path",
    [
        *("format/none", "format/dc:none", "format/dc/source/none", "format/dc/links/dcmi-terms"),
        *(
            "format/marc/source/koha/xx",
            "value/none",
            "value/marc-bd245-ind1/code-x",
            "value/x-y/code-%00",
            "vocab.owl",
        ),
        *(
            "mappings/dc/encodedIn/marc",
            "mappings/none/subClassOf/dc",
            "crosswalk/none",
            "crosswalk/dc-mods/0",
        ),
    ],
)
def test_what_was_not_coined_is_not_found(client, path):
    assert client.get(f"/{path}", headers=TURTLE).status_code == 404
