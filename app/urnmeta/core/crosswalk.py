"""Crosswalks: what a publisher says that an element of one format becomes in another."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

# The fact that stands for a condition which the publisher gives only in prose.
SEE_ROW = "see row"
AND = " and "

_SUBJECT = r"ind[12]|value|material|\$\w|(?:leader|00[678])/\d\d(?:-\d\d)?"
_COMPARISON = re.compile(rf"({_SUBJECT}) (!?=) (\S+)")
_PRESENCE = re.compile(r"(\d{3} \$\w|\$\w(?:\|\$\w)*) (present|absent)")
# MARC's fill character is "|", which separates values here.
_FILLS = frozenset("|" * length for length in range(1, 7))


class Outcome(StrEnum):
    """What a crosswalk does with an element. No rule has `NOT_MENTIONED`: that is silence."""

    CONVERTED = "converted"
    IGNORED = "ignored"
    NOT_ATTEMPTED = "not_attempted"
    SEE_ELSEWHERE = "see_elsewhere"
    NOT_MENTIONED = "not_mentioned"


class Rule(NamedTuple):
    """One statement of a crosswalk. It holds in one direction only.

    `source` and `target` are the innermost elements that have a URN, and `source_path` and `path`
    the whole way to each. `condition` tests the source, and `sets` gives fixed values to the
    target; both are facts joined by " and ". `row` is the place in the publication. `erratum` says
    how we depart from it, and `prose` holds its words where the operator has harvested them.
    """

    source: str
    outcome: Outcome = Outcome.CONVERTED
    target: str = ""
    path: str = ""
    condition: str = ""
    sets: str = ""
    source_path: str = ""
    row: str = ""
    model_labelled: bool = False
    erratum: str = ""
    prose: str = ""

    @property
    def statement(self) -> tuple[str, ...]:
        """What the rule says, without where it was said."""
        return self[:7]


@dataclass(frozen=True)
class Crosswalk:
    """One publication's rules from the format code `source` to the format code `target`.

    `notice` is what a reader must know before trusting it, such as that it is a draft.
    `unplaced` counts the publication's rows that gave no rule, or lost some.
    """

    id: str
    source: str
    target: str
    title: str = ""
    publisher: str = ""
    edition: str = ""
    licence: str = ""
    url: str = ""
    notice: str = ""
    unplaced: int = 0
    rules: tuple[Rule, ...] = ()


class Fact(NamedTuple):
    """A test on a MARC record: one of `subjects` has one of `values`, or any if none is given."""

    subjects: tuple[str, ...]
    values: frozenset[str]
    negated: bool

    def holds(self, found: Collection[str]) -> bool:
        return bool(self.values.intersection(found) if self.values else found) != self.negated


@lru_cache(maxsize=4096)
def facts(condition: str) -> tuple[Fact | None, ...]:
    """The parts of a condition, with None for each that a program cannot test."""
    return tuple(map(_fact, condition.split(AND))) if condition else ()


def _fact(text: str) -> Fact | None:
    if match := _COMPARISON.fullmatch(text):
        values = frozenset(match[3].split("|"))
        return Fact((match[1],), values | _FILLS if "fill" in values else values, match[2] == "!=")
    if match := _PRESENCE.fullmatch(text):
        return Fact(tuple(match[1].split("|")), frozenset(), match[2] == "absent")
    return None


def holds(condition: str, look_up: Callable[[str], Collection[str] | None]) -> bool | None:
    """Whether a record meets a condition, or None if that cannot be told.

    `look_up` gives the record's values for a subject such as "ind2", or None if it does not know.
    """
    verdict: bool | None = True
    for fact in facts(condition):
        found = [look_up(subject) for subject in fact.subjects] if fact else []
        if fact is None or None in found:
            verdict = None
        elif not fact.holds([value for values in found for value in values or ()]):
            return False
    return verdict
