"""How conversion tables cite MODS: '<role><roleTerm> with type="text"'."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from urnmeta.maintenance.harvest.crosswalks.draft import End, Row, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.tables import page_tables
from urnmeta.maintenance.harvest.draft import Reading

PREFIX = "urn:meta:mods-"

_TOKEN = re.compile(r'< ?(\w+)|\bno (type|authority)\b|([\w:]+) ?= ?(?:"([^"<>]*)"?|([a-z]+)")')
_TITLE = re.compile(r'<title> with (no )?<titleInfo> (type(?:="\w+")?)')
_NO_FACT = re.compile(r"\[[^]]*\]?|or not? point attribute|under <\w+>|</\w+>")


class Step(NamedTuple):
    """An element, with facts about its attributes."""

    name: str
    facts: tuple[str, ...] = ()


Path = tuple[Step, ...]


def read_steps(text: str) -> list[Step]:
    """The elements that a text names. Attributes that come before any are in a nameless step."""
    text = _TITLE.sub(r"<titleInfo> \1\2 <title>", _NO_FACT.sub("", text))
    steps = [Step("")]
    for name, absent, attribute, value, loose in _TOKEN.findall(text):
        if name:
            steps.append(Step(name))
            continue
        fact = f"{absent} absent" if absent else f'{attribute}="{(value or loose).strip()}"'
        steps[-1] = Step(steps[-1].name, (*steps[-1].facts, fact))
    return steps if steps[0].facts else steps[1:]


def read_value(text: str) -> str:
    """The fixed content that a cell gives its element, if any."""
    text = " ".join(re.sub(r"\[[^]]*\]", "", text).split())
    found = re.search(
        r'>="([^"]*)"$|(?<=[\w"])>(\w[\w -]*)$|^(?:then )?(?:value: )?([^<=:]+)$', text
    )
    value = next(filter(None, found.groups()), "").strip() if found else ""
    return "" if value.startswith(("add ", "with", "attribute", "content")) else value


def descend(draft: RuleDraft, path: Path, steps: Sequence[Step]) -> Path:
    """Hang each step on the innermost element so far that the schema lets hold it."""
    for step in steps:
        if not step.name:
            path = (*path[:-1], Step(path[-1].name, (*path[-1].facts, *step.facts)))
        elif step.name == path[0].name:
            path = (step,)
        else:
            path = (*_way_to(draft, path, step.name), step)
    return path


def _way_to(draft: RuleDraft, path: Path, name: str) -> Path:
    def parents(child: str) -> list[str]:
        element = draft.elements.get(PREFIX + child)
        return [urn.removeprefix(PREFIX) for urn in element.possible_parents] if element else []

    for depth in range(len(path), 0, -1):
        if path[depth - 1].name in parents(name):
            return path[:depth]
    # The tables may leave out one level, as titleInfo between relatedItem and title.
    between = [each for each in parents(name) if path[0].name in parents(each)]
    between.sort(key=lambda each: each in ("part", "relatedItem"))
    return (path[0], *map(Step, between[:1]))


def heading(draft: RuleDraft, top: str, text: str) -> Path | None:
    """The path that a row such as "physical description subelement:" opens."""
    if not (match := re.fullmatch(r"([\w ]+) subelement:?", text)):
        return None
    name = re.sub(r" (\w)", lambda letter: letter[1].upper(), match[1])
    return (Step(top), Step(name if draft.known(PREFIX + name) else f"{name}Info"))


def end_of(draft: RuleDraft, path: Path, value: str = "") -> End:
    """An attribute that takes a subfield's content ends the path, and others are facts."""
    names = [step.name for step in path]
    facts = []
    for step in path:
        for fact in step.facts:
            attribute, _, content = fact.partition("=")
            if content != '"@"':
                facts.append(fact if step is path[-1] else f"{step.name} {fact}")
            elif step is path[-1]:
                names.append(f"@{attribute}")
    facts += [f'value = "{value}"'] if value else []
    return End(draft.known(PREFIX + path[-1].name), "/".join(names), tuple(facts))


def element_tables(
    reading: Reading, draft: RuleDraft, right: str
) -> Iterator[tuple[str, list[tuple[Row, bool]]]]:
    """Each top-level element's table: rows of two cells, and whether the row is indented.

    The pages indent with empty cells. The pattern `right` tells where the right side begins.
    """
    for grid in page_tables(reading, reading.paths[0]):
        top = grid[0][0].strip("<>")
        starts = Counter(i for row in grid for i, c in enumerate(row) if i and re.match(right, c))
        if draft.known(PREFIX + top) and starts:
            split = min(column for column, count in starts.items() if count * 4 > starts.total())
            halves = [
                [" ".join(filter(None, half)) for half in (row[:split], row[split:])]
                for row in grid
            ]
            rows = [draft.row(top, number, cells) for number, cells in enumerate(halves, 1)]
            yield top, [(row, not any(cells[:1])) for row, cells in zip(rows, grid, strict=True)]
