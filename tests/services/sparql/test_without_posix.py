"""Queries where, as on Windows, neither the command nor its engine has POSIX's modules."""

import os
import subprocess
import sys

import pytest

from tests.support.processes import is_running
from tests.support.servers import wait_for
from tests.support.sparql import RUNAWAY, engines_under, wait_until_working

HIDING = """
import os, select, signal, subprocess, sys
sys.modules.update(fcntl=None, resource=None)
del os.uname, os.set_blocking, select.poll, signal.setitimer, signal.pthread_sigmask
del signal.SIGHUP, signal.SIGIO, signal.SIGALRM, signal.SIGBUS
start = subprocess.Popen.__init__
def start_plainly(*arguments, **options):
    assert not {"pass_fds", "preexec_fn", "process_group"} & set(options)
    start(*arguments, **options)
subprocess.Popen.__init__ = start_plainly
"""
COMMAND = [sys.executable, "-m", "urnmeta", "query"]


@pytest.fixture
def environment(small_environment, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(HIDING)
    path = os.pathsep.join([str(tmp_path), *filter(None, sys.path)])
    return os.environ | small_environment | {"PYTHONPATH": path}


def run(text, environment):
    return subprocess.run([*COMMAND, text], env=environment, capture_output=True, text=True)


def test_the_store_is_built_and_a_query_answered(environment):
    done = run("ASK { ?field skos:notation '245' }", environment)
    assert done.stdout == "true\n", done.stderr


def test_the_time_limit_holds(environment):
    done = run(RUNAWAY, environment | {"URNMETA_MAX_QUERY_SECONDS": "0.2"})
    assert done.returncode == 1
    assert "max_query_seconds" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="looks into /proc")
def test_an_engine_whose_parent_is_killed_ends_at_the_time_limit(environment):
    environment["URNMETA_MAX_QUERY_SECONDS"] = "3"
    with subprocess.Popen([*COMMAND, RUNAWAY], env=environment) as parent:
        try:
            (pid,) = wait_until_working(lambda: engines_under(parent.pid))
        finally:
            parent.kill()
    wait_for(lambda: not is_running(pid), "the engine to end", 30)
