"""The University of Washington's map from RDA to BIBFRAME, in Kiegel's syntax.

In "title >> Title > mainTitle", ">>" leads to a node of a class and ">" to a property. "*" marks
an IRI value, "=" a constant, ";" a step back, and a line "or" separates alternatives.
"""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from urnmeta.core.crosswalk import Outcome
from urnmeta.maintenance.harvest.crosswalks.bibframe import Path, innermost, is_class
from urnmeta.maintenance.harvest.crosswalks.draft import End, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.tables import csv_rows
from urnmeta.maintenance.harvest.draft import Reading

_TOKEN = re.compile(r'(; *>?)|([A-Za-z][\w:]*)[\w.]*(\*)?(?:= ?("[^"]*"|<[^>]*>))?')
_ELEMENT = re.compile(r"rdaregistry\.info/Elements/(\w+)/(P\d+)")
_ROOTS = {"w": "Work", "e": "Work", "m": "Instance", "i": "Item"}


def read(reading: Reading, draft: RuleDraft) -> None:
    for path in reading.paths:
        (_, heads), *body = csv_rows(reading, path)
        columns = heads.index("RDA IRI"), heads.index("Kiegel syntax")
        table = PurePosixPath(path).stem.partition("_")[0]
        for number, cells in body:
            row = draft.row(table, number, [cells[column] for column in columns])
            match = _ELEMENT.search(row.cells[0])
            source = End(draft.known(f"urn:meta:rda:{match[1]}-{match[2]}") if match else "")
            if source.urn and row.cells[1].strip().lower() == "not mapped":
                draft.add(row, source, Outcome.IGNORED)
                continue
            root = _ROOTS.get(match[1], "") if match else ""
            texts = re.split(r"\n\s*or\s*\n", row.cells[1])
            ends = [innermost(draft, each) for text in texts for each in _paths(root, text)]
            # An IRI value and a node with a label are two forms of one target.
            distinct = {(end.urn, end.path.split("/")[1]): end for end in sorted(ends, key=_length)}
            draft.join(row, [source], list(distinct.values()))


def _length(end: End) -> int:
    return len(end.path)


def _paths(root: str, text: str) -> Iterator[Path]:
    """The ways to where the value goes. Constants are facts of each."""
    ways, facts, steps = [], [], [root]
    for back, name, is_iri, constant in _TOKEN.findall(text):
        if back:
            classes = [i for i, step in enumerate(steps) if is_class(step)]
            steps = (
                steps[: classes[max(len(classes) - 2, min(1, len(classes) - 1))] + 1]
                if ">" in back
                else [root]
            )
        elif constant:
            subject = steps[-2] if name == "rdfs:label" and len(steps) > 2 else name
            facts.append(f"{subject} = {constant.strip('<>')}")
        else:
            if not is_class(name) and not is_class(steps[-1]):
                steps.pop()
            steps.append(name)
            if is_iri or name.startswith("rdf") or not re.search(rf"\b{name} *>>", text):
                ways.append(() if is_class(name) else tuple(steps))
    for way in filter(None, ways):
        yield Path(way, tuple(facts))
