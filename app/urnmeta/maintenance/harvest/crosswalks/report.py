"""What the harvest of one crosswalk found."""

from collections import Counter
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class CrosswalkHarvest:
    """`unplaced` holds (row, reason) for each row that gave no rule, or lost some.

    `stale_errata` are the corrections that no longer match the publisher's text.
    `as_shipped` says that the harvest gave just what was shipped before it.
    """

    id: str
    rules: int
    unplaced: tuple[tuple[str, str], ...]
    stale_errata: tuple[str, ...]
    as_shipped: bool = False

    def __str__(self) -> str:
        reasons = Counter(reason for _, reason in self.unplaced).most_common()
        lines = [f"  not placed, {reason}: {count:,}" for reason, count in reasons]
        lines += [f"  erratum that no longer matches: {each}" for each in self.stale_errata]
        state = "as shipped" if self.as_shipped else "not as shipped before"
        return "\n".join([f"{self.id}: rules {self.rules:,}, {state}", *lines])
