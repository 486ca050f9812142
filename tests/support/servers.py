"""A real server on loopback, and requests to it that never follow a redirect."""

import http.client
import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from dataclasses import dataclass

GUNICORN = [sys.executable, "-m", "gunicorn", "--no-control-socket", "-b", "127.0.0.1:{port}"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=120):
    """The first true value of `condition`. The bound is against hanging, not a speed test."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    def json(self):
        return json.loads(self.body)


def fetch(port, path, headers=None, method="GET", body=None):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        return Reply(response.status, response.headers, response.read())


class Server:
    """`with Server("--data", folder) as server`. `command` replaces `urnmeta serve`.

    "{port}" in an argument or a variable stands for the port. It is ready when `probe` answers.
    """

    def __init__(self, *arguments, env=None, command=None, probe="/readyz", **popen):
        self._probe = probe
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        command = command or [sys.executable, "-m", "urnmeta", "serve", "--port", "{port}"]
        self._command = [self._filled(part) for part in (*command, *arguments)]
        self._env = os.environ | {name: self._filled(value) for name, value in (env or {}).items()}
        self._popen = popen

    def start(self):
        self._log = tempfile.TemporaryFile("a+b")  # noqa: SIM115
        self.process = subprocess.Popen(
            self._command,
            env=self._env,
            stdin=subprocess.DEVNULL,
            stdout=self._log,
            stderr=self._log,
            start_new_session=True,
            **self._popen,
        )
        return self

    def wait_until_ready(self):
        try:
            wait_for(self._answers, "the server", 600)
        except BaseException:
            self.stop()
            raise
        return self

    def get(self, path, headers=None, method="GET", body=None):
        return fetch(self.port, path, headers, method, body)

    @property
    def log(self):
        self._log.seek(0)
        return self._log.read().decode(errors="replace")

    def stop(self):
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(30)
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self._log.close()

    def __enter__(self):
        return self.start().wait_until_ready()

    def __exit__(self, *_):
        self.stop()

    def _filled(self, text):
        return str(text).replace("{port}", str(self.port))

    def _answers(self):
        assert self.process.poll() is None, f"the server ended:\n{self.log}"
        with suppress(OSError, http.client.HTTPException):
            return self.get(self._probe).status < 400
        return False
