"""The W3C's SPARQL 1.1 Protocol tests, run from their manifest against a real server."""

import io
from pathlib import Path

import pytest
from rdflib import RDF, RDFS, Graph, Namespace
from rdflib.query import Result

from tests.support.checkout import ROOT
from tests.support.servers import Server
from urnmeta.services.sparql import store
from urnmeta.services.sparql.store import STORE

FOLDER = ROOT.parent / "shared" / "conformance" / "sparql11-protocol"
MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = Namespace("http://www.w3.org/2011/http#")
CNT = Namespace("http://www.w3.org/2011/content#")
UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")

if not FOLDER.is_dir():
    pytest.skip("needs third-party files in ../shared", allow_module_level=True)

MANIFEST = Graph().parse(FOLDER / "manifest.ttl")
ENTRIES = list(
    MANIFEST.items(MANIFEST.value(MANIFEST.value(None, RDF.type, MF.Manifest), MF.entries))
)


def _case(entry):
    name = entry.fragment
    reason = f"{name} needs an update to succeed, and the endpoint is read-only"
    skip = pytest.mark.skipif(name.startswith("update_"), reason=reason)
    return pytest.param(entry, id=name, marks=skip)


@pytest.fixture(scope="module")
def endpoint(small, small_environment):
    """Nothing can be loaded over HTTP, so the store in this server's cache is built beforehand."""
    graphs = {
        str(MANIFEST.value(data, RDFS.label)): FOLDER / Path(MANIFEST.value(data, UT.graph)).name
        for data in MANIFEST.objects(None, UT.graphData)
    }
    small.part(STORE._replace(build=lambda _, folder: store.write_store(graphs, folder)))
    with Server(env=small_environment) as server:
        yield server


def test_27_of_the_tests_apply():
    assert sum(not entry.fragment.startswith("update_") for entry in ENTRIES) == 27


@pytest.mark.parametrize("entry", [_case(entry) for entry in ENTRIES])
def test_w3c(endpoint, entry):
    requests = list(MANIFEST.items(MANIFEST.value(MANIFEST.value(entry, MF.action), HT.requests)))
    assert requests
    for request in requests:
        _check(_send(endpoint, request), MANIFEST.value(request, HT.resp))


def _send(endpoint, request):
    path = MANIFEST.value(request, HT.absolutePath).replace("/sparql/", "/sparql", 1)
    headers = {
        str(MANIFEST.value(header, HT.fieldName)): str(MANIFEST.value(header, HT.fieldValue))
        for header in MANIFEST.items(MANIFEST.value(request, HT.headers))
    }
    body = None
    if content := MANIFEST.value(request, HT.body):
        encoding = str(MANIFEST.value(content, CNT.characterEncoding))
        body = MANIFEST.value(content, CNT.chars).encode(encoding)
    return endpoint.get(path, headers, str(MANIFEST.value(request, HT.methodName)), body)


def _check(reply, expected):
    statuses = {status.fragment for status in MANIFEST.objects(expected, MF.expectedStatus)}
    assert f"StatusCode{reply.status // 100}xx" in statuses, reply.text
    format = str(MANIFEST.value(expected, MF.expectedFormat, default=""))
    media_type = reply.headers.get_content_type()
    if format == "RDF":
        Graph().parse(data=reply.body, format=media_type)
    elif format:
        result = Result.parse(io.BytesIO(reply.body), content_type=media_type)
        assert result.type == {"boolean": "ASK", "tabular": "SELECT"}[format]
        if (boolean := MANIFEST.value(expected, MF.expectedBoolean)) is not None:
            assert result.askAnswer is boolean.toPython()
