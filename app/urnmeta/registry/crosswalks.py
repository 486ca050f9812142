"""The file of a crosswalk: a table with one rule a line, after "#" lines that describe it."""

import re
from pathlib import Path
from typing import Any

from urnmeta.core.crosswalk import Crosswalk, Outcome, Rule
from urnmeta.core.urn import SCHEME
from urnmeta.errors import InvalidData
from urnmeta.registry.folder.tsv import fault, read_rows, write_rows

# An id is part of file names and IRIs.
ID = re.compile(r"[a-z0-9]+(?:[.-][a-z0-9]+)*")

_COLUMNS = ("from", "outcome", "to", *Rule._fields[3:])
_ABOUT = ("id", "source", "target", "title", "publisher", "edition", "licence", "url", "notice")
_OUTCOMES = {each.value: each for each in Outcome if each is not Outcome.NOT_MENTIONED}


def crosswalk_files(root: Path) -> list[Path]:
    """The shipped crosswalks. `root` holds data/."""
    return sorted((root / "data" / "crosswalks").glob("*.tsv"))


def write_crosswalk(crosswalk: Crosswalk) -> bytes:
    about = [(f"#{key}", getattr(crosswalk, key)) for key in (*_ABOUT, "unplaced")]
    rows = [(key, str(value)) for key, value in about if value]
    return write_rows(_COLUMNS, [*rows, *map(_cells, crosswalk.rules)])


def _cells(rule: Rule) -> list[str]:
    source, target = rule.source.removeprefix(SCHEME), rule.target.removeprefix(SCHEME)
    labelled = "yes" if rule.model_labelled else ""
    return [source, rule.outcome, target, *rule[3:8], labelled, rule.erratum, rule.prose]


def read_crosswalk(content: bytes, name: str) -> Crosswalk:
    """`name` is the file's, for messages. Whether the URNs exist is left to validation."""
    about: dict[str, Any] = {}
    rules = []
    for line, cells in read_rows(name, content, _COLUMNS):
        first, second, target, path, condition, sets, source_path, row, labelled, *notes = cells
        if first == "#unplaced" and second.isdecimal():
            about["unplaced"] = int(second)
        elif first.startswith("#"):
            if first[1:] not in _ABOUT:
                raise fault(name, line, f"{first} {second} says nothing known of a crosswalk")
            about[first[1:]] = second
        elif second not in _OUTCOMES:
            raise fault(name, line, f"the outcome must be one of {', '.join(_OUTCOMES)}")
        else:
            ends = SCHEME + first, _OUTCOMES[second], target and SCHEME + target
            rules.append(
                Rule(*ends, path, condition, sets, source_path, row, bool(labelled), *notes)
            )
    if missing := [key for key in _ABOUT[:3] if not about.get(key)]:
        raise InvalidData(f"{name} has no line #{missing[0]}.")
    if not ID.fullmatch(about["id"]):
        raise InvalidData(f"{name}: #id must be lower-case letters and digits, joined by hyphens.")
    return Crosswalk(**about, rules=tuple(rules))
