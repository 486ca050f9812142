"""Things that go wrong, each against a real server."""

import http.client
import os
import shutil
import signal
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import pytest
from filelock import FileLock
from prometheus_client.parser import text_string_to_metric_families

from tests.support.processes import children, descendants, is_running
from tests.support.servers import GUNICORN, Server, wait_for
from tests.support.small_registry import write_small_registry
from urnmeta.core.model import Element, Kind, Link

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks at /proc")

URN = "/urn:meta:marc-bd245"
ENGLISH, GERMAN = "https://docs.example/en", "https://docs.example/de"
COUNT = "/sparql?query=SELECT+(COUNT(*)+AS+?n)+{?e+rdfs:seeAlso+?page}&format=csv"


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    field = Element(URN[1:], Kind.FIELD, ["245"], {"en": "Title"}, links=[Link(ENGLISH, "en")])
    monkeypatch.setenv("URNMETA_SHIPPED", str(write_small_registry(tmp_path / "shipped", [field])))
    monkeypatch.setenv("URNMETA_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def german_page(server):
    return server.get(URN, {"Accept-Language": "de"}).headers["Location"]


def failed_reload(server):
    return server.get("/healthz").json()["failed_reload"]


def works(server):
    found = server.get("/api/search?q=title").json()["results"]
    return german_page(server) == ENGLISH and server.get(COUNT).text.split()[1] == "1" and found


@contextmanager
def steady_requests(server):
    """Requests on kept-alive connections, any failure of which fails the test."""
    stop = threading.Event()

    def ask(path):
        with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)) as client:
            for _ in range(30_000):
                client.request("GET", path)
                with client.getresponse() as response:
                    assert response.status in (200, 303), response.read()
                    response.read()
                if stop.wait(0.005):
                    return

    with ThreadPoolExecutor() as pool:
        clients = [pool.submit(ask, path) for path in (URN, URN, "/formats/marc", COUNT)]
        try:
            yield
        finally:
            stop.set()
        for client in clients:
            client.result()


@pytest.fixture
def translate(tmp_path, run):
    data = tmp_path / "data"
    data.mkdir()

    def into_the_folder():
        sheet = tmp_path / "de.csv"
        sheet.write_text(f"urn,language,url\n{URN[1:]},de,{GERMAN}\n")
        assert run("import", sheet, "--data", data).exit_code == 0

    return data, into_the_folder


def spoil(data):
    for path in data.rglob("*"):
        if path.is_file():
            path.write_text("<<<<<<< HEAD\n")


def test_sighup_takes_up_new_data_and_refuses_bad_data_with_no_failed_request(translate):
    data, into_the_folder = translate
    with Server("--data", data, "--workers", "2") as server:
        with steady_requests(server):
            into_the_folder()
            assert german_page(server) == ENGLISH
            server.process.send_signal(signal.SIGHUP)
            wait_for(lambda: {german_page(server) for _ in range(20)} == {GERMAN}, "the reload")
            wait_for(lambda: server.get(COUNT).text.split()[1] == "2", "the new store")
            spoil(data)
            server.process.send_signal(signal.SIGHUP)
            wait_for(lambda: "Not reloaded" in server.log, "the refusal")
            assert german_page(server) == GERMAN
        wait_for(lambda: all(failed_reload(server) for _ in range(20)), "both workers to know")
        assert (data / failed_reload(server)["file"]).is_file()
        assert 'urnmeta_reload_failed{cause="' in server.get("/metrics").text
        workers = children(server.process.pid)
        for worker in workers:
            os.kill(worker, signal.SIGKILL)
        wait_for(lambda: not any(map(is_running, workers)), "the workers to die")
        assert german_page(server) == GERMAN


def test_plain_gunicorn_reloads_too_and_survives_bad_data(translate):
    data, into_the_folder = translate
    with Server("urnmeta.wsgi:app", command=GUNICORN, env={"URNMETA_DATA": data}) as server:
        into_the_folder()
        server.process.send_signal(signal.SIGHUP)
        wait_for(lambda: german_page(server) == GERMAN, "the reload")
        spoil(data)
        server.process.send_signal(signal.SIGHUP)
        wait_for(lambda: "Not reloaded" in server.log, "the refusal")
        assert german_page(server) == GERMAN


def test_a_folder_that_is_not_valid_stops_the_start_with_its_reason(translate):
    data, into_the_folder = translate
    into_the_folder()
    spoil(data)
    server = Server("--data", data).start()
    try:
        assert server.process.wait(60) == 1
        assert "Error" in server.log
        assert "Traceback" not in server.log
    finally:
        server.stop()


def test_a_killed_worker_is_replaced_and_takes_its_engine_along():
    with Server() as server:
        assert works(server)
        doomed = descendants(server.process.pid)
        assert len(doomed) >= 2
        os.kill(doomed[0], signal.SIGKILL)
        wait_for(lambda: not any(map(is_running, doomed)), "the worker and its engine to end")
        assert works(server)


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT, signal.SIGKILL])
def test_stopping_leaves_no_process_behind(how):
    with Server("--workers", "2") as server:
        assert works(server)
        everyone = [server.process.pid, *descendants(server.process.pid)]
        server.process.send_signal(how)
        wait_for(lambda: not any(map(is_running, everyone)), "every process to end", 30)
        assert server.process.wait() == (-how if how == signal.SIGKILL else 0)
        assert "Traceback" not in server.log


def test_redirects_come_at_once_and_a_query_waits_for_the_store(cache):
    with Server():
        pass
    (store,) = (path for path in cache.glob("parts/store-*") if path.is_dir())
    shutil.rmtree(store)
    with ExitStack() as stack:
        lock = stack.enter_context(FileLock(store.with_suffix(".lock")))  # Its builder is busy.
        server = stack.enter_context(Server(probe="/healthz"))
        pool = stack.enter_context(ThreadPoolExecutor(2))
        stack.callback(lock.release)
        query = pool.submit(server.get, COUNT)
        assert german_page(server) == ENGLISH
        ready = server.get("/healthz").json()["ready"]
        assert (ready["index"], ready["store"], query.done()) == (True, False, False)
        unready = server.get("/readyz")
        assert (unready.status, unready.headers["Retry-After"]) == (503, "2")
        lock.release()
        assert query.result().text.split()[1] == "1"
        wait_for(lambda: server.get("/readyz").status == 200, "readiness")


def test_the_first_requests_wait_for_an_empty_cache():
    with Server(probe="/healthz") as server:
        assert works(server)


def test_a_damaged_snapshot_is_rebuilt(cache):
    with Server():
        pass
    for path in (*cache.rglob("*.sqlite"), *cache.rglob("*.sst"), *cache.rglob("answers")):
        before = path.stat()
        path.write_bytes(bytes(before.st_size))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with Server() as server:
        assert works(server)
        assert "Compiling" in server.log
    with Server() as server:
        assert "Compiling" not in server.log


def test_the_cache_can_be_deleted_under_a_running_server(cache):
    with Server() as server:
        shutil.rmtree(cache)
        assert german_page(server) == ENGLISH
        wait_for(lambda: server.log.count("Compiled in") == 2, "a rebuild outside the worker")
        assert works(server)


def test_a_cache_damaged_under_a_running_server_is_rebuilt(cache):
    with Server() as server:
        description = server.get(URN, {"Accept": "text/turtle"}).text
        for path in (*cache.rglob("answers"), *cache.rglob("*.sqlite")):
            before = path.stat()
            path.write_bytes(bytes(before.st_size))
            os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        assert server.get(URN, {"Accept": "text/turtle"}).text == description
        wait_for(lambda: server.get(f"/api/map?id={URN[1:]}").status == 200, "the rebuild")
        assert server.log.count("Compiling") > 1
        assert works(server)


def test_clearing_the_temporary_folder_loses_neither_a_reload_nor_counting(translate, tmp_path):
    data, into_the_folder = translate
    (temporary := tmp_path / "tmp").mkdir()
    with Server("--data", data, env={"TMPDIR": temporary}) as server:
        into_the_folder()
        server.process.send_signal(signal.SIGHUP)
        wait_for(lambda: german_page(server) == GERMAN, "the reload")
        time.sleep(1.5)  # The master looks once a second.
        shutil.rmtree(*temporary.iterdir())
        wait_for(lambda: server.log.count("Booting worker") == 2, "a new worker")
        assert german_page(server) == GERMAN
        assert 'language="de",outcome="redirect"} 1.0' in server.get("/metrics").text
    assert not list(temporary.iterdir())


@pytest.mark.parametrize("command", [None, [*GUNICORN, "urnmeta.wsgi:app"]], ids=["serve", "wsgi"])
def test_a_reload_keeps_the_registry_when_the_folder_has_become_empty(translate, command):
    data, into_the_folder = translate
    into_the_folder()
    with Server(command=command, env={"URNMETA_DATA": data}) as server:
        shutil.rmtree(data)
        data.mkdir()
        server.process.send_signal(signal.SIGHUP)
        assert "gone or empty" in wait_for(lambda: failed_reload(server), "the refusal")["cause"]
        assert german_page(server) == GERMAN
        into_the_folder()
        server.process.send_signal(signal.SIGHUP)
        wait_for(lambda: not failed_reload(server), "the next reload to clear it")
        assert "urnmeta_reload_failed 0.0" in server.get("/metrics").text


def test_a_data_folder_that_is_not_there_is_named_at_the_start(tmp_path):
    with Server("--data", tmp_path / "typo") as server:
        assert f"no data folder {tmp_path / 'typo'}" in server.log


def test_a_port_in_use_is_named_before_anything_is_compiled():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        server = Server("--port", taken.getsockname()[1]).start()
        try:
            assert server.process.wait(60) == 1
            assert server.log.startswith("Error: Cannot listen on 127.0.0.1:")
        finally:
            server.stop()


def test_stopping_waits_for_a_request_that_is_still_arriving():
    head = b"POST /sparql HTTP/1.1\r\nHost: x\r\nContent-Type: application/sparql-query\r\n"
    with Server() as server, socket.create_connection(("127.0.0.1", server.port), 60) as client:
        client.sendall(head + b"Expect: 100-continue\r\nContent-Length: 6\r\n\r\n")
        assert b" 100 " in client.recv(100)
        server.process.terminate()
        time.sleep(1)
        client.sendall(b"ASK {}")
        assert b" 200 " in client.recv(100)


def test_two_servers_starting_at_once_do_not_clash():
    servers = [Server().start(), Server().start()]
    try:
        assert all(works(server.wait_until_ready()) for server in servers)
    finally:
        for server in servers:
            server.stop()


def test_serving_writes_nothing_beside_the_code_and_needs_no_home(tmp_path, monkeypatch):
    monkeypatch.delenv("URNMETA_CACHE")
    shipped = Path(os.environ["URNMETA_SHIPPED"])
    before = sorted(shipped.rglob("*"))
    (tmp_path / "tmp").mkdir()
    # Not even root can make a folder inside a file.
    nowhere = shipped / "data" / "small.ttl" / "home"
    env = {"HOME": nowhere, "XDG_CACHE_HOME": "", "TMPDIR": tmp_path / "tmp"}
    with Server(env=env, cwd=shipped) as server:
        assert works(server)
    assert sorted(shipped.rglob("*")) == before
    assert [path.name for path in (tmp_path / "tmp").iterdir()] == [f"urnmeta-{os.getuid()}"]


def test_metrics_add_up_over_workers_dead_and_alive():
    with Server("--workers", "2") as server:
        for _ in range(2):
            for path in [URN] * 20 + ["/urn:meta:marc-no", "/urn:meta:nosuch-a"]:
                server.get(path)
            workers = children(server.process.pid)
            for worker in workers:
                os.kill(worker, signal.SIGKILL)
            wait_for(lambda: not any(map(is_running, workers)), "the workers to die")  # noqa: B023
        families = text_string_to_metric_families(server.get("/metrics").text)
    samples = next(family for family in families if family.name == "urnmeta_resolutions").samples
    assert {tuple(sorted(sample.labels.values())): sample.value for sample in samples} == {
        ("en", "marc", "redirect"): 40,
        ("", "marc", "unknown_element"): 2,
        ("", "", "unknown_format"): 2,
    }


def test_the_access_log_has_both_ways_and_keeps_text_in_its_field(tmp_path):
    log = tmp_path / "access.log"
    with Server("--access-log", log, "--trusted-proxies", "127.0.0.1") as server:
        server.get(URN, {"User-Agent": 'a" "b', "X-Forwarded-For": "127.0.0.9, 127.0.0.7"})
        server.get("/nothing")
    *_, quick, slow = log.read_text().splitlines()
    assert quick.startswith("127.0.0.7 - - [")
    assert quick.endswith(rf'"GET {URN} HTTP/1.1" 303 0 "-" "a\x22 \x22b"')
    assert '"GET /nothing HTTP/1.1" 404 ' in slow
