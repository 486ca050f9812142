"""Queries that go wrong on a real server."""

import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.processes import is_running
from tests.support.servers import Server, wait_for
from tests.support.sparql import (
    RUNAWAY,
    TOO_DEEP,
    engines_under,
    path_of,
    wait_until_working,
)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks into /proc")
QUICK = path_of("ASK { ?s ?p ?o }")
PATIENT = {"URNMETA_MAX_QUERY_SECONDS": "100", "URNMETA_QUERY_PROCESSES": "2"}


@pytest.fixture(scope="module")
def live(small_environment):
    with Server(env=small_environment | PATIENT) as server:
        yield server


def _run_away(server, threads, count):
    """The replies to come, and the processes at work on them."""
    replies = [threads.submit(server.get, path_of(RUNAWAY)) for _ in range(count)]
    return replies, wait_until_working(lambda: engines_under(server.process.pid), count)


def test_runaway_queries_fill_the_pool_and_redirects_go_on(live):
    with ThreadPoolExecutor(12) as threads:
        _, pids = _run_away(live, threads, 2)
        try:
            further = [threads.submit(live.get, QUICK) for _ in range(10)]
            redirects = {live.get("/urn:meta:marc-bd245").status for _ in range(100)}
            refusals = [reply.result() for reply in further]
            assert engines_under(live.process.pid) == set(pids)
        finally:
            for pid in pids:
                os.kill(pid, signal.SIGKILL)
    assert redirects == {303}
    assert {(reply.status, reply.headers["Retry-After"]) for reply in refusals} == {(503, "2")}
    assert "query_processes" in refusals[0].json()["detail"]
    assert live.get(QUICK).json()["boolean"]


def test_killing_the_engine_loses_only_the_query_in_hand(live):
    with ThreadPoolExecutor(1) as threads:
        (lost,), (pid,) = _run_away(live, threads, 1)
        assert live.get(QUICK).status == 200
        os.kill(pid, signal.SIGKILL)
    assert lost.result().status == 503
    assert "SIGKILL" in lost.result().json()["detail"]
    assert [live.get(QUICK).status for _ in range(3)] == [200] * 3


def test_a_query_that_crashes_the_engine_gets_400(live):
    reply = live.get("/sparql", {"Content-Type": "application/sparql-query"}, "POST", TOO_DEEP)
    assert reply.status == 400
    assert live.get(QUICK).status == 200


def test_a_burst_of_quick_queries_is_not_refused(live):
    with ThreadPoolExecutor(24) as threads:
        assert {reply.status for reply in threads.map(live.get, [QUICK] * 120)} == {200}


def test_a_slow_query_is_told_the_limit_and_no_engine_outlives_the_server(small_environment):
    with Server(env=small_environment | {"URNMETA_MAX_QUERY_SECONDS": "0.5"}) as server:
        reply = server.get(path_of(RUNAWAY))
        assert (reply.status, reply.json()["limit"]) == (422, "max_query_seconds")
        assert server.get(QUICK).status == 200
        (pid,) = engines_under(server.process.pid)
    wait_for(lambda: not is_running(pid), "the engine to end", 30)
