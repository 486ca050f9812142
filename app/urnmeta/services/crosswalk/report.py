"""What a crosswalk would do to a file of records."""

from dataclasses import asdict, dataclass
from typing import Any

from urnmeta.core.crosswalk import Outcome

# Where several rules apply to one use, the first of these is what happens to it.
OUTCOMES = (
    Outcome.CONVERTED,
    Outcome.SEE_ELSEWHERE,
    Outcome.NOT_ATTEMPTED,
    Outcome.IGNORED,
    Outcome.NOT_MENTIONED,
)
_LOST = OUTCOMES[2:]


@dataclass(frozen=True, slots=True, kw_only=True)
class Fate:
    """The uses of one element that fare alike. A local or unknown name has no `urn`.

    `targets` are URNs, and `paths` the ways to them. `context` is what these uses have of what the
    rules test, such as "ind2 = 1" or a path in XML. They are not `certain` if the outcome hangs on
    a condition that was not tested. `rows` are the rules' places in the publication. An indicator
    or a character position is `coded`.
    """

    urn: str | None
    count: int
    outcome: Outcome
    targets: tuple[str, ...] = ()
    paths: tuple[str, ...] = ()
    name: str
    label: str | None = None
    language: str | None = None
    label_source: str | None = None
    local: bool = False
    coded: bool = False
    context: str = ""
    certain: bool = True
    rows: tuple[str, ...] = ()

    @property
    def lost(self) -> bool:
        return self.outcome in _LOST


@dataclass(frozen=True, slots=True, kw_only=True)
class Migration:
    """`fates` begin with what is lost, by frequency. `notes` name the crosswalks, and any gaps."""

    to: str
    name: str
    fates: tuple[Fate, ...]
    notes: tuple[str, ...]

    @property
    def uses(self) -> dict[Outcome, int]:
        """How many uses of elements have each outcome."""
        return {each: sum(f.count for f in self.fates if f.outcome == each) for each in OUTCOMES}

    @property
    def total(self) -> int:
        return sum(fate.count for fate in self.fates)

    @property
    def lost(self) -> int:
        return sum(fate.count for fate in self.fates if fate.lost)

    def sections(self) -> tuple[list[Fate], list[Fate], list[Fate], list[Fate]]:
        """Lost content, lost codes, answered in prose, converted.

        Every record has the same dozens of codes, which would bury the content.
        """
        return (
            [fate for fate in self.fates if fate.lost and not fate.coded],
            [fate for fate in self.fates if fate.lost and fate.coded],
            [fate for fate in self.fates if fate.outcome == Outcome.SEE_ELSEWHERE],
            [fate for fate in self.fates if fate.outcome == Outcome.CONVERTED],
        )

    def as_json(self) -> dict[str, Any]:
        """The members that it adds to the answer of `POST /api/explain`."""
        summary = {"to": self.to, "uses": self.uses, "lost": self.lost, "notes": list(self.notes)}
        return {"migration": list(map(_plain, self.fates)), "migration_summary": summary}


def _plain(fate: Fate) -> dict[str, Any]:
    return {name: list(x) if isinstance(x, tuple) else x for name, x in asdict(fate).items()}
