"""The worker's HTTP, spoken over bare sockets."""

import gzip
import http.client
import re
import socket
from contextlib import ExitStack, closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.servers import Server, wait_for
from urnmeta.settings import MIB, Settings
from urnmeta.web.server.reader import BadMessage, RequestReader

REDIRECT = b"GET /urn:meta:marc-bd245 HTTP/1.1\r\nHost: x\r\n\r\n"
LAST = b"GET /healthz HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n"
ASK = b"POST /sparql HTTP/1.1\r\nHost: x\r\nContent-Type: application/sparql-query\r\n"


def connect(server):
    return socket.create_connection(("127.0.0.1", server.port), timeout=60)


def exchange(server, data):
    with connect(server) as connection, connection.makefile("rb") as reader:
        connection.sendall(data)
        return reader.read()


def statuses(answers):
    return [int(status) for status in re.findall(rb"HTTP/1\.1 (\d{3}) ", answers)]


def test_pipelined_requests_are_answered_in_order(server):
    missing = REDIRECT.replace(b"245", b"244")
    assert statuses(exchange(server, REDIRECT + missing + REDIRECT + LAST)) == [303, 404, 303, 200]


@pytest.mark.parametrize("path", [b"/urn:meta:marc-bd245", b"/formats"])
def test_http_1_0_is_answered_and_closed(server, path):
    assert b"Connection: close" in exchange(server, b"GET %b HTTP/1.0\r\n\r\n" % path)


@pytest.mark.parametrize("host", [b"x", b"[x"])
def test_the_absolute_form_of_a_target_works(server, host):
    request = REDIRECT.replace(b" /urn", b" http://%b/urn" % host)
    assert statuses(exchange(server, request + LAST)) == [303, 200]


def test_letters_that_curl_leaves_unescaped_are_read(server):
    answer = exchange(server, "GET /api/search?q=päänimeke HTTP/1.0\r\n\r\n".encode())
    assert b"urn:meta:marc-bd245-a" in answer


@pytest.mark.parametrize(("host", "used"), [("[::1]:81", True), ("[:::]", False)])
def test_only_a_real_ipv6_host_goes_into_links(server, host, used):
    reply = server.get("/.well-known/void", {"Host": host, "Accept": "application/rdf+xml"})
    assert (reply.status, host in reply.text) == (200, used)


@pytest.mark.parametrize(
    ("asked", "status"), [("bytes=5-9", 206), ("bytes=0-1,5-9", 200), ("items=0-1", 200)]
)
def test_a_range_that_is_not_served_gives_the_whole_file(server, asked, status):
    assert server.get("/dump/dc.ttl", {"Range": asked}).status == status


@pytest.mark.parametrize("path", ["/dump/dc.ttl", "/formats"])
def test_a_304_keeps_the_tag_and_vary_of_a_compressed_answer(server, path):
    first = server.get(path, {"Accept-Encoding": "gzip"})
    again = server.get(path, {"Accept-Encoding": "gzip", "If-None-Match": first.headers["ETag"]})
    assert (first.headers["Content-Encoding"], again.status, again.body) == ("gzip", 304, b"")
    assert all(again.headers[name] == first.headers[name] for name in ("ETag", "Vary"))


def test_an_upload_that_cannot_be_stored_is_refused(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    reader = RequestReader(Settings(), lambda _: None, lambda: None)
    with pytest.raises(BadMessage) as refused:
        reader.feed(ASK + b"Content-Length: %d\r\n\r\n" % MIB + bytes(MIB))
    assert refused.value.status == 503


@pytest.mark.parametrize(
    "rest",
    [
        b"Content-Length: 6\r\n\r\nASK {}",
        b"Transfer-Encoding: chunked\r\n\r\n3\r\nASK\r\n3\r\n {}\r\n0\r\nAccept: x/y\r\n\r\n",
        b"Connection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\nContent-Length: 6\r\n\r\nASK {}",
    ],
    ids=["length", "chunks", "offer of HTTP/2"],
)
def test_a_body_arrives_however_it_is_framed(server, rest):
    answers = exchange(server, ASK + rest + LAST)
    assert statuses(answers) == [200, 200]
    assert b"true" in answers


def test_a_client_that_waits_is_asked_for_its_body(server):
    with connect(server) as connection:
        connection.sendall(ASK + b"Expect: 100-continue\r\nContent-Length: 6\r\n\r\n")
        assert statuses(connection.recv(100)) == [100]
        connection.sendall(b"ASK {}")
        assert statuses(connection.recv(100)) == [200]


@pytest.mark.parametrize(
    ("request_bytes", "status", "said"),
    [
        (b"nonsense\r\n\r\n", 400, b"not valid HTTP"),
        (ASK + b"Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n", 400, b"not valid"),
        (b"GET / HTTP/1.1\r\nX: " + b"x" * 70_000 + b"\r\n\r\n", 431, b"65,536"),
        (b"GET / HTTP/1.1\r\nX: " + b"x" * 900_000, 431, b"65,536"),
        (b"GET /" + b"x" * 900_000, 414, b"max_query_bytes"),
        (b"POST /api/explain HTTP/1.1\r\nContent-Length: 99999999999\r\n\r\n", 413, b"max_upload"),
    ],
    ids=["garbage", "two framings", "headers", "endless header", "endless target", "upload"],
)
def test_a_message_past_a_limit_is_refused_without_being_read(server, request_bytes, status, said):
    answer = exchange(server, request_bytes)
    assert statuses(answer) == [status]
    assert said in answer
    assert b"Access-Control-Allow-Origin: *" in answer


def test_an_oversized_upload_still_gets_to_read_its_refusal(server):
    blocks = (b"x" * MIB for _ in range(22))
    assert server.get("/api/explain", method="POST", body=blocks).status == 413


def test_a_streamed_answer_leaves_the_connection_usable(server, snapshot):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection:
        for method in ("GET", "HEAD", "GET"):
            connection.request(method, "/dump/marc.ttl", headers={"Accept-Encoding": "gzip"})
            expected = snapshot.graph_files()["marc"].read_bytes() if method == "GET" else b""
            assert gzip.decompress(connection.getresponse().read()) == expected


def test_slow_and_idle_clients_do_not_block_others(server):
    stalls = [
        b"",
        b"GET /urn:meta:marc-bd245 HTTP/1.1\r\nHost:",
        ASK + b"Content-Length: 100\r\n\r\nASK",
        b"GET /dump/rda.ttl HTTP/1.1\r\nHost: x\r\n\r\n",
    ]
    with ExitStack() as stack:
        for stall in stalls * 50:
            stack.enter_context(connect(server)).sendall(stall)
        ask = ASK + b"Content-Length: 6\r\n\r\nASK {}"
        assert statuses(exchange(server, REDIRECT + ask + LAST)) == [303, 200, 200]


def test_a_head_that_drips_is_dropped_when_its_time_is_up():
    def dropped():
        try:
            connection.sendall(b"x")
        except OSError:
            return True
        return False

    with Server("--client-seconds", "0.5") as server, connect(server) as connection:
        connection.sendall(b"GET / HTTP/1.1\r\nX: ")
        assert wait_for(dropped, "the connection to be dropped", 30)


@given(st.data())
def test_mangled_bytes_give_requests_or_a_refusal(data):
    message = bytearray(REDIRECT + ASK + b"Upgrade: a\r\nConnection: upgrade\r\n\r\n" + LAST)
    for _ in range(data.draw(st.integers(0, 3))):
        place = data.draw(st.integers(0, len(message)))
        message[place : place + data.draw(st.integers(0, 3))] = data.draw(st.binary(max_size=3))
    cut = data.draw(st.integers(0, len(message)))
    requests = []
    reader = RequestReader(Settings(), requests.append, lambda: None)
    try:
        reader.feed(bytes(message[:cut]))
        if not requests or requests[-1].keep_alive:
            reader.feed(bytes(message[cut:]))
    except BadMessage as error:
        assert error.status == 400
    assert len(requests) <= 3


@pytest.mark.parametrize("last", [REDIRECT, REDIRECT.replace(b"245", b"244")])
def test_a_client_that_closes_its_own_side_gets_every_answer(server, last):
    with connect(server) as connection, connection.makefile("rb") as reader:
        connection.sendall(REDIRECT * 40 + last)
        connection.shutdown(socket.SHUT_WR)
        assert statuses(reader.read()) == [303] * 40 + [303 if last == REDIRECT else 404]
