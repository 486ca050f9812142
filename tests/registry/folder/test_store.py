import errno
import os
import shutil
import subprocess
import sys
import threading
from itertools import count

import pytest

from tests.support.curating import TITLE
from urnmeta import log
from urnmeta.errors import InvalidData, Unavailable
from urnmeta.registry.folder import state
from urnmeta.registry.folder.state import read_folder
from urnmeta.registry.folder.store import commit, locked

# It changes one file and adds two.
ROWS = f"urn,language,label\n{TITLE},de,Titel\nurn:meta:mods-local,de,Lokal\n"

CROSSWALK = f"from,to\n{TITLE},urn:meta:dc:elements1.1-title\n"

# The real command, forked for each run so that Python starts only once. First an audit hook kills
# it just before its nth opening, renaming or removing of anything in the data folder, until it
# gets to its end. Then it is killed at random moments of the time that this took.
KILLED = """
import itertools, os, random, shutil, signal, sys, time
import urnmeta.cli.import_file, urnmeta.cli.undo
from urnmeta.cli import main
from urnmeta.maintenance.edit import checks

start, *arguments = sys.argv[1:]
checks.check_catalogue = lambda *_: []  # It writes nothing, and would take most of the time.

def run(name, step=0, seconds=None):
    data = f"{start}-{name}"
    if os.path.exists(start):
        shutil.copytree(start, data)
    if not (child := os.fork()):
        seen = []
        def kill(event, arguments):
            writes = event != "open" or arguments[1] in (None, "w")
            if writes and event != "os.listdir" and arguments and data in str(arguments[0]):
                seen.append(event)
                if len(seen) == step:
                    os.kill(os.getpid(), signal.SIGKILL)
        sys.addaudithook(kill)
        main([*arguments, "--data", data], standalone_mode=False)
        os._exit(0)
    if seconds is not None:
        time.sleep(seconds)
        os.kill(child, signal.SIGKILL)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])

for step in itertools.count(1):
    began = time.monotonic()
    if (status := run(step, step)) != -signal.SIGKILL:
        break
took, moments = time.monotonic() - began, random.Random(1)
for number in range(4):
    run(f"random{number}", seconds=took * moments.uniform(0.2, 1.1))
sys.exit(status)
"""


@pytest.mark.parametrize("case", ["first import", "crosswalk", "undo", "undo crosswalk"])
def test_a_command_killed_at_any_moment_leaves_all_or_nothing(desk, run, monkeypatch, case):
    monkeypatch.setattr("urnmeta.maintenance.edit.checks.check_catalogue", lambda *_: [])

    def state():
        changes = [(each.command, each.effects) for each in log(desk.data)]
        return read_folder(desk.data), changes

    if case != "first import":
        desk.take(f"urn,language,label\n{TITLE},fr,Titre\n", "earlier.csv")
    command = ["import", desk.write(CROSSWALK if "crosswalk" in case else ROWS), "--mint"]
    start = desk.data
    if "undo" in case:
        run(*command, "--data", start)
        command = ["undo"]
    before = state() if start.exists() else ({}, [])
    subprocess.run([sys.executable, "-c", KILLED, start, *command], check=True)
    run(*command, "--data", start)
    after, files, outcomes = state(), desk.files(), set()
    for killed in desk.folder.glob(f"{start.name}-*"):
        desk.data = killed
        found = state()
        assert found in (before, after)
        outcomes.add((found == before, *sorted(p.name for p in desk.data.glob(".urnmeta-*"))))
        if found == before:
            run(*command, "--data", desk.data)
        else:
            commit(desk.data, {})
        assert state() == after
        assert {name: text for name, text in desk.files().items() if text} == files
    assert outcomes >= {(True, ".urnmeta-draft"), (False, ".urnmeta-pending")}


@pytest.mark.parametrize("call", ["mkdir", "fsync", "rename", "replace"])
def test_a_full_disk_at_any_step_leaves_all_or_nothing(tmp_path, monkeypatch, call):
    old = {"urnmeta-version.txt": b"1\n", "a.edited.tsv": b"old"}
    new = {"a.edited.tsv": b"new", "a.ledger.tsv": b"new"}
    real = getattr(os, call)
    for step in count(1):
        folder, calls = tmp_path / str(step), []
        folder.mkdir()
        commit(folder, old)

        def failing(*arguments, step=step, calls=calls):
            calls.append(arguments)
            if len(calls) >= step:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return real(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(os, call, failing)
            try:
                commit(folder, new)
            except Unavailable as error:
                assert "No space left on device. Nothing was changed" in str(error)
                assert {path.name: path.read_bytes() for path in folder.iterdir()} == old
            else:
                assert read_folder(folder) == old | new
        if len(calls) < step:
            break
    assert step > 1


def test_a_real_import_that_runs_out_of_room_in_a_file_changes_nothing(desk):
    desk.take(ROWS, mint=True)
    before = desk.files()
    rows = desk.write(f"urn,language,label\n{TITLE},fr,{'long ' * 2000}\n")
    script = 'ulimit -f 4; exec "$0" -B -m urnmeta import "$1" --data "$2"'
    command = ["bash", "-c", script, sys.executable, rows, desk.data]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, desk.files()) == (1, before)
    assert "cannot be written: File too large. Nothing was changed." in done.stderr


def test_imports_at_once_all_take_effect(desk):
    desk.catalogue()
    languages, running = ["da", "de", "fr"], []
    for language in languages:
        rows = desk.write(f"urn,language,label\n{TITLE},{language},Titel\n", f"{language}.csv")
        command = [sys.executable, "-m", "urnmeta", "import", rows, "--data", desk.data]
        running.append(subprocess.Popen(command, stdout=subprocess.DEVNULL))
    assert [process.wait() for process in running] == [0, 0, 0]
    assert sorted(desk.element(TITLE).labels) == sorted([*languages, "en"])


@pytest.mark.parametrize("has_fcntl", [True, False])
def test_writers_take_turns_even_when_the_first_removes_the_folder(
    tmp_path, monkeypatch, has_fcntl
):
    monkeypatch.setattr("filelock.has_fcntl", has_fcntl)
    folder, entered = tmp_path / "data", threading.Event()

    def second():
        with locked(folder):
            entered.set()
            commit(folder, {"urnmeta-version.txt": b"1\n"})

    with locked(folder):
        thread = threading.Thread(target=second)
        thread.start()
        assert not entered.wait(0.2)
    thread.join()
    assert read_folder(folder) == {"urnmeta-version.txt": b"1\n"}


def test_the_lock_keeps_out_a_writer_of_the_first_release(tmp_path):
    fcntl = pytest.importorskip("fcntl")
    descriptor = os.open(tmp_path, os.O_RDONLY)
    with locked(tmp_path), pytest.raises(BlockingIOError):
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    os.close(descriptor)


def test_a_reader_overtaken_by_a_writer_reads_again(tmp_path, monkeypatch):
    names = ("a.edited.tsv", "a.ledger.tsv")
    commit(tmp_path, {"urnmeta-version.txt": b"1\n", **dict.fromkeys(names, b"old")})
    read = state._read

    def overtaken(folder):
        monkeypatch.undo()
        stale = read(folder)[names[0]]
        commit(tmp_path, dict.fromkeys(names, b"new"))
        return read(folder) | {names[0]: stale}

    monkeypatch.setattr(state, "_read", overtaken)
    assert [read_folder(tmp_path)[name] for name in names] == [b"new", b"new"]


def test_reading_writes_nothing_even_after_a_killed_write(desk):
    desk.take(ROWS, mint=True)
    expected = desk.catalogue()
    (desk.data / state.PENDING).mkdir()
    shutil.move(desk.data / "mods.edited.tsv", desk.data / state.PENDING)
    files = desk.files()
    assert (desk.catalogue(), desk.files()) == (expected, files)


def test_a_refused_import_or_a_dry_run_makes_no_folder(desk):
    with pytest.raises(InvalidData):
        desk.take(ROWS)
    desk.take(ROWS, mint=True, dry_run=True)
    assert not desk.data.exists()
