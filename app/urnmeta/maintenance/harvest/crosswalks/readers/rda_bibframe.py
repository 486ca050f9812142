"""The University of Washington's map from RDA to BIBFRAME, in Kiegel's syntax.

In "title >> Title > mainTitle", ">>" leads to a node of a class and ">" to a property. "*" marks
an IRI value, "=" a constant, ";" a step back, and a line "or" separates alternatives.
"""

import re
from pathlib import PurePosixPath

from urnmeta.core.crosswalk import Outcome
from urnmeta.maintenance.harvest.crosswalks.bibframe import Path, innermost, is_class
from urnmeta.maintenance.harvest.crosswalks.draft import NO_SOURCE, End, Row, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.tables import csv_rows
from urnmeta.maintenance.harvest.draft import Reading

_TOKEN = re.compile(r'(;)|([A-Za-z][\w:]*)[\w.]*(?:\*?= ?("[^"]*"|<[^>]*>)|(\*| *>>)?)')
_ELEMENT = re.compile(r"rdaregistry\.info/Elements/(\w+)/(P\d+)")
# A line "or", or a ";" after which the next statement starts at the resource again.
_NEXT_STATEMENT = re.compile(r"\n\s*or\s*\n|;(?! *>)")
_ROOTS = {"w": "Work", "e": "Work", "m": "Instance", "i": "Item"}


def read(reading: Reading, draft: RuleDraft) -> None:
    for path in reading.paths:
        (_, heads), *body = csv_rows(reading, path)
        columns = heads.index("RDA IRI"), heads.index("Kiegel syntax")
        table = PurePosixPath(path).stem.partition("_")[0]
        for number, cells in body:
            _read_row(draft, draft.row(table, number, [cells[column] for column in columns]))


def _read_row(draft: RuleDraft, row: Row) -> None:
    iri, syntax = row.cells
    match = _ELEMENT.search(iri)
    if not (match and (urn := draft.known(f"urn:meta:rda:{match[1]}-{match[2]}"))):
        draft.miss(row, NO_SOURCE)
    elif syntax.strip().lower() == "not mapped":
        draft.add(row, End(urn), Outcome.IGNORED)
    else:
        paths = [_path(_ROOTS[match[1]], text) for text in _NEXT_STATEMENT.split(syntax)]
        # An IRI value and a node with a label are two forms of one target. The longer is kept.
        ends = [innermost(draft, path) for path in sorted(paths, key=lambda p: len(p.steps))]
        distinct = {(end.urn, *end.path.split("/")[:2]): end for end in ends if end.path}
        draft.join(row, [End(urn)], list(distinct.values()))


def _path(root: str, text: str) -> Path:
    """The way to where the value goes, if it goes anywhere. Constants are its facts."""
    steps, facts = [root], []
    way: tuple[str, ...] = ()
    for back, name, constant, mark in _TOKEN.findall(text):
        if back:
            del steps[max(3, len(steps) - 2) :]
        elif constant:
            subject = steps[-2] if name == "rdfs:label" and len(steps) > 2 else name
            facts.append(f"{subject} = {constant.strip('<>')}")
        elif is_class(name) or ">>" in mark:
            steps.append(name)
        else:
            way = way or (*steps, name)
    return Path(way, tuple(facts))
