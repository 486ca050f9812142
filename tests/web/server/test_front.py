"""The ASGI front and the Flask route give the same answers."""

import asyncio
from urllib.parse import unquote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from urnmeta.settings import Settings
from urnmeta.web.app import build_app
from urnmeta.web.server.front import Front
from urnmeta.web.server.limits import Limits
from urnmeta.web.service import Service

NAMES = [
    "marc-bd245",
    "MARC-BD245-A",
    "dc:elements-title",
    "mix-imageWidth",
    "rda:m-P30156",
    "marc",
    "marc-bd700-a",
]
QUERIES = ["", "", "?lang=fi", "?+lang=sv&view=concise", "?=a=%7e'b", "?+lang=fi?=x", "?view=no"]
ACCEPTS = ["*/*", "text/html", "text/turtle", "application/json", "text/uri-list", "text/plain"]
header_text = st.text(st.characters(min_codepoint=33, max_codepoint=255, exclude_characters="\x7f"))
url_text = st.text("abd245-:%3A/?+=&.~'()@lang", max_size=12)
targets = st.builds(
    "{}/urn:meta:{}{}".format,
    st.sampled_from(["", "", "/meta"]),
    st.sampled_from(NAMES) | st.sampled_from(NAMES) | url_text,
    st.sampled_from(QUERIES) | url_text.map("?".__add__),
)
headers = st.fixed_dictionaries(
    {"host": st.sampled_from(["localhost", "ID.example:80", "[::1]:8000", "bad host"])},
    optional={
        "accept": st.sampled_from(ACCEPTS) | header_text,
        "accept-language": st.sampled_from(["fi", "pt, *;q=.1", "zh-CN"]) | header_text,
        "accept-encoding": st.just("gzip"),
        "if-none-match": st.sampled_from(["*", '"x"']),
        "x-forwarded-host": st.just("public.example"),
        "x-forwarded-prefix": st.just("/meta"),
    },
)


@pytest.fixture(
    scope="module",
    params=[{}, {"base_url": "https://id.example/meta"}, {"trusted_proxies": "127.0.0.1"}],
)
def ways(request, snapshot):
    service = Service(Settings(**request.param), snapshot)
    return service, build_app(service).test_client()


def by_front(service, method, target, sent):
    """The status, headers and body; None if the request was passed on."""

    def flask(environ, start_response):
        start_response("418 Passed on", [])
        return []

    async def receive():
        return {"type": "http.request", "body": b"", "more_body": False}

    async def send(message):
        messages.append(message)

    messages = []
    path, _, query = target.encode().partition(b"?")
    scope = {"type": "http", "method": method, "http_version": "1.1", "client": ("127.0.0.1", 1)}
    scope |= {
        "target": target.encode(),
        "raw_path": path,
        "path": unquote(path),
        "query_string": query,
    }
    scope["headers"] = [(name.encode(), value.encode("latin-1")) for name, value in sent.items()]
    asyncio.run(Front(service, flask, Limits(service.settings))(scope, receive, send))
    start, body, *_ = messages
    fields = sorted((name.decode().lower(), value.decode()) for name, value in start["headers"])
    return None if start["status"] == 418 else (start["status"], fields, body["body"])


@given(method=st.sampled_from(["GET", "HEAD"]), target=targets, sent=headers)
def test_both_ways_answer_alike(ways, method, target, sent):
    service, client = ways
    environ = {"HTTP_HOST": sent["host"]}
    others = {name: value for name, value in sent.items() if name != "host"}
    slow = client.open(target, method=method, headers=others, environ_overrides=environ)
    assert slow.status_code < 500
    if quick := by_front(service, method, target, sent):
        fields = sorted((name.lower(), value) for name, value in slow.headers)
        assert quick[:2] == (slow.status_code, fields)
        assert method == "HEAD" or quick[2] == slow.data


@pytest.mark.parametrize("accept", ACCEPTS)
def test_ordinary_requests_never_reach_flask(ways, accept):
    assert by_front(ways[0], "GET", "/urn:meta:marc-bd245", {"host": "x", "accept": accept})
