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
        table = _Table(draft, top)
        for row in _statements(rows):
            table.read(row)


class _Table:
    """A table while it is read. A row leans on those above it, as far as an empty one."""

    def __init__(self, draft: RuleDraft, top: str):
        self.draft, self.top = draft, top
        self.start: Path = (Step(top),)
        self.cited: list[End] = []
        # The type of a relatedItem chooses the field for all its subelements.
        self.types: dict[str, tuple[str, ...]] = {}
        self._end_block()

    def _end_block(self) -> None:
        self.named = self.path = self.start
        self.indicators: dict[str, tuple[str, ...]] = {}

    def read(self, row: Row) -> None:
        left, right = row.cells
        if (opened := mods.heading(self.draft, self.top, left)) or not (left or right):
            self.start = opened or self.start
            self._end_block()
            return
        source, targets = self._source(left, right), _targets(self.draft, right, self.cited)
        self.cited = targets or self.cited
        for target in targets if not left.endswith("value:") else ():
            tag, facts = marc.tag_of(target), source.facts
            if source.path == "relatedItem":
                self.types[tag] = tuple(f"relatedItem {fact}" for fact in facts if fact != SEE_ROW)
            else:
                facts = (*self.types.get(tag, ()), *facts)
            self.draft.join(row, [source._replace(facts=facts)], [self._with_indicators(target)])

    def _with_indicators(self, target: End) -> End:
        """A subfield goes into the field whose indicators an earlier row has set."""
        tag = marc.tag_of(target)
        if own := tuple(fact for fact in target.facts if fact.startswith("ind")):
            self.indicators[tag] = own
        elif "$" in target.path:
            return target._replace(facts=(*self.indicators.get(tag, ()), *target.facts))
        return target

    def _source(self, left: str, right: str) -> End:
        role = _ROLE.search(left)
        left = re.sub(r'"contents?(?: of [^"]*)?"', '"@"', _ROLE.sub("", left))
        steps, value = mods.read_steps(left), mods.read_value(left.partition(" and attribute")[0])
        if steps and steps[0].name:
            self.named = self.path = mods.descend(self.draft, self.path, steps)
        else:
            holder = self.named if value or not steps else self.named[:1]
            self.path = mods.descend(self.draft, holder, steps)
        source = mods.end_of(self.draft, self.path, value)
        facts = list(source.facts)
        if "or no point" in left:
            facts = [fact.replace('point="start"', 'point != "end"') for fact in facts]
        if role:
            facts.append(f"role {'!=' if role[1] else '='} creator")
        if _IN_PROSE.search(f"{left} {right.partition('; also')[0]}"):
            facts.append(SEE_ROW)
        return source._replace(facts=tuple(facts))


def _statements(rows: list[tuple[Row, bool]]) -> Iterator[Row]:
    """The rows, with those joined that only continue one side of the one above."""
    current, above = rows[0][0], rows[0][0].cells[0]
    for row, indented in rows[1:]:
        (left, right), (so_far, target) = row.cells, current.cells
        spanned, above = bool(left) and left == above, left
        if "altRepGroup" in left:
            continue  # It only repeats the rows above for another script.
        if spanned or (right and not left and not re.match(r"00[78]/", right)):
            more = "" if right in target else f" {right}"
            current = current._replace(cells=[so_far, target + more]).under(row)
            continue
        unfinished = so_far.endswith((" and", " or", " no", " with", "="))
        continues = (target and not right) or (unfinished and target in ("", right))
        if indented and left and continues and not left.endswith("value:"):
            current = current._replace(cells=[f"{so_far} {left}", target or right]).under(row)
        elif "\n" in left and left.startswith("<"):  # Several sources, one a line.
            yield current
            *others, current = (row._replace(cells=[line, right]) for line in left.splitlines())
            yield from others
        else:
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
