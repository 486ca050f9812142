"""Whether a use of an element meets the condition of a rule."""

import re

from urnmeta.core.crosswalk import AND, Rule, facts, holds
from urnmeta.services.explain.explanation import Use
from urnmeta.services.explain.marc.scheme import material
from urnmeta.services.explain.xml.walk import TESTED

_ATTRIBUTE = re.compile(r'(?:(\w+) )?(\w+)(?:(=| != )"([^"]*)"| (absent|present))')
_SHOWN_SUBJECTS = ("ind1", "ind2", "material", "leader/06", "leader/07")


def _value_of(use: Use, subject: str) -> str:
    """What a use in MARC has for the subject of a condition; empty if that is not counted."""
    if subject in ("ind1", "ind2"):
        return use.indicators[subject == "ind2" :][:1]
    if subject in ("leader/06", "leader/07"):
        return use.leader[subject == "leader/07" :][:1]
    return material("008", "", " " * 6 + use.leader) if subject == "material" else ""


def subjects_of(rule: Rule) -> set[str]:
    """What the rule tests in a MARC record."""
    tested = (subject for fact in facts(rule.condition) if fact for subject in fact.subjects)
    return {_spelled_out(subject, rule) for subject in tested}


def context_of(use: Use, subjects: set[str]) -> list[tuple[str, str]]:
    """What a use has of these subjects, as far as is worth showing."""
    shown = ((each, _value_of(use, each)) for each in _SHOWN_SUBJECTS if each in subjects)
    return [(subject, value) for subject, value in shown if value]


def _spelled_out(subject: str, rule: Rule) -> str:
    if subject != "value":
        return subject
    whole, _, part = rule.source.rpartition("-")
    return f"leader/{part}" if whole.endswith("leader") else part


def meets(use: Use, rule: Rule) -> bool | None:
    """Whether a use meets the rule's condition, or None if that cannot be told."""
    if use.path:
        tests = rule.condition.split(AND) if rule.condition else ()
        verdicts = {_has_attribute(use.path, test) for test in tests}
        return False if False in verdicts else None if None in verdicts else True
    compared = {fact.subjects[0] for fact in facts(rule.condition) if fact and fact.values}

    def look_up(subject: str) -> list[str] | None:
        if not (subject.startswith("$") and use.codes):
            return [value] if (value := _value_of(use, _spelled_out(subject, rule))) else None
        if subject[1] not in use.codes:
            return []
        # That a subfield is there is known, but not what it holds.
        return None if subject in compared else [subject]

    verdict = holds(rule.condition, look_up)
    # Nor is the way to a property in RDF.
    return None if verdict and "/" in rule.source_path else verdict


def _has_attribute(path: tuple[str, ...], test: str) -> bool | None:
    """For a test such as `type="uniform"`, `name type absent` or `point != "end"`."""
    found = _ATTRIBUTE.fullmatch(test)
    if not found or found[2] not in TESTED:
        return None
    owner, name, operator, values, presence = found.groups()
    steps = [step for step in path if not owner or step.partition(" ")[0] == owner]
    if not steps:
        return None
    value = (given := re.search(f' {name}="([^"]*)"', steps[-1])) and given[1]
    if presence:
        return (value is None) == (presence == "absent")
    return (value in values.split("|")) == (operator == "=")
