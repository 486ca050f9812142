"""The worker's HTTP, spoken over bare sockets."""

import gzip
import http.client
import re
import resource
import select
import shutil
import socket
from contextlib import ExitStack, closing
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.servers import Server, wait_for
from urnmeta.settings import MIB, Settings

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


def test_clients_that_ask_at_once_get_their_own_answers_though_others_hang_up(server, snapshot):
    urns = [urn.encode() for urn in snapshot.urns("marc")[:60]]
    with ExitStack() as stack:
        clients = {urn: stack.enter_context(connect(server)) for urn in urns}
        for urn, client in clients.items():
            client.sendall(REDIRECT.replace(b"urn:meta:marc-bd245", urn) * 3 + LAST)
            if urn in urns[::3]:
                client.close()
        for urn in urns[1::3] + urns[2::3]:
            answers = stack.enter_context(clients[urn].makefile("rb")).read()
            assert re.findall(rb"/data/(\S+)\.ttl>", answers) == [urn] * 3


@pytest.mark.parametrize("path", [b"/urn:meta:marc-bd245", b"/formats"])
def test_http_1_0_is_answered_and_closed(server, path):
    assert b"connection: close" in exchange(server, b"GET %b HTTP/1.0\r\n\r\n" % path)


@pytest.mark.parametrize("path", [b"/urn:meta:marc-bd245", b"/.well-known/void"])
def test_the_host_of_an_absolute_target_outranks_the_header(server, path):
    answers = exchange(server, b"GET http://y:81%b HTTP/1.1\r\nHost: x\r\n\r\n" % path + LAST)
    assert (b"http://y:81/" in answers, b"http://x/" in answers) == (True, False)


@pytest.mark.parametrize("hosts", [b"", b"Host: x\r\nHost: y\r\n"], ids=["none", "two"])
def test_a_request_needs_exactly_one_host(server, hosts):
    assert statuses(exchange(server, REDIRECT.replace(b"Host: x\r\n", hosts) + LAST)) == [400]


def test_an_http_1_0_client_is_not_told_to_continue(server):
    with connect(server) as connection:
        head = ASK.replace(b"1.1", b"1.0") + b"Expect: 100-continue\r\nContent-Length: 6\r\n\r\n"
        connection.sendall(head)
        assert server.get("/healthz").status == 200  # By now the head has been read.
        connection.sendall(b"ASK {}")
        assert statuses(connection.recv(100)) == [200]


def test_a_query_of_the_greatest_length_fits_in_a_url(server):
    assert server.get("/sparql?query=ASK{}" + "%20" * (Settings().max_query_bytes - 5)).json()[
        "boolean"
    ]


def test_a_broken_message_is_refused_in_its_turn(server):
    assert statuses(exchange(server, REDIRECT + LAST[:14] + b"\0")) == [303, 400]
    assert statuses(exchange(server, ASK + b"Transfer-Encoding: chunked\r\n\r\nxyz\r\n")) == [400]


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


def test_an_upload_that_cannot_be_stored_is_refused(tmp_path):
    (temporary := tmp_path / "tmp").mkdir()
    with Server(env={"TMPDIR": temporary}) as server:
        shutil.rmtree(temporary)
        reply = server.get("/api/explain", method="POST", body=bytes(MIB))
    assert (reply.status, "could not be stored" in reply.text) == (503, True)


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
        (b"POST /api/explain HTTP/1.0\r\nContent-Length: 99999999999\r\n\r\n", 413, b"max_upload"),
    ],
    ids=["garbage", "two framings", "headers", "endless header", "endless target", "upload"],
)
def test_a_message_past_a_limit_is_refused_without_being_read(server, request_bytes, status, said):
    answer = exchange(server, request_bytes)
    assert statuses(answer) == [status]
    assert said in answer
    assert b"access-control-allow-origin: *" in answer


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


def test_stalled_clients_are_dropped_when_their_time_is_up():
    def dropped(connection, drip):
        try:
            connection.sendall(drip)
            return bool(select.select([connection], [], [], 0)[0]) and not connection.recv(1)
        except OSError:
            return True

    stalls = [
        (b"", b""),
        (b"GET / HTTP/1.1\r\nX: ", b"x"),
        (ASK + b"Content-Length: 9\r\n\r\nA", b""),
    ]
    with Server("--client-seconds", "0.5") as server:
        for start, drip in stalls:
            with connect(server) as connection:
                connection.sendall(start)
                wait_for(partial(dropped, connection, drip), "the connection to be dropped", 30)


def test_the_oldest_idle_connection_makes_room():
    def few_files():
        resource.setrlimit(resource.RLIMIT_NOFILE, (300, 300))

    with Server(preexec_fn=few_files) as server, ExitStack() as stack:
        oldest, *_ = (stack.enter_context(connect(server)) for _ in range(60))
        assert statuses(exchange(server, REDIRECT + LAST)) == [303, 200]
        assert oldest.recv(1) == b""


@given(st.data())
def test_mangled_bytes_give_answers_or_a_refusal(server, data):
    message = bytearray(REDIRECT + ASK + b"Upgrade: a\r\nConnection: upgrade\r\n\r\n" + REDIRECT)
    for _ in range(data.draw(st.integers(0, 3))):
        place = data.draw(st.integers(0, len(message)))
        message[place : place + data.draw(st.integers(0, 3))] = data.draw(st.binary(max_size=3))
    with connect(server) as connection, connection.makefile("rb") as reader:
        connection.sendall(message)
        connection.shutdown(socket.SHUT_WR)
        assert set(statuses(reader.read())) <= {303, 400, 404, 405, 415}
    assert "Traceback" not in server.log


@pytest.mark.parametrize("last", [REDIRECT, REDIRECT.replace(b"245", b"244")])
def test_a_client_that_closes_its_own_side_gets_every_answer(server, last):
    with connect(server) as connection, connection.makefile("rb") as reader:
        connection.sendall(REDIRECT * 40 + last)
        connection.shutdown(socket.SHUT_WR)
        assert statuses(reader.read()) == [303] * 40 + [303 if last == REDIRECT else 404]
