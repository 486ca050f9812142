import signal
import subprocess
import sys
import threading

import pytest

from tests.support.mock_sites import in_turn, page, reply
from urnmeta.errors import Unavailable
from urnmeta.maintenance.linkcheck.check import check_links


class Stop(Exception):
    pass


def stop_after(pages):
    def progress(done, total):
        if done == pages:
            raise Stop

    return progress


@pytest.fixture
def interrupted(site, check):
    """A site of whose three pages two have been checked."""
    manual = site({"/a": page("x"), "/b": in_turn(reply(404), page()), "/c": page()})
    with pytest.raises(Stop):
        check(manual.urls("/a#x", "/a#y", "/b", "/c"), progress=stop_after(2))
    manual.asked.clear()
    return manual


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopped_command_goes_on_where_it_was(site, ship_links, run, stop):
    reached = threading.Event()
    manual = site({"/a": page(), "/b": in_turn(lambda handler: reached.set(), page())})
    ship_links(manual.urls())
    command = [sys.executable, "-m", "urnmeta", "check-links", "--rate", "1000"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # A background job's is off.
    ) as process:
        try:
            assert reached.wait(120)
            with pytest.raises(Unavailable, match="already running"):
                check_links()
        finally:
            process.send_signal(stop)
        errors = process.communicate(timeout=120)[1]
    assert "Traceback" not in errors
    assert ("Run the same command" in errors) == (stop == signal.SIGINT)
    output = run("check-links", "--rate", 1000).stdout
    assert "Resumed" in output
    assert "2 links on 2 pages: 2 ok" in output
    assert manual.paths == ["/a", "/b", "/b"]


def test_resumed_run_keeps_findings_and_asks_failures_again(interrupted):
    report = check_links(rate=1000)
    assert [link.outcome for link in report.links] == ["ok", "missing_anchor", "ok", "ok"]
    assert (report.resumed, interrupted.paths) == (1, ["/b", "/c"])


def test_finished_run_starts_afresh(interrupted):
    check_links(rate=1000)
    assert check_links(rate=1000).resumed == 0
    assert interrupted.paths[2:] == ["/a", "/b", "/c"]


def test_old_answers_are_not_trusted(interrupted, monkeypatch):
    monkeypatch.setattr("urnmeta.maintenance.linkcheck.journal.MAX_AGE_SECONDS", 0)
    assert check_links(rate=1000).resumed == 0


def test_half_written_line_loses_nothing_else(interrupted, tmp_path):
    (journal,) = (tmp_path / "cache" / "link-checks").glob("*.jsonl")
    journal.write_bytes(journal.read_bytes() + b'\n[1, "http://\xff')
    with pytest.raises(Stop):
        check_links(rate=1000, progress=stop_after(2))
    assert check_links(rate=1000).resumed == 2
