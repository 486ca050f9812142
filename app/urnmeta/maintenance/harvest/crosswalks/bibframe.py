"""Paths of BIBFRAME properties and classes, as in "I - title - Title - mainTitle"."""

import re
from typing import NamedTuple

from urnmeta.maintenance.harvest.crosswalks.draft import End, RuleDraft

ROOTS = {"W": "Work", "I": "Instance"} | {
    n: n for n in ("Work", "Instance", "Item", "AdminMetadata")
}

_TOKEN = re.compile(r'(?:[\s/#>*=\-–]|"(?=http))*(https?://[^\s";,)]+|[A-Za-z][\w:]*)')
_FOREIGN = ("rdf:", "rdfs:", "madsrdf:")


class Path(NamedTuple):
    """`facts` are the constants met on the way, such as the type of a note."""

    steps: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()

    def then(self, other: "Path") -> "Path":
        steps = list(self.steps)
        for step in other.steps:
            if step in ("associatedResource", "relationship") and "Relation" in steps:
                # Both hang on the Relation, though the sheets write one after the other.
                del steps[steps.index("Relation") + 1 :]
            elif len(steps) > 1 and _narrows(steps[-1], step):
                steps.pop()
            steps.append(step)
        # A constant without a subject is the value of the path that it continues.
        subject = next((step for step in reversed(steps) if not is_class(step)), "")
        facts = [subject + fact if fact.startswith(" =") else fact for fact in other.facts]
        return Path(tuple(steps), (*self.facts, *facts))


def is_class(step: str) -> bool:
    return step.rpartition(":")[2][:1].isupper()


def _narrows(last: str, step: str) -> bool:
    """Whether a class takes the place of the one before it. A Topic holds others as its parts."""
    same_vocabulary = last.startswith("madsrdf:") == step.startswith("madsrdf:")
    return is_class(last) and is_class(step) and same_vocabulary and last != "Topic"


def term(draft: RuleDraft, step: str) -> str:
    """A step's URN. The sheets usually leave out "bf:", and sometimes "bflc:"."""
    prefix, _, name = step.rpartition(":")
    if prefix not in ("", "bflc"):
        return ""
    core, extension = draft.known(f"urn:meta:bf-{name}"), draft.known(f"urn:meta:bf:lc-{name}")
    return (extension or core) if prefix else (core or extension)


def read_path(draft: RuleDraft, text: str) -> tuple[Path, str]:
    """The path with which a text begins, and the rest of the text."""
    steps: list[str] = []
    facts = []
    end = 0
    while match := _TOKEN.match(text, end):
        word, after = match[1].removeprefix("bf:"), text[match.end() :]
        if word.startswith("http"):
            subject = next((step for step in reversed(steps) if not is_class(step)), "")
            if not (word.endswith("/") or "<" in word):  # Otherwise it is the stem of many IRIs.
                facts.append(f"{subject} = {word.rstrip('.')}")
            if steps[-1:] == ["rdf:type"]:
                steps.pop()
        elif not steps and word in ROOTS:
            steps.append(ROOTS[word])
        elif term(draft, word) or _looks_like_term(word, after):
            if word not in ("rdf:resource", "rdfs:resource", "rdf:about", "xs:date"):
                steps.append(word)
        else:
            break
        end = match.end()
    return Path(tuple(steps), tuple(facts)), text[end:]


def _looks_like_term(word: str, after: str) -> bool:
    """A term that the registry lacks must not pass for prose, or the path would end too soon."""
    goes_on = word != "URI" and re.match(r" +- +\w", after)
    return bool(goes_on or re.search(r":\w|[a-z][A-Z]", word))


def innermost(draft: RuleDraft, path: Path) -> End:
    """A path's last BIBFRAME property, or the class where it only gives a type."""
    own = [step for step in path.steps[1:] if not step.startswith(_FOREIGN)]
    properties = [step for step in own if not is_class(step)]
    last = own[-1:] if path.steps[-2:-1] == ("rdf:type",) else properties[-1:]
    return End(term(draft, last[0]) if last else "", "/".join(path.steps), path.facts)
