"""A look at running processes, through /proc."""

from contextlib import suppress
from pathlib import Path


def _status(pid):
    """(state, parent), or None for a process that is gone."""
    with suppress(OSError):
        state, parent, *_ = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        return state, int(parent)
    return None


def is_running(pid):
    status = _status(pid)
    return bool(status) and status[0] != "Z"


def children(pid):
    everyone = (int(path.name) for path in Path("/proc").iterdir() if path.name.isdigit())
    return [other for other in everyone if (s := _status(other)) and s[1] == pid and s[0] != "Z"]


def descendants(pid):
    return [each for child in children(pid) for each in (child, *descendants(child))]


def resident_megabytes(pid):
    return int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1000
