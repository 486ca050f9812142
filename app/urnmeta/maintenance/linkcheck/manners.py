"""How often a host is asked, and when it is left in peace."""

import asyncio
import time
from dataclasses import dataclass, replace

from urnmeta.maintenance.linkcheck.report import Outcome
from urnmeta.maintenance.linkcheck.request import Answer

MAX_WAIT_SECONDS = 120
MAX_ATTEMPTS = 3
# Failures in a row before giving up. Silence is the dearer, as each may cost a whole timeout.
MAX_SILENCES = 5
MAX_FAILURES = 20
_MAX_SLOWDOWN = 8


class Pace:
    """One request at a time goes to a host, by holding `turn`, with a pause after each."""

    def __init__(self, rate: float):
        self._pause = 1 / rate
        self._slowdown = 1
        self.turn = asyncio.Lock()
        self._not_before = 0.0

    async def wait(self) -> None:
        await asyncio.sleep(self._not_before - time.monotonic())

    def keep_to(self, crawl_delay: float) -> None:
        longer = max(self._pause, min(crawl_delay, MAX_WAIT_SECONDS))
        self._not_before += longer - self._pause
        self._pause = longer

    def rest(self, answer: Answer) -> None:
        """Start the pause after an answer: the usual one, or a longer one that it asks for."""
        if answer.status == 429:
            self._slowdown = min(2 * self._slowdown, _MAX_SLOWDOWN)
        asked = 0.0 if answer.works or answer.wait > MAX_WAIT_SECONDS else answer.wait
        self._not_before = time.monotonic() + max(asked, self._pause * self._slowdown)


@dataclass
class Patience:
    """Counts a site's failures in a row. Once it has run out, `verdict` answers for the site."""

    verdict: Answer | None = None
    _silences: int = 0
    _failures: int = 0

    def note(self, answer: Answer) -> None:
        failed = answer.outcome in (Outcome.BLOCKED, Outcome.NOT_REACHED)
        self._failures = self._failures + 1 if failed else 0
        self._silences = self._silences + 1 if answer.status is None else 0
        if not answer.works and answer.wait > MAX_WAIT_SECONDS:
            self._give_up(answer, f"the site asks for a pause of over {MAX_WAIT_SECONDS} s")
        elif self._silences >= MAX_SILENCES or self._failures >= MAX_FAILURES:
            self._give_up(answer, f"the site failed {self._failures} times in a row")

    def _give_up(self, last: Answer, reason: str) -> None:
        self.verdict = replace(last, status=None, detail=f"not asked, as {reason}: {last.detail}")
