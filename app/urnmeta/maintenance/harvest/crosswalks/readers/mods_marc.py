"""LC's page from MODS to MARC: one table a top-level element, with MODS on the left."""

import re
from collections.abc import Iterator

from urnmeta.core.crosswalk import SEE_ROW
from urnmeta.maintenance.harvest.crosswalks import marc, mods
from urnmeta.maintenance.harvest.crosswalks.draft import End, Row, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.mods import Path, Step
from urnmeta.maintenance.harvest.draft import Reading

_ROLE = re.compile(r"and (no )?(?:with <name>)?<role>.*creator.*")
_CODE = re.compile(r'(?:code ")?([a-z])(?:"$| ?; also)')
_IN_PROSE = re.compile(
    r"\((?:1st|each)|is not|additional|\b(?:first|second) \$|\bif (?!<|attribute)|\bif$"
)
# "$t in 773, 774" is how this page sometimes writes "773, 774 $t".
_SUBFIELD_FIRST = re.compile(r"(\$\w) in ((?:\d{3},? ?)+)")


def read(reading: Reading, draft: RuleDraft) -> None:
    for top, rows in mods.element_tables(reading, draft, right=r"\d{3}|Leader|\$|. ; also"):
        start: Path = (Step(top),)
        named = path = start
        cited: list[End] = []
        for row in _statements(rows):
            left, right = row.cells
            if opened := mods.heading(draft, top, left):
                start = opened
            if opened or not (left or right):
                named = path = start
                continue
            role = _ROLE.search(left)
            left = re.sub(r'"contents?(?: of [^"]*)?"', '"@"', _ROLE.sub("", left))
            steps = mods.read_steps(left)
            value = mods.read_value(left.partition(" and attribute")[0])
            if steps and steps[0].name:
                named = path = mods.descend(draft, path, steps)
            else:
                path = mods.descend(draft, named if value or not steps else named[:1], steps)
            targets = _targets(draft, right, cited)
            cited = targets or cited
            source = mods.end_of(draft, path, value)
            facts = [f"role {'!=' if role[1] else '='} creator"] if role else []
            facts += [SEE_ROW] if _IN_PROSE.search(f"{left} {right.partition('; also')[0]}") else []
            # The page always adds "or no point attribute" to a start.
            facts[:0] = [
                fact.replace('point="start"', 'point != "end"') if "or no" in left else fact
                for fact in source.facts
            ]
            if targets and not left.endswith("value:"):
                draft.join(row, [source._replace(facts=tuple(facts))], targets)


def _statements(rows: list[tuple[Row, bool]]) -> Iterator[Row]:
    """The rows, with those joined that only continue the left side of the one above."""
    current, above = rows[0][0], ""
    for row, indented in rows[1:]:
        (left, right), (so_far, target) = row.cells, current.cells
        spanned, above = bool(left) and left == above, left
        if spanned or "altRepGroup" in left:
            continue  # A default for when the element is absent, or another script.
        unfinished = so_far.endswith((" and", " or", " no", " with", "="))
        continues = (target and not right) or (unfinished and target in ("", right))
        if indented and left and continues and not left.endswith("value:"):
            current = current._replace(cells=[f"{so_far} {left}", target or right]).under(row)
        elif "\n" in left and left.startswith("<"):  # Several sources, one a line.
            yield current
            *others, current = (row._replace(cells=[line, right]) for line in left.splitlines())
            yield from others
        elif left or not right or re.match(r"00[78]/", right):
            yield current
            current = row if left or not right else row._replace(cells=[so_far, right])
    yield current


def _targets(draft: RuleDraft, text: str, cited: list[End]) -> list[End]:
    if code := _CODE.match(text):
        return [end._replace(facts=(f"value = {code[1]}",)) for end in cited]
    if counted := re.search(r"(ind[12])=number", text):
        return [marc.field_part(draft, marc.tag_of(cited[0]), counted[1])]
    text = _SUBFIELD_FIRST.sub(r"\2 \1", re.sub(r"\[[^]]*\]", "", text))
    lines = re.split(r"[;\n]", text)
    return [end for line in lines for end in marc.references(draft, line, prose=False)]
