"""The first column of LC's sheets from MARC to BIBFRAME: fields, positions and their parts."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from urnmeta.maintenance.harvest.crosswalks import marc
from urnmeta.maintenance.harvest.crosswalks.draft import NOT_UNDERSTOOD, End, Row, RuleDraft

_FIELD = re.compile(r"(\d{3}(?:, \d{3})*) ?--? [A-Z]{2}|Fields? (\d{3}(?:/\d{3})*)(?: (with .*))?$")
_MATERIAL = re.compile(r"(00[678])--(.*)")
_POSITION = re.compile(r"(\d\d(?:-\d\d)?) +- ")
_VALUE = re.compile(r"(\S+?) *- (?!- )")
_SUBFIELD = re.compile(r"\$\w(?:(?:, | or )\$\w)*")
_SAME = re.compile(r"same as 008-(\w+)/(\d\d)", re.I)

# "indicators" and "subfields" are the headings of those lists, and a "note" has no element.
Kind = Literal[
    "field", "indicators", "indicator", "indicator value", "subfields", "subfield", "note",
    "position", "value",
]  # fmt: skip


class Line(NamedTuple):
    """What a row is about. `code` is a subfield's, and `same_as` the URN of a like position."""

    row: Row
    kind: Kind
    tag: str
    sources: Sequence[End] = ()
    facts: tuple[str, ...] = ()
    code: str = ""
    same_as: str = ""


def outline(draft: RuleDraft, rows: Sequence[Row], leader: bool) -> Iterator[list[Line]]:
    """The lines of each field and of each position. A block for many tags comes once for each."""
    tag, letter = "leader" if leader else "", ""
    # Fields whose subfields are listed once, below the last of them.
    waiting: list[tuple[Row, list[Row]]] = []
    for head, *body in _blocks(rows, leader):
        if match := _MATERIAL.match(head.cells[0]):
            tag, letter = match[1], marc.material(match[1], match[2])
            yield [Line(head, "field", tag, [marc.field_part(draft, tag + letter)])]
        elif match := _POSITION.match(head.cells[0]):
            yield list(_position(draft, head, body, tag, letter, match[1]))
        elif _FIELD.match(head.cells[0]):
            tag, letter = head.cells[0][:3], ""
            start = next((i for i, row in enumerate(body) if _is_subfield(row)), len(body))
            if "relationship" in head.cells[1]:
                waiting.append((head, body[:start]))
            if body[start:] or "relationship" not in head.cells[1]:
                for each, own in (waiting if body[start:] else []) or [(head, body[:start])]:
                    yield from _fields(draft, each, [*own, *body[start:]])
                if waiting and body[start:] and waiting[-1][0] != head:
                    yield from _fields(draft, head, [])
                waiting = [] if body[start:] else waiting
        else:
            for row in (head, *body):
                if any(row.cells[1:]):
                    draft.miss(row, NOT_UNDERSTOOD)


def _is_subfield(row: Row) -> bool:
    return row.cells[0].startswith(("$", "Subfield"))


def _blocks(rows: Sequence[Row], fixed: bool) -> list[list[Row]]:
    blocks: list[list[Row]] = []
    for row in rows:
        text = row.cells[0]
        opens = bool(_FIELD.match(text) or _MATERIAL.match(text))
        fixed = text.startswith(("006", "007", "008")) if opens else fixed
        if opens or not blocks or (fixed and _POSITION.match(text)):
            blocks.append([])
        blocks[-1].append(row)
    return blocks


def _position(
    draft: RuleDraft, head: Row, body: list[Row], tag: str, letter: str, span: str
) -> Iterator[Line]:
    sources = [e for e in marc.positions(draft, tag, span, letter) if e.path.endswith(f"/{span}")]
    same = _SAME.search(head.cells[1])
    like = marc.positions(draft, tag, same[2], marc.material(tag, same[1])) if same else []
    yield Line(head, "position", tag, sources, same_as=like[0].urn if like else "")
    for row in body:
        if value := _VALUE.match(row.cells[0]):
            yield Line(row, "value", tag, sources, (_test("value", value[1]),))


def _fields(draft: RuleDraft, head: Row, body: list[Row]) -> Iterator[list[Line]]:
    if match := _FIELD.match(head.cells[0]):
        for tag in re.findall(r"\d{3}", match[1] or match[2]):
            yield list(_field(draft, head, body, tag, marc.read_condition(match[3] or "")))


def _field(
    draft: RuleDraft, head: Row, body: list[Row], tag: str, facts: tuple[str, ...]
) -> Iterator[Line]:
    def line(kind: Kind, *parts: str, test: str = "", code: str = "") -> Line:
        sources = [marc.field_part(draft, tag, part) for part in parts]
        return Line(row, kind, tag, sources, (*facts, *filter(None, [test])), code)

    row, part, elsewhere = head, "", False
    yield line("field", "")
    for row in body:
        text = row.cells[0]
        only = re.search(r"\((?:fields? )?([\d/, ]+) [o0]nly\)", text)
        value = _VALUE.match(text)
        is_value = bool(value) and not text.startswith(("First", "Second", "$"))
        elsewhere = elsewhere if is_value else bool(only and tag not in only[1])
        if elsewhere:
            continue
        if text.startswith(("First", "Second")):
            part = "ind1" if text.startswith("First") else "ind2"
            yield line("indicator", part)
        elif codes := _SUBFIELD.match(text):
            for part in re.findall(r"\$(\w)", codes[0]):
                yield line("subfield", part, code=part)
        elif text.startswith("Subfield"):
            yield line("subfields", "")
        elif text == "Indicators" and row.cells[1] in ("nac", "ignore"):
            yield line("indicators", "ind1", "ind2")
        elif value and part.startswith("ind"):
            yield line("indicator value", part, test=_test(part, value[1]))
        elif value and value[1].isalpha():  # Digits here are positions within the subfield.
            yield line("subfield", part, test=_test(f"${part}", value[1]))
        elif not value:
            yield line("note", "")


def _test(subject: str, code: str) -> str:
    if span := re.fullmatch(r"(\d)-(\d)", code):
        code = " ".join(map(str, range(int(span[1]), int(span[2]) + 1)))
    elif re.fullmatch(r"\d+-\d+", code):
        return f"{subject} in {code}"
    return f"{subject} = {marc.values(code)}"
