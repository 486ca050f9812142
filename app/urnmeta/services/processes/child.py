"""A Python module run as a child process that ends with its parent."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Any

from urnmeta.services.processes.confinement import LIFELINE, POSIX


class Child:
    """The module must call `confinement.follow_parent` first of all.

    It is started afresh, since a fork would copy a server's threads, locks and sockets.
    """

    def __init__(self, module: str, *arguments: str):
        theirs, ours = os.pipe()
        self._lifeline = os.fdopen(ours, "wb", 0)
        path = os.pathsep.join(filter(None, sys.path))
        # Rust would hang in printing a backtrace once memory has run out.
        environment = os.environ | {"PYTHONPATH": path, "RUST_BACKTRACE": "0"}
        ties: dict[str, Any] = {"pass_fds": [theirs], "process_group": 0} if POSIX else {}
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", module, *arguments],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=environment | ({LIFELINE: str(theirs)} if POSIX else {}),
                **ties,
            )
        except OSError:
            self._lifeline.close()
            raise
        finally:
            os.close(theirs)
        assert self._process.stdin and self._process.stdout and self._process.stderr
        self.input, self.output = self._process.stdin, self._process.stdout
        self._errors = self._process.stderr

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def wait(self) -> tuple[int, str]:
        """Its exit status, negative for a signal, and what it wrote to standard error."""
        errors = self._errors.read().decode(errors="replace")
        return self._process.wait(), errors

    def kill(self) -> None:
        """Safe to call while another thread is using the pipes."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        for pipe in (self.input, self.output, self._errors, self._lifeline):
            pipe.close()


def cause_of_end(status: int, errors: str) -> str:
    """A few words on why a child ended, from what `Child.wait` gave."""
    with suppress(ValueError):
        return f"it got {signal.Signals(-status).name}"
    return errors.strip().rpartition("\n")[2] or f"it ended with status {status}"
