"""The short cut and the Flask route give the same answers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from urnmeta.settings import Settings
from urnmeta.web.app import build_app
from urnmeta.web.origin import Origins
from urnmeta.web.server.message import Request
from urnmeta.web.server.shortcut import Shortcut
from urnmeta.web.service import Service

NAMES = [
    "marc-bd245",
    "MARC-BD245-A",
    "dc:elements-title",
    "mix-imageWidth",
    "rda:m-P30156",
    "marc",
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
    return Shortcut(service, Origins(service.settings)), build_app(service).test_client()


def by_shortcut(shortcut, method, target, sent):
    raw = {name.encode(): value.encode("latin-1") for name, value in sent.items()}
    return shortcut.answer(Request(method.encode(), target, "1.1", raw, None, 0, True), "127.0.0.1")


@given(method=st.sampled_from(["GET", "HEAD"]), target=targets, sent=headers)
def test_both_ways_answer_alike(ways, method, target, sent):
    shortcut, client = ways
    environ = {"HTTP_HOST": sent["host"]}
    others = {name: value for name, value in sent.items() if name != "host"}
    slow = client.open(target, method=method, headers=others, environ_overrides=environ)
    assert slow.status_code < 500
    if quick := by_shortcut(shortcut, method, target, sent):
        lines = sorted(quick.head.splitlines()[1:])
        assert lines == sorted(f"{name}: {value}" for name, value in slow.headers)
        assert (quick.status, quick.body) == (slow.status_code, slow.data)


@pytest.mark.parametrize("accept", ACCEPTS)
def test_ordinary_requests_do_take_the_short_cut(ways, accept):
    assert by_shortcut(ways[0], "GET", "/urn:meta:marc-bd245", {"accept": accept})
