"""Everything but `serve` runs without POSIX. Real Windows has not been tried."""

import os
import re
import subprocess
import sys

import pytest

from tests.support.checkout import ROOT
from tests.support.small_registry import write_small_registry
from urnmeta.cli import main
from urnmeta.core.model import Element, Kind

# As sitecustomize, so that child processes lose them too. The standard library's own modules
# for this platform are loaded first, as their Windows twins would be there.
HIDING = """
import asyncio, os, select, signal, subprocess, sys, tempfile, shutil, filelock
for name in "fcntl resource pwd grp termios tty gunicorn uvloop uvicorn httptools".split():
    sys.modules[name] = None
for name in "fork getuid geteuid killpg nice uname sched_getaffinity O_DIRECTORY".split():
    delattr(os, name)
for name in "SIGHUP SIGUSR1 SIGALRM setitimer".split():
    delattr(signal, name)
"""
URN = "urn:meta:marc-bd245"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(HIDING)
    shipped = write_small_registry(tmp_path / "shipped", [Element(URN, Kind.FIELD, ["245"])])
    env = {"PYTHONPATH": tmp_path, "URNMETA_SHIPPED": shipped, "URNMETA_CACHE": tmp_path / "cache"}

    def command(*arguments, status=0):
        done = subprocess.run(
            [sys.executable, "-m", "urnmeta", *arguments],
            env=os.environ | env | {"URNMETA_DATA": "data"},
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert (done.returncode, "Traceback" in done.stderr) == (status, False), done.stderr
        return done.stdout + done.stderr

    return command


def test_the_commands_work(run, tmp_path):
    listed = run("--help")
    assert all(name in listed for name in main.list_commands(None))
    (tmp_path / "de.csv").write_text(f"urn,language,label\n{URN},de,Titelangabe\n")
    (tmp_path / "record.txt").write_text("245 10 $a Kalevala")
    assert "1 changed" in run("import", "de.csv")
    assert URN in run("resolve", URN)
    assert URN in run("search", "titelangabe")
    assert "Titelangabe" in run("explain", "record.txt", "--lang", "de")
    assert "Titelangabe" in run("query", "SELECT ?label { ?e rdfs:label ?label }")
    assert "Titelangabe" in run("template", "marc", "--lang", "de")
    assert "0" in run("check-links", "marc")  # This registry has no link to follow.


def test_serving_says_what_it_needs(run):
    assert "POSIX" in run("serve", status=1)


def test_no_pattern_has_a_possessive_group():
    """They match wrongly before Python 3.11.5, and Debian 12 has 3.11.2."""
    sources = (ROOT / "app").rglob("*.py")
    assert [
        p.name for p in sources if re.search(r"(?<![(\\])\)[*+?]\+", p.read_text("utf-8"))
    ] == []
