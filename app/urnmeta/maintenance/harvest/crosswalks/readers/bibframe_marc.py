"""LC's sheets from BIBFRAME to MARC: a path, its MARC target and notes, in blocks of rows."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import NamedTuple

from urnmeta.core.crosswalk import SEE_ROW
from urnmeta.maintenance.harvest.crosswalks import marc
from urnmeta.maintenance.harvest.crosswalks.bibframe import (
    ROOTS,
    Path,
    innermost,
    is_class,
    read_path,
    term,
)
from urnmeta.maintenance.harvest.crosswalks.draft import (
    NO_TARGET,
    NOT_UNDERSTOOD,
    End,
    Row,
    RuleDraft,
)
from urnmeta.maintenance.harvest.crosswalks.tables import sheet_rows
from urnmeta.maintenance.harvest.draft import Reading

_FIELD = re.compile(r"\d{3}(?![\d/])")
_POSITION = re.compile(r"(Leader|00[78])/(\d\d(?:-\d\d)?)(?: ?= ?\"?([a-z0-9#])(?!\w))?")
_SUBFIELD = re.compile(r'(?:^|\bto |^else |^otherwise |^" = |; |OR\s+|^\d{3} )\$(\w)(?!=)')
_IF = re.compile(r"\b(?:if|when|else|otherwise)\b", re.I)
_TEST = re.compile(r"\b(?:AND|with|without|before|after|beginning|single|not?|in)\b|[\"=]")
_ALTERNATIVE = re.compile(r"\n(?=\w+ - )|\s(?:OR|or)\s(?=bf:[A-Z]|\w+ - [A-Z]\w+ - [bm])")
_CONDITIONAL_NOTE = re.compile(r"^(?:If (?!URI=)|Do not)|\bshould only|occurrence|; otherwise")
# A scheme's codes, and perhaps its IRI.
_CODES = re.compile(r' +"[\w-]+"(?:\s+or\s+(?:"[\w-]+"|"?http\S+))*')
_IN_PROSE = Path((), (SEE_ROW,))
_HEAD_ROWS = 4


class _Head(NamedTuple):
    """A row that names a field, which the rows below it fill."""

    row: Row
    path: Path
    field: End


def read(reading: Reading, draft: RuleDraft) -> None:
    for path in reading.paths:
        sheet = _Sheet(draft, PurePosixPath(path).stem.partition("-")[0])
        last = 0
        for number, cells in sheet_rows(reading, path):
            if number > _HEAD_ROWS:
                sheet.read(draft.row(sheet.name, number, cells[:3]), after_gap=number > last + 1)
                last = number


class _Sheet:
    """A sheet while it is read. An indented row continues both sides of the head above it."""

    def __init__(self, draft: RuleDraft, name: str):
        self.draft, self.name = draft, name
        self.root = Path(("Work",) if name == "008" else (name,))
        self.block = [self.root]
        self.heads: list[_Head] = []
        self.after_head = False
        self.material = ""
        # A row with an empty first cell shares the path above it.
        self.above = Path()
        # A status may stand alone, as the condition of the row below.
        self.status = Path()

    def read(self, row: Row, after_gap: bool) -> None:
        left, right = row.cells[0].strip(), row.cells[1].strip()
        paths = [_read_left(self.draft, text) for text in _ALTERNATIVE.split(left)]
        # In "agent - Agent - bf:Jurisdiction OR bf:Place" only the last class varies.
        paths[1:] = [
            Path(paths[0].steps[:-1] + p.steps) if len(p.steps) == 1 else p for p in paths[1:]
        ]
        if self.name == "008" and not right:
            self.material = marc.material("008", left)
        elif self.name == "008" or _opens_block(row, after_gap):
            paths = [_then(self.root, path) for path in paths]
            self.block = [Path(path.steps, () if right else path.facts) for path in paths]
            self.after_head = False
            self._head(row, paths, right)
        elif _FIELD.match(right):
            self._head(row, [_then(start, path) for start in self.block for path in paths], right)
        else:
            self._part(row, paths[0], right)
        self.after_head = bool(_FIELD.match(right))

    def _head(self, row: Row, paths: list[Path], right: str) -> None:
        self.above = Path()
        if not _FIELD.match(right):
            self.heads = [_Head(row, path, End()) for path in paths]
            self._positions(row, paths, right)
            return
        # Heads that follow each other, as for a person and a family, share the rows below.
        self.heads = self.heads if self.after_head and "bf:" in row.cells[0] else []
        choices = right.split("OR\n")
        if len(choices) > 1 or right.startswith("880"):
            paths = [path.then(_IN_PROSE) for path in paths]
        for text in choices:
            field = marc.field_part(self.draft, text[:3], facts=_settings(text))
            self.heads += [_Head(row, path, field) for path in paths]
            codes = _SUBFIELD.findall(text) or [""]
            targets = [marc.field_part(self.draft, text[:3], code, field.facts) for code in codes]
            for path in paths:
                self._add(row, path, targets, also_class=True)

    def _part(self, row: Row, own: Path, right: str) -> None:
        left = row.cells[0].strip()
        if not right:
            if found := re.search(r"/mstatus/(\w+)", left):
                self.status = Path((), (f"status = {found[1]}",))
            elif left:
                self.draft.miss(row, NO_TARGET)
            return
        subfields, indicators = _SUBFIELD.findall(right), re.findall(r"ind[12]", right.lower())
        is_position = bool(_POSITION.search(right))
        if not left and "etc." in right:
            own = Path()  # The name itself.
        elif not left and (subfields or is_position):
            own = Path(self.above.steps) if _IF.match(right) else self.above
        elif not left and not _IF.match(row.cells[2]):
            self.above = Path()
            return  # An indicator's default converts nothing.
        elif _IF.match(left) and (subfields or is_position):
            own = Path((), own.facts)  # What is tested is not what is converted.
        own, self.status, self.above = self.status.then(own), Path(), own
        if is_position:
            self._positions(row, [_then(head.path, own) for head in self.heads], right)
            return
        self.draft.miss(row, NO_TARGET if subfields or indicators else NOT_UNDERSTOOD)
        only = re.search(r"field (\d{3}) only", right)
        in_prose = _IF.search(right)
        settings = () if in_prose else _settings(right)
        for head in self.heads:
            tag, path = head.field.path, _then(head.path, own.then(_IN_PROSE) if in_prose else own)
            for part in (subfields or indicators) if not only or only[1] == tag else ():
                given = (*head.field.facts, *settings)
                facts = given if subfields else [fact for fact in settings if part in fact]
                target = marc.field_part(self.draft, tag, part, facts)
                # One list of subfields serves all linking fields, though each lacks a few of them.
                target = target._replace(urn=target.urn or head.field.urn)
                self._add(row.under(head.row), path, [target])

    def _positions(self, row: Row, paths: list[Path], right: str) -> None:
        if named := re.search(r"set from (\w+)", right):
            steps = dict.fromkeys([self.name, named[1][0].lower() + named[1][1:], named[1]])
            paths = [Path(tuple(steps)).then(_IN_PROSE)]
        elif not row.cells[0].strip() and (self.name == "008" or right.startswith("007")):
            return  # A filler.
        for tag, span, code in _POSITION.findall(right):
            self.material = code if (tag, span) == ("007", "00") else self.material
            letters = [self.material] if tag == "007" or self.name == "008" else []
            letters += filter(None, (marc.material(tag, word) for word in right.split()))
            targets = [
                end._replace(facts=(f"value = {code}",) if code else ())
                for letter in letters or [""]
                for end in marc.positions(self.draft, tag.lower(), span, letter)
            ]
            for path in paths:
                self._add(row, path, targets)

    def _add(self, row: Row, path: Path, targets: list[End], also_class: bool = False) -> None:
        if _CONDITIONAL_NOTE.search(row.cells[2].strip()):
            path = path.then(_IN_PROSE)
        if path.steps[1:] or self.name in row.cells[0].split():
            self.draft.join(row, list(_sources(self.draft, path, also_class)), targets)


def _opens_block(row: Row, after_gap: bool) -> bool:
    left, right = row.cells[0], row.cells[1].strip()
    if left.lstrip().startswith("relation - ") or right.startswith("007/00"):
        return True
    if left.startswith("    "):
        return False
    names_target = _FIELD.match(right) or right.startswith("Leader")
    return after_gap or bool(names_target and re.match(r"(?!bf:|noteType)\w", left))


def _read_left(draft: RuleDraft, text: str) -> Path:
    """A first cell's path. Its facts are tests here."""
    path, rest = read_path(draft, re.sub(r"^(?:else, )?(?:if|when) |^IF .*THEN |@", "", text))
    if kinds := re.findall(r'note[Tt]ype=("[^"]*")', text):
        steps = [step for step in path.steps if step != "noteType"] or ["note", "Note"]
        return Path(tuple(steps), (f"noteType = {'|'.join(kinds)}",))
    if typed := re.fullmatch(r"\s*AND (?:rdf:type )?([\w:]+)", rest):
        return Path(path.steps, (*path.facts, f"rdf:type = {typed[1]}"))
    if _CODES.fullmatch(rest) and path.steps[-1:] == ("code",):
        codes = "|".join(re.findall(r'"[\w-]+"', rest))
        return Path(path.steps, (*path.facts, f"code = {codes}"))
    if has := re.fullmatch(r" \(?with(out)? (URI|[a-z]+:\w+|[A-Z]\w+)\)?", rest):
        return Path(path.steps, (*path.facts, f"{has[2]} {'absent' if has[1] else 'present'}"))
    if more := re.fullmatch(r" ?; ((?:rdfs|bf|madsrdf):\w+)", rest):
        return Path((*path.steps, more[1].removeprefix("bf:")), path.facts)
    if len(path.steps) == 1 and re.match(r" (?:from|before|after|format) ", rest):
        path = Path()  # In "code from URI" the word is prose, not the property.
    is_short = path.facts and not text.startswith("IF")
    return (
        path.then(_IN_PROSE)
        if _IF.search(rest if is_short else text) or _TEST.search(rest)
        else path
    )


def _then(start: Path, own: Path) -> Path:
    """Where a row's own path hangs on its head's."""
    steps, first = start.steps, "".join(own.steps[:1])
    if first in ROOTS and "associatedResource" not in steps:
        steps = ()
    elif steps[1:] == own.steps == ("note", "Note") and own.facts and not start.facts:
        steps = steps[:1]  # A kind of note, listed under notes in general.
    elif first == "role" and "agent" in steps:
        steps = steps[: steps.index("agent")]
    elif first and "Hub" in steps and not (is_class(first) or first.lower().endswith("label")):
        steps = steps[: steps.index("Hub") + 1]
    elif first and steps[-1] == "code":
        steps = steps[:-1]
    return Path(steps, start.facts).then(own)


def _sources(draft: RuleDraft, path: Path, also_class: bool) -> Iterator[End]:
    """A field answers both for the property and for its class: identifiedBy, and Isbn."""
    end = innermost(draft, path)
    last = path.steps[-1]
    by_class = is_class(last) and (also_class or len(path.steps) == 1) and term(draft, last)
    if end.urn or not by_class:
        yield end
    if by_class:
        yield end._replace(urn=by_class)


def _settings(text: str) -> tuple[str, ...]:
    return tuple(f"{a.lower()} = {b}" for a, b in re.findall(r"([Ii]nd[12]|\$2)=([\w#-]+)", text))
