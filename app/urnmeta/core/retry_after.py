"""How long a server asks to be left alone (RFC 9110 §10.2.3)."""

import time
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz


def seconds_to_wait(retry_after: str, date: str = "") -> float | None:
    """A Retry-After header in seconds. A date is counted from the server's own `date`."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    if (then := _timestamp(retry_after)) is None:
        return None
    return max(0.0, then - (_timestamp(date) or time.time()))


def _timestamp(date: str) -> float | None:
    with suppress(ValueError, OverflowError):
        if parts := parsedate_tz(date):
            return mktime_tz(parts)
    return None
