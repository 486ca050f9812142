"""LC's sheets from MARC to BIBFRAME: an outline of MARC beside one column a conversion.

The option `entered` holds rules that LC gives only in its process notes. Each has `from`, `path`,
`row`, and perhaps `condition` and `sets`, and takes the place of the sheets' pointers to the notes.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from urnmeta.core.crosswalk import AND, SEE_ROW, Outcome, Rule
from urnmeta.maintenance.harvest.crosswalks import marc
from urnmeta.maintenance.harvest.crosswalks.bibframe import Path, innermost, is_class
from urnmeta.maintenance.harvest.crosswalks.draft import (
    NO_SOURCE,
    NOT_UNDERSTOOD,
    End,
    Row,
    RuleDraft,
)
from urnmeta.maintenance.harvest.crosswalks.readers._conversion_cell import (
    Clause,
    opposite,
    read_clauses,
)
from urnmeta.maintenance.harvest.crosswalks.readers._marc_outline import Line, outline
from urnmeta.maintenance.harvest.crosswalks.tables import sheet_rows
from urnmeta.maintenance.harvest.draft import Reading


class _Context(NamedTuple):
    """What "##" continues in one column, under the conditions `facts`."""

    path: Path
    facts: tuple[str, ...] = ()


# A row may continue a path that the sheet does not give, as the source of a name does.
_UNKNOWN = _Context(Path(("…",)))


class _Statement(NamedTuple):
    facts: tuple[str, ...]
    target: Path | Outcome


@dataclass
class _Block:
    """A field or a position while its rows are read. Everything is kept by column."""

    heads: dict[str, _Context] = field(default_factory=dict)
    # Where an indicator decides the class: the test on the indicator, and the context then.
    variants: dict[str, list[tuple[str, _Context]]] = field(default_factory=dict)
    parts: dict[tuple[str, str], list[_Statement]] = field(default_factory=dict)

    def contexts(self, column: str) -> list[_Context]:
        """One for each variant, and the head's for the indicator's other values."""
        own = self.variants.get(column, [])
        found = [_Context(each.path, (test, *each.facts)) for test, each in own]
        if column not in self.heads:
            return found or ([_UNKNOWN] if column == "B" else self.contexts("B"))
        head = self.heads[column]
        if found and not is_class(head.path.steps[-1]):
            return found  # Without a class, the head's path is only the start of theirs.
        others = own if head.facts else [each for some in self.variants.values() for each in some]
        if taken := sorted({test.partition(" = ")[2] for test, _ in others}):
            head = _Context(head.path, (f"{others[0][0][:4]} != {'|'.join(taken)}", *head.facts))
        return [head, *found]


def read(reading: Reading, draft: RuleDraft) -> None:
    for path in reading.paths:
        name = re.sub(r"^ConvSpec-|-v[\d.]+$", "", PurePosixPath(path).stem)
        (_, heads), *body = sheet_rows(reading, path)
        columns = {chr(65 + i): i for i, head in enumerate(heads) if head.startswith("Conversion")}
        rows = [draft.row(name, number, [cell.strip() for cell in cells]) for number, cells in body]
        for lines in outline(draft, rows, leader=heads[0].startswith("LEADER")):
            _read_block(draft, lines, columns)
    _enter(draft, reading.options.get("entered", ()))


def _read_block(draft: RuleDraft, lines: list[Line], columns: dict[str, int]) -> None:
    block = _Block()
    cells = [
        {c: read_clauses(draft, text) for c, i in columns.items() if (text := line.row.cells[i])}
        for line in lines
    ]
    said: dict[int, dict[str, list[_Statement]]] = defaultdict(dict)
    # "see $t" may stand above $t, so rows that only join another are read last.
    for joining in False, True:
        for index, line in enumerate(lines):
            for column, clauses in cells[index].items():
                if any(clause.joins for clause in clauses) == joining:
                    said[index][column] = found = list(_statements(block, line, column, clauses))
                    block.parts.setdefault((line.code, column), found)
    by_value = {c for i, line in enumerate(lines) if line.kind == "value" for c in said[i]}
    for index, line in enumerate(lines):
        if line.same_as and not by_value:
            _copy(draft, line)
        elif line.kind == "position":
            # The values say more exactly what is converted.
            for column in by_value.intersection(said[index]):
                said[index][column] = [s for s in said[index][column] if s.target in list(Outcome)]
        elif line.kind == "field":
            said[index] |= {
                column: [_Statement(each.facts, each.path) for each in block.contexts(column)]
                for column in block.variants
                if column in block.heads
            }
        if cells[index] and not line.same_as:
            if not any(cells[index].values()) and line.kind not in ("note", "indicators"):
                draft.miss(line.row, NOT_UNDERSTOOD)
            _add(draft, line, said[index], len(lines) > 1 and len(block.heads) == len(said[index]))
        if line.kind == "indicator value":
            _add_variants(draft, lines[0], line, block, columns)


def _statements(
    block: _Block, line: Line, column: str, clauses: list[Clause]
) -> Iterator[_Statement]:
    """What one cell says. A path that later rows will continue is noted in the block."""
    for clause in clauses:
        facts = (*line.facts, *clause.facts)
        head = block.heads.get(column, _UNKNOWN)
        if line.kind in ("field", "position") or (head is _UNKNOWN and _decides_class(clause)):
            head = _Context(Path(("Work",)))
        if clause.joins:
            joined = block.parts.get((clause.joins, column)) if line.kind == "subfield" else None
            yield from joined or [_Statement(facts, Outcome.SEE_ELSEWHERE)]
        elif line.kind == "note" and clause.outcome is Outcome.SEE_ELSEWHERE:
            continue  # Further reading, which is not what becomes of the field.
        elif clause.outcome:
            yield _Statement((*head.facts, *facts), clause.outcome)
        elif clause.path is None:
            if line.kind == "position":
                block.heads[column] = _Context(head.path, facts)
        elif line.kind == "subfields":
            _extend(block, column, clause)
        elif line.kind == "subfield" and not clause.is_rooted:
            for context in block.contexts(column):
                yield _Statement((*context.facts, *facts), context.path.then(clause.path))
        else:
            path = (Path() if clause.is_rooted else head.path).then(clause.path)
            only_types_the_head = line.kind == "note" and not clause.path.steps
            if line.kind in ("field", "position") or only_types_the_head:
                block.heads[column] = _Context(path, (*head.facts, *facts))
            elif line.kind == "indicator value" and _decides_class(clause):
                steps = path.steps[:-1] if path.steps[-1].startswith("rdf") else path.steps
                variant = _Context(Path(steps, path.facts), (*head.facts, *clause.facts))
                block.variants.setdefault(column, []).append((line.facts[-1], variant))
            yield _Statement((*head.facts, *facts), path)


def _decides_class(clause: Clause) -> bool:
    steps = clause.path.steps if clause.path else ()
    return clause.is_rooted or bool(steps and (is_class(steps[0]) or steps[0] == "relation"))


def _extend(block: _Block, column: str, clause: Clause) -> None:
    """A path beside "Subfield Codes" leads on to where the subfields go."""

    def longer(context: _Context) -> _Context:
        start = Path((), context.path.facts) if clause.is_rooted else context.path
        return _Context(start.then(clause.path or Path()), context.facts)

    if column in block.variants:
        block.variants[column] = [(test, longer(each)) for test, each in block.variants[column]]
    else:
        # The other columns describe parts of the same related work.
        block.heads[column] = longer(block.contexts("B")[0])


def _add(draft: RuleDraft, line: Line, said: dict[str, list[_Statement]], full: bool) -> None:
    """`full` says that the row has a cell in each of the field's conversions."""
    every = [
        (column, _Statement(facts, each.target))
        for column in sorted(said)
        for each in said[column]
        if (facts := _relevant(each.facts, line.code)) is not None
    ]
    targets = {each.target for column in said for each in said[column]}
    if full and len(said) > 1 and len(targets) == 1 and targets <= set(Outcome):
        every = [(min(said), _Statement(line.facts, *targets))]
    for column, statement in every:
        row = line.row._replace(place=f"{line.row.place}, column {column}")
        facts = _beside(statement, [other for _, other in every])
        for source in line.sources if facts is not None else ():
            ends = [End(source.urn, facts=facts or ())]
            if not source.urn:
                draft.miss(line.row, NO_SOURCE)
            elif isinstance(statement.target, Outcome):
                draft.add(row, ends[0], statement.target)
            else:
                draft.join(row, ends, [innermost(draft, statement.target)])
    if every and not line.sources:
        draft.miss(line.row, NO_SOURCE)


def _beside(statement: _Statement, others: list[_Statement]) -> tuple[str, ...] | None:
    """A statement's condition, given the rest of its row. None if it adds nothing to that.

    One column may ignore what the next converts. Then nothing is lost.
    """
    facts, own = statement.facts, set(statement.facts)
    for other in others:
        if other.target == statement.target and set(other.facts) < own:
            return None
        if isinstance(statement.target, Outcome) and isinstance(other.target, Path):
            if not (more := [fact for fact in other.facts if fact not in own]):
                return None
            if own < set(other.facts) and statement.target is not Outcome.SEE_ELSEWHERE:
                facts += (opposite(more[0]) if len(more) == 1 else SEE_ROW,)
    return facts


def _relevant(facts: tuple[str, ...], code: str) -> tuple[str, ...] | None:
    """The facts that a subfield's presence leaves open, or None if it makes one false."""
    settled = [fact for fact in facts if code and re.fullmatch(rf"[$\w|]*\${code}\b\S* \w+", fact)]
    if any(fact.endswith(" absent") for fact in settled):
        return None
    return tuple(fact for fact in facts if fact not in settled)


def _add_variants(
    draft: RuleDraft, head: Line, line: Line, block: _Block, columns: dict[str, int]
) -> None:
    """An indicator that decides the class does so for its field, and for subfields it names."""
    for column, variants in block.variants.items():
        cell = line.row.cells[columns[column]]
        codes = re.findall(r"\$(\w)", cell.partition("concatenate")[2])
        row = line.row._replace(place=f"{line.row.place}, column {column}")
        for test, context in variants:
            if test == line.facts[-1] and column not in block.heads:
                parts = [marc.field_part(draft, head.tag, code) for code in ["", *codes]]
                sources = [End(part.urn, facts=(test, *context.facts)) for part in parts]
                draft.join(row, sources, [innermost(draft, context.path)])


def _copy(draft: RuleDraft, line: Line) -> None:
    """Give a position the rules of the one named in a cell such as "Same as 008-BOOKS/22"."""
    for rule in [rule for rule in draft.rules if rule.source == line.same_as]:
        row = f"{line.row.place}, as {rule.row.partition(', ')[2]}"
        draft.rules += [rule._replace(source=source.urn, row=row) for source in line.sources]


def _enter(draft: RuleDraft, entries: list[dict[str, Any]]) -> None:
    start = len(draft.rules)
    for entry in entries:
        facts = tuple(entry["condition"].split(AND)) if "condition" in entry else ()
        sources = [End(end.urn, facts=facts) for end in marc.references(draft, entry["from"])]
        target = innermost(draft, Path(tuple(entry["path"].split("/")), entry.get("sets", ())))
        draft.join(Row(entry["row"], (), restated=True), sources, [target])
    entered = {rule.source for rule in draft.rules[start:]}

    def is_answered(rule: Rule) -> bool:
        return rule.outcome is Outcome.SEE_ELSEWHERE and rule.source in entered

    draft.rules = [rule for rule in draft.rules if not is_answered(rule)]
