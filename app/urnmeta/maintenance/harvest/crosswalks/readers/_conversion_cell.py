"""One cell of LC's sheets from MARC to BIBFRAME, taken apart into clauses."""

import re
from typing import NamedTuple

from urnmeta.core.crosswalk import SEE_ROW, Outcome
from urnmeta.maintenance.harvest.crosswalks.bibframe import ROOTS, Path, read_path
from urnmeta.maintenance.harvest.crosswalks.draft import RuleDraft
from urnmeta.maintenance.harvest.crosswalks.marc import read_condition

_NEXT_CLAUSE = re.compile(r"(?:[;\n]|\. )\s*(?=(?:if(?! necessary)|else|otherwise)\b)", re.I)
_ACTION = re.compile(r"##|\b(?:W|I|Item) +- |\bignore\b|\bsee \w|$", re.I)
_WORDS = {"ignore": Outcome.IGNORED, "nac": Outcome.NOT_ATTEMPTED}
_POINTER = re.compile(r"\b(?:see|according to|process with)\b", re.I)
_OPPOSITES = {" = ": " != ", " present": " absent", " absent": " present"}


class Clause(NamedTuple):
    """Under `facts`: an outcome, a path, the target of the subfield `joins`, or just the facts."""

    facts: tuple[str, ...]
    outcome: Outcome | None = None
    path: Path | None = None
    joins: str = ""
    is_rooted: bool = False


def read_clauses(draft: RuleDraft, cell: str) -> list[Clause]:
    """What a cell says. It is empty for an instruction that names no target."""
    clauses: list[Clause] = []
    for text in _NEXT_CLAUSE.split(cell.strip()):
        facts: tuple[str, ...] = ()
        if lead := re.match(r"(if not,|else|otherwise)|(?:if|when)\b", text, re.I):
            action = _ACTION.search(text)
            start = action.start() if action else 0
            test = re.sub(r",? (?:also )?make a conversion.*", "", text[:start])
            facts, text = _otherwise(clauses) if lead[1] else read_condition(test), text[start:]
        clause = _action(draft, text, facts)
        if clause or (facts and not clauses):
            clauses.append(clause or Clause(facts))
    if clauses and re.search(r"do not convert|only convert|^ignore if|ignore additional", cell):
        clauses[0] = clauses[0]._replace(facts=(*clauses[0].facts, SEE_ROW))
    return clauses


def opposite(fact: str) -> str:
    return next((fact.replace(a, b) for a, b in _OPPOSITES.items() if a in fact), SEE_ROW)


def _otherwise(clauses: list[Clause]) -> tuple[str, ...]:
    """The facts that hold when those of no earlier clause do."""
    tests = [clause.facts[0] for clause in clauses if len(clause.facts) == 1]
    if len(tests) == len(clauses) == 1:
        return (opposite(tests[0]),)
    subjects, _, values = zip(*(test.partition(" = ") for test in tests or [""]), strict=True)
    if len(tests) == len(clauses) and len(set(subjects)) == 1 and all(values):
        return (f"{subjects[0]} != {'|'.join(values)}",)
    return (SEE_ROW,)


def _action(draft: RuleDraft, text: str, facts: tuple[str, ...]) -> Clause | None:
    if word := re.match(r"(ignore|nac)\b", text, re.I):
        return Clause(facts, _WORDS[word[1].lower()])
    if joined := re.fullmatch(r"see \$(\w)(?: ;.*)?", text, re.I):
        return Clause(facts, joins=joined[1])
    first, *others = re.split(r";|(?<!from)(?<!from )\n| AND ", text)
    path, _ = read_path(draft, first)
    if path.steps[-1:] == ("rdf:type",) or not (path.steps or first.startswith("#")):
        return Clause(facts, Outcome.SEE_ELSEWHERE) if _POINTER.search(text) else None
    for other in others:
        more, rest = read_path(draft, re.sub(r"^\s*(?:also )?(?:add|and)\b", "", other, flags=re.I))
        if re.fullmatch(r"[\s-]*URI", rest):  # The value goes one step further down.
            path = path.then(more)
        elif more.steps[:1] == ("rdf:type",) and more.steps[1:]:
            path = path.then(Path((), (f"rdf:type = {more.steps[1]}",)))
        else:
            path = path.then(Path((), more.facts))
    return Clause(facts, path=path, is_rooted=first[0] != "#" and path.steps[0] in ROOTS)
