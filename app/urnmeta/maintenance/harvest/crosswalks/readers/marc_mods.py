"""LC's page from MARC to MODS: one table a top-level element, with MARC on the left."""

import re
from collections.abc import Iterator

from urnmeta.maintenance.harvest.crosswalks import marc, mods
from urnmeta.maintenance.harvest.crosswalks.draft import NOT_UNDERSTOOD, End, Row, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.mods import Path, Step
from urnmeta.maintenance.harvest.draft import Reading

_CODES = re.compile(r"\(code (.*)\)|([a-z](?:, [a-z])*)")
_CONTENT = re.compile(r'"(?:contents?|text) of (?:subfield ?)?(\$\w)?"')


def read(reading: Reading, draft: RuleDraft) -> None:
    for top, rows in mods.element_tables(reading, draft, right="<|with"):
        table = _Table(draft, top, rows[0][0].cells[1])
        body = [row for row, _ in rows[1:]]
        for row, (left, right) in zip(body, [*(row.cells for row in body[1:]), "  "], strict=True):
            # The attributes of '<genre> with' may stand in a row of their own.
            more = f" {right}" if not left and right.startswith("attribute") else ""
            table.read(row._replace(cells=[row.cells[0], row.cells[1] + more]))


class _Table:
    """A table while it is read. Most rows lean on those above them."""

    def __init__(self, draft: RuleDraft, top: str, head: str):
        self.draft = draft
        self.start: Path = (Step(top),)
        # Conditions for the whole table: for every field, and by tag.
        self.always = marc.take_facts(head)[0]
        self.by_tag: dict[str, tuple[str, ...]] = {}
        self.cited: list[End] = []
        self.right = ""
        self._end_block()

    def _end_block(self) -> None:
        self.named = self.governing = self.start
        self.takes_attributes = False
        # The tags of the row that governs those below it, each with its conditions.
        self.scope: dict[str, tuple[str, ...]] = {}

    def read(self, row: Row) -> None:
        left, right = row.cells
        if opened := mods.heading(self.draft, self.start[0].name, left):
            self.start = opened
            self._end_block()
        elif not (left or right):
            self._end_block()
        elif left.startswith("880"):
            pass  # These only repeat the rows above for another script.
        elif letter := marc.material("007", left):
            self.cited = marc.positions(self.draft, "007", "01", letter)
        elif not right and not left.startswith("or "):
            self._note(left)
        else:
            self.right = right or self.right
            for cited, target in _pairs(left, self.right):
                self._rule(row, cited, target)

    def _note(self, text: str) -> None:
        if re.fullmatch(r"[\d, ]+", text):
            self.cited = marc.references(self.draft, text)
        elif " only " in text:
            for line in text.splitlines():
                ends = marc.references(self.draft, line, prose=False)
                self.by_tag |= {marc.tag_of(end): end.facts for end in ends}

    def _rule(self, row: Row, left: str, right: str) -> None:
        sources = self._sources(left, right)
        tags = {marc.tag_of(source) for source in sources}
        governed = bool(tags) and tags <= self.scope.keys() and not right.startswith("with")
        first, *others = re.split(r" or (?:use )?(?=<)", right)
        paths = [self._path(text, sources, governed) for text in (*others, first)]
        if right.endswith("value:") or not left:
            return
        if not sources:
            self.draft.miss(row, NOT_UNDERSTOOD)
            return
        opens = _are_plain_fields(sources) and not governed and right.startswith("<")
        if opens or right.endswith(" and") or right.startswith("with"):
            self.scope = {marc.tag_of(source): source.facts for source in reversed(sources)}
            self.governing, governed = paths[-1], False
        ends = []
        for source in sources:
            tag = marc.tag_of(source)
            given = (*self.by_tag.get(tag, ()), *(self.scope[tag] if governed else ()))
            if "$t" not in left and marc.field_part(self.draft, tag, "t").urn:
                given += self.always
            settled = f"{source.path[4:]} present"
            ends.append(
                End(source.urn, facts=tuple(f for f in source.facts + given if f != settled))
            )
        targets = [mods.end_of(self.draft, path, mods.read_value(right)) for path in paths[::-1]]
        self.draft.join(row, ends, targets)

    def _sources(self, left: str, right: str) -> list[End]:
        if codes := _CODES.fullmatch(left):
            fact = f"value = {marc.values(codes[1] or codes[2])}"
            return [
                end._replace(facts=(fact, *(f for f in end.facts if not f.startswith("value"))))
                for end in self.cited
            ]
        tags = ", ".join(dict.fromkeys(map(marc.tag_of, self.cited)))
        content = _CONTENT.search(right)
        found = []
        for line in re.split(r"(?<!,)\n(?!and|\(|\[)", re.sub(r"\[.*\]", "", left)):
            if re.match(r"(?:if )?\$|ind", line):
                line = f"{tags} {line}"
            if content and content[1] and "$" not in line and right.startswith("add"):
                line += f" {content[1]}"
            found += marc.references(self.draft, line)
        if not re.match(r"(?:if )?\$|ind", left):
            self.cited = found or self.cited
        return found

    def _path(self, text: str, sources: list[End], governed: bool) -> Path:
        def content(match: re.Match[str]) -> str:
            is_source = not match[1] or any(each.path.endswith(match[1]) for each in sources)
            return '"@"' if is_source else f'"{match[1]}"'

        text = re.sub(r"add (?:attribute )?(\w+)$", r'\1="@"', _CONTENT.sub(content, text))
        steps = mods.read_steps(re.sub(r"with no .*", "", text))
        if text.startswith("["):
            return self.start
        if not steps or (not steps[0].name and self.takes_attributes):
            return mods.descend(self.draft, self.named, steps)
        bare = tuple(Step(step.name) for step in self.named)
        if not steps[0].name:
            return mods.descend(self.draft, (self.governing if governed else bare)[:1], steps)
        if governed:
            kept = {step.name: step for step in self.governing}
            bare = tuple(kept.get(step.name, step) for step in bare)
        self.named = mods.descend(self.draft, bare, steps)
        self.takes_attributes = text.endswith("with")
        return self.named


def _are_plain_fields(sources: list[End]) -> bool:
    return all(len(source.path) == 3 and not source.facts for source in sources)


def _pairs(left: str, right: str) -> Iterator[tuple[str, str]]:
    """Some rows hold several, one a line."""
    lefts, rights = left.splitlines(), right.splitlines()
    if len(lefts) == len(rights) > 1:
        yield from zip(lefts, rights, strict=True)
    else:
        yield left, " ".join(rights)
