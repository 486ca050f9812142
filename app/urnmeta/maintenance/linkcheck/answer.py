"""What a server said to one request, and where a chain of redirects ended."""

from dataclasses import dataclass
from http import HTTPStatus

from urnmeta.maintenance.linkcheck.notices import Notice
from urnmeta.maintenance.linkcheck.page import Page
from urnmeta.maintenance.linkcheck.report import Outcome

_REFUSALS = (401, 403, 407, 429, 451)


@dataclass(frozen=True, kw_only=True)
class Answer:
    """`outcome` is for this URL alone: MOVED is a permanent redirect, and a temporary one is OK.

    `status` is None if nothing was answered, and `page` unless it was HTML.
    """

    outcome: Outcome
    detail: str = ""
    status: int | None = None
    location: str = ""
    page: Page | None = None

    @property
    def works(self) -> bool:
        return self.outcome in (Outcome.OK, Outcome.MOVED)


@dataclass(frozen=True)
class Visit:
    """The URLs passed on the way from a link's page, without fragments, and the last answer.

    `moved_to` is where the permanent redirects at the start led. `fragment` is one that a
    redirect gave, which takes the place of the link's own.
    """

    urls: tuple[str, ...]
    answer: Answer
    moved_to: str = ""
    fragment: str = ""


def not_reached(detail: str) -> Answer:
    return Answer(outcome=Outcome.NOT_REACHED, detail=detail)


def interpret(
    status: int, *, location: str, page: Page | None, challenged: bool, asks_to_wait: bool
) -> Answer:
    """What an HTTP response means. `challenged` is whether its headers announce a bot check."""
    notice = Notice.CHALLENGE if challenged else page and page.notice
    if status in (301, 302, 303, 307, 308) and location and not challenged:
        outcome = Outcome.MOVED if status in (301, 308) else Outcome.OK
        return Answer(outcome=outcome, status=status, location=location)
    if 200 <= status < 300 and notice in (None, Notice.NOT_FOUND) and page and page.refresh:
        return Answer(outcome=Outcome.MOVED, status=status, location=page.refresh)
    if 200 <= status < 300 and not notice:
        return Answer(outcome=Outcome.OK, status=status, page=page)
    detail = _status_line(status)
    if status in (404, 410) and notice in (None, Notice.NOT_FOUND) and not asks_to_wait:
        return Answer(outcome=Outcome.DEAD, detail=detail, status=status)
    blocked = notice is Notice.CHALLENGE or status in _REFUSALS
    return Answer(
        outcome=Outcome.BLOCKED if blocked else Outcome.NOT_REACHED,
        detail=f"{detail}, with {notice}" if notice else detail,
        status=status,
    )


def _status_line(status: int) -> str:
    """With the standard phrase: a server's own could hold anything, terminal codes included."""
    try:
        return f"{status} {HTTPStatus(status).phrase}"
    except ValueError:
        return f"status {status}"
