"""What a child process does to itself, so that it cannot outlive or outgrow its purpose.

The kernel enforces all of it, because no Python runs while the engine is at work.
"""

import ctypes
import fcntl
import os
import resource
import select
import signal
import struct
import sys
from contextlib import suppress
from pathlib import Path

LIFELINE = "URNMETA_LIFELINE"
_SOCKET_CALLS = {"x86_64": 41, "aarch64": 198}


def follow_parent() -> None:
    """End when the parent does, however it does, and leave the terminal's signals to it."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    for number in (signal.SIGIO, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Nothing is ever written to this pipe, so SIGIO, which is fatal, comes only when it closes.
    # PR_SET_PDEATHSIG would fire as soon as the thread that started us ended.
    lifeline = int(os.environ[LIFELINE])
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    closed = select.poll()
    closed.register(lifeline, select.POLLIN)
    if closed.poll(0):
        sys.exit(1)


def memory_in_use() -> int:
    """Bytes of heap and stacks, or 0 where the system does not say."""
    try:
        return int(Path("/proc/self/statm").read_bytes().split()[5]) * resource.getpagesize()
    except OSError:
        return 0


def limit_memory(most: int) -> None:
    _, hard = resource.getrlimit(resource.RLIMIT_DATA)
    with suppress(ValueError, OverflowError):  # Already lower than that.
        resource.setrlimit(resource.RLIMIT_DATA, (most, hard))


def forbid_sockets() -> None:
    """Make socket(2) fail from now on, where the kernel has seccomp. It backs up the guard."""
    socket_call = _SOCKET_CALLS.get(os.uname().machine)
    if sys.platform != "linux" or socket_call is None:
        return
    steps = (
        (0x20, 0, 0, 0),  # Load the number of the system call.
        (0x15, 0, 1, socket_call),  # Unless it is this one, skip a step.
        (0x06, 0, 0, 0x0005_0001),  # Fail with EPERM.
        (0x06, 0, 0, 0x7FFF_0000),  # Allow.
    )
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = struct.pack("HP", len(steps), ctypes.addressof(code))
    prctl, word = ctypes.CDLL(None).prctl, ctypes.c_ulong
    prctl(38, word(1), word(0), word(0), word(0))  # PR_SET_NO_NEW_PRIVS
    prctl(22, word(2), program, word(0), word(0))  # PR_SET_SECCOMP, SECCOMP_MODE_FILTER
