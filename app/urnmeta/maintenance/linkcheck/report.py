"""What a check of the links found."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum


class Outcome(StrEnum):
    """What became of a link. The last three say nothing about the page itself."""

    OK = "ok"
    DEAD = "dead"
    MOVED = "moved"
    MISSING_ANCHOR = "missing_anchor"
    BLOCKED = "blocked"
    NOT_REACHED = "not_reached"
    NOT_CHECKED = "not_checked"


@dataclass(frozen=True, kw_only=True, slots=True)
class LinkResult:
    """One distinct URL, fragment included, and the elements that link to it.

    `detail` gives the reason; an OK link has one only if its anchor could not be verified.
    `status` is that of the last HTTP answer. `was_dead` is how the link was marked beforehand.
    """

    url: str
    outcome: Outcome
    detail: str = ""
    status: int | None = None
    moved_to: str | None = None
    was_dead: bool = False
    urns: tuple[str, ...] = ()

    @property
    def page(self) -> str:
        return self.url.partition("#")[0]


@dataclass(frozen=True, kw_only=True)
class SuggestedMove:
    """Arguments for `move_links` that would bring this many moved `links` up to date."""

    old: str
    new: str
    links: int


@dataclass(frozen=True, kw_only=True)
class LinkReport:
    """Every link, by URL. `resumed` counts the answers taken over from an interrupted run.

    `newly_dead` and `revived` are the URLs whose mark was changed if `applied`, or else would be.
    """

    links: tuple[LinkResult, ...]
    moves: tuple[SuggestedMove, ...] = ()
    newly_dead: tuple[str, ...] = ()
    revived: tuple[str, ...] = ()
    applied: bool = False
    resumed: int = 0

    @property
    def counts(self) -> dict[Outcome, int]:
        """How many links had each outcome."""
        found = Counter(link.outcome for link in self.links)
        return {outcome: found[outcome] for outcome in Outcome}
