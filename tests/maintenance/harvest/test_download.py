"""Downloads, from a mock on loopback and with declarations of the test's own."""

import hashlib
import io
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.support.harvesting import UNCHANGED, Checkout, labelled_schema
from urnmeta.errors import Unavailable
from urnmeta.maintenance.harvest import download
from urnmeta.maintenance.harvest.declarations import SourceFile
from urnmeta.maintenance.harvest.run import harvest

MODS = labelled_schema(title="Title")


class Agency(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path == "/silent":
            self.server.finished.wait()
            return
        self.server.times.append(self.server.clock.now)
        if self.server.script and (scripted := self.server.script.pop(0)):
            self.send_response_only(scripted[0])
            for header in {"Content-Length": "0", **scripted[1]}.items():
                self.send_header(*header)
            self.end_headers()
            return
        busy = self.path == "/busy" and len(self.server.requests) == 1
        body = (MODS + " " * (self.path == "/edited")).encode()
        self.send_response(404 if self.path == "/gone" else 503 if busy else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:20] if self.path == "/cut" else body)

    def log_message(self, *_):
        pass


class Clock:
    now = 0.0

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture
def agency(monkeypatch):
    """`script` holds (status, headers) for the next requests; None answers as usual."""
    clock = Clock()
    monkeypatch.setattr(download, "sleep", clock.sleep)
    monkeypatch.setattr(download, "monotonic", lambda: clock.now)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Agency) as server:
        server.requests, server.finished = [], threading.Event()
        server.clock, server.times, server.script = clock, [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.finished.set()
        server.shutdown()


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    return Checkout(tmp_path, monkeypatch)


def test_a_file_is_downloaded_once_and_gives_what_a_local_copy_does(run, agency, checkout):
    checkout.declare("mods", MODS, url=f"{agency.url}/mods.xsd")
    assert "1 added" in run("harvest").stdout
    assert UNCHANGED in run("harvest").stdout
    assert UNCHANGED in run("harvest", "--from", checkout.sources).stdout
    assert agency.requests == ["/mods.xsd"]


def test_a_terminal_is_shown_a_progress_bar(agency, checkout, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    checkout.declare("mods", MODS, url=f"{agency.url}/mods.xsd")
    monkeypatch.setattr(sys, "stderr", Terminal())
    harvest()
    assert "Downloading: 100%" in sys.stderr.getvalue()


def test_a_busy_server_is_asked_again(run, agency, checkout):
    checkout.declare("mods", MODS, url=f"{agency.url}/busy")
    assert run("harvest").exit_code == 0
    assert agency.requests == ["/busy", "/busy"]


def fetch(agency, folder, names="abc"):
    digest = hashlib.sha256(MODS.encode()).hexdigest()
    download.download([SourceFile(n, f"{agency.url}/{n}", digest) for n in names], folder)


def test_requests_are_paced_and_more_slowly_after_a_refusal(agency, tmp_path):
    agency.script = [None, None, (429, {})]
    fetch(agency, tmp_path, "abcd")
    assert agency.times == [0, 0.5, 1, 2, 3]


@pytest.mark.parametrize(
    ("status", "headers"),
    [
        (429, {"Retry-After": "90"}),
        (403, {"Retry-After": "90"}),
        (302, {"Retry-After": "90", "Location": "/elsewhere"}),
        (
            503,
            {
                "Retry-After": "Mon, 1 Jan 2001 00:01:30 GMT",
                "Date": "Mon, 1 Jan 2001 00:00:00 GMT",
            },
        ),
    ],
)
def test_a_wait_is_kept_as_told_and_announced(agency, tmp_path, capsys, status, headers):
    agency.script = [(status, headers)] * 4
    fetch(agency, tmp_path, "a")
    assert agency.times == [0, 90, 180, 270, 360]
    assert "asks for a wait of 90 seconds" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ([(429, {"Retry-After": "86400"})], "a wait of 86,400 seconds"),
        ([(429, {"Retry-After": "1"})] * 10, "answered 429"),
        ([(503, {})] * 3, "answered 503"),
        ([(403, {})], "answered 403"),
    ],
)
def test_a_run_that_gave_up_goes_on_from_where_it_stopped(agency, tmp_path, script, cause):
    agency.script = [None, *script]
    with pytest.raises(Unavailable, match=cause):
        fetch(agency, tmp_path)
    fetch(agency, tmp_path)
    assert agency.requests == ["/a", *["/b"] * len(script), "/b", "/c"]


@pytest.mark.parametrize(
    ("path", "limit", "cause"),
    [
        ("/gone", None, "the server answered 404"),
        ("/edited", None, "has the SHA-256"),
        ("/cut", None, "Cannot download"),
        ("/silent", ("TIMEOUT", 0.05), "no answer in 0.05 seconds"),
        ("/mods.xsd", ("MAX_FILE_BYTES", 100), "larger than 100 bytes"),
    ],
)
def test_a_failed_download_names_its_cause_and_keeps_nothing(
    run, agency, checkout, tmp_path, monkeypatch, path, limit, cause
):
    if limit:
        monkeypatch.setattr(download, *limit)
    checkout.declare("mods", MODS, url=agency.url + path)
    before = checkout.state()
    result = run("harvest")
    assert (result.exit_code, checkout.state()) == (1, before)
    assert cause in result.stderr
    assert agency.url + path in result.stderr
    assert list((tmp_path / "cache/sources/agency").iterdir()) == []


def test_a_file_with_no_address_must_come_from_a_folder(run, checkout):
    checkout.declare("mods", MODS)
    assert "--from DIR" in run("harvest").stderr
