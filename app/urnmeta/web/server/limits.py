"""How much of a worker one client may take."""

import resource
from contextlib import suppress

from urnmeta.settings import KIB, Settings
from urnmeta.web.problems import Problem

HEADER_BYTES = 64 * KIB
# An answer that is being read slowly holds a thread.
SLOW_READERS = 500
_MOST_CONNECTIONS = 10_000


class Limits:
    def __init__(self, settings: Settings):
        self.seconds = settings.client_seconds
        # Roomier than the application's own limits, so that it is the one to name them.
        self.target_bytes = 3 * max(settings.max_query_bytes, settings.max_urn_length) + 64 * KIB
        self.head_bytes = self.target_bytes + HEADER_BYTES
        self.body_bytes = max(settings.max_upload_bytes, self.target_bytes) + 64 * KIB
        self.connections = _connection_capacity()

    def head_problem(self, target: bytes) -> Problem:
        if len(target) > self.target_bytes:
            limits = "max_urn_length and max_query_bytes"
            return Problem(414, f"The address is longer than the limits {limits} allow.")
        return Problem(431, f"The headers are over the limit of {HEADER_BYTES:,} bytes.")


def _connection_capacity() -> int:
    """Each connection may need a second descriptor for a file, and the rest need some too."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * _MOST_CONNECTIONS + 200
    with suppress(ValueError, OSError):
        allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, allowed), hard))
        soft = allowed
    return max(16, (min(soft, wanted) - 200) // 2)
