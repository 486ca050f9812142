import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.processes import is_running
from tests.support.servers import wait_for
from tests.support.small_registry import write_small_registry
from tests.support.sparql import (
    RUNAWAY,
    TOO_DEEP,
    engines_under,
    values,
    wait_until_working,
)
from urnmeta.core.model import Element
from urnmeta.errors import InvalidQuery, LimitExceeded, Unavailable
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.sparql.query import CSV, Query
from urnmeta.services.sparql.results import read_result

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks into /proc")
ENDLESS_ROWS = "SELECT * { " + " ".join(map(values, "abc")) + " }"


@pytest.mark.parametrize(
    ("setting", "limit", "text"),
    [
        ("max_query_seconds", 0.3, RUNAWAY),
        ("max_query_memory", 30 * 2**20, f"{ENDLESS_ROWS} ORDER BY ?c ?b"),
        ("max_result_bytes", 100_000, ENDLESS_ROWS),
    ],
    ids=["time", "memory", "result"],
)
def test_a_limit_stops_the_work_and_is_named(ask_with, engines, setting, limit, text):
    ask = ask_with(**{setting: limit})
    with pytest.raises(LimitExceeded, match=setting) as caught:
        ask(text)
    assert caught.value.setting == setting
    assert engines() == set()
    assert ask("ASK {}").boolean


def test_the_text_limit_counts_bytes_and_starts_no_process(ask_with, engines):
    ask = ask_with(max_query_bytes=10)
    with pytest.raises(LimitExceeded, match="max_query_bytes"):
        ask("ASK {}#ää")
    assert engines() == set()
    assert ask("ASK {}#äa").boolean


def test_a_result_of_exactly_the_limit_is_whole(ask_with, small):
    engine = ask_with(max_result_bytes=6).engine
    with engine.run(small, Query("SELECT (1 AS ?x) {}"), CSV) as result:
        assert result.read() == b"x\r\n1\r\n"


def test_a_crash_costs_only_its_own_query(ask):
    with pytest.raises(InvalidQuery, match="too deeply"):
        ask(TOO_DEEP)
    assert ask("ASK {}").boolean


def test_a_process_is_reused_and_outlives_the_thread_that_started_it(ask_with, engines):
    ask = ask_with()
    with ThreadPoolExecutor(1) as thread:
        thread.submit(ask, "ASK {}").result()
    first = engines()
    with pytest.raises(InvalidQuery):
        ask("ASK {")
    assert ask("ASK {}").boolean
    assert len(first) == 1
    assert engines() == first


def test_a_burst_of_quick_queries_all_get_their_own_answers(ask_with, engines):
    ask = ask_with(query_processes=2)
    with ThreadPoolExecutor(24) as threads:
        rows = list(threads.map(lambda n: ask(f"SELECT ({n} AS ?n) {{}}").rows, range(200)))
    assert rows == [[{"n": n}] for n in range(200)]
    assert len(engines()) <= 2


def test_killing_an_idle_process_costs_no_query(ask_with, engines):
    ask = ask_with()
    for _ in range(3):
        assert ask("ASK {}").boolean
        (pid,) = engines()
        os.kill(pid, signal.SIGKILL)


def test_the_terminals_signals_are_left_to_the_parent(ask_with, engines):
    ask = ask_with()
    ask("ASK {}")
    (pid,) = engines()
    os.kill(pid, signal.SIGINT)
    os.kill(pid, signal.SIGHUP)
    assert ask("ASK {}").boolean
    assert engines() == {pid}


def test_closing_stops_a_running_query(ask_with, engines):
    ask = ask_with(max_query_seconds=100)
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(ask, RUNAWAY)
        wait_until_working(engines)
        ask.engine.close()
        assert engines() == set()
        assert isinstance(running.exception(), Unavailable)


def test_a_running_query_ends_when_its_parent_is_killed(small_environment):
    environment = os.environ | small_environment | {"URNMETA_MAX_QUERY_SECONDS": "100"}
    command = [sys.executable, "-m", "urnmeta", "query", RUNAWAY]
    with subprocess.Popen(command, env=environment) as parent:
        try:
            (pid,) = wait_until_working(lambda: engines_under(parent.pid))
        finally:
            parent.kill()
    wait_for(lambda: not is_running(pid), "the engine to end", 30)


def test_each_query_reads_the_snapshot_that_it_is_given(
    ask_with, engines, small, small_environment, tmp_path, monkeypatch
):
    write_small_registry(tmp_path, [Element("urn:meta:mods-note", notations=["note"])])
    monkeypatch.setenv("URNMETA_SHIPPED", str(tmp_path))
    monkeypatch.setenv("URNMETA_CACHE", small_environment["URNMETA_CACHE"])
    other, engine = Snapshot.open(), ask_with().engine
    query = Query("ASK { ?element skos:notation 'note' }")
    answers = [read_result(engine, each, query).boolean for each in (small, other, small)]
    assert answers == [False, True, False]
    assert len(engines()) == 1
