"""What a child process does to itself, so that it cannot outlive or outgrow its purpose.

The kernel enforces all of it, because no Python runs while the engine is at work. Without POSIX,
as on Windows, only time is limited, and a child whose parent has died lasts until that limit.
"""

import ctypes
import faulthandler
import mmap
import os
import platform
import select
import signal
import struct
import sys
from contextlib import suppress
from pathlib import Path

try:
    import fcntl
    import resource

    POSIX = True
except ImportError:
    POSIX = False

LIFELINE = "URNMETA_LIFELINE"
_SOCKET_CALLS = {"x86_64": 41, "aarch64": 198}


def follow_parent() -> None:
    """End when the parent does, however it does, and leave the terminal's signals to it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if not (POSIX and LIFELINE in os.environ):
        return
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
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


def limit_time(seconds: float) -> None:
    """End this process after so long, whatever it is doing. 0 lifts the limit."""
    if POSIX:
        signal.setitimer(signal.ITIMER_REAL, min(seconds, 2**30))
    elif seconds:
        faulthandler.dump_traceback_later(min(seconds, 2**20), exit=True)
    else:
        faulthandler.cancel_dump_traceback_later()


def memory_in_use() -> int:
    """Bytes of heap and stacks, or 0 where the system does not say."""
    try:
        return int(Path("/proc/self/statm").read_bytes().split()[5]) * mmap.PAGESIZE
    except OSError:
        return 0


def limit_memory(most: int) -> None:
    if POSIX:
        _, hard = resource.getrlimit(resource.RLIMIT_DATA)
        with suppress(ValueError, OverflowError):  # Already lower than that.
            resource.setrlimit(resource.RLIMIT_DATA, (most, hard))


def forbid_sockets() -> None:
    """Make socket(2) fail from now on, where the kernel has seccomp. It backs up the guard."""
    socket_call = _SOCKET_CALLS.get(platform.machine())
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
