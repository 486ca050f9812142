"""MARC as lines of text: MarcEdit's, and those that people paste from catalogues."""

import re
from collections.abc import Iterable, Iterator

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.marc.content import MarcContent
from urnmeta.services.explain.marc.layouts import plain, record_number, refuse_labelled_view
from urnmeta.services.explain.marc.line_fields import (
    CODE,
    DELIMITER,
    OPENING,
    Line,
    read_field,
    read_leader,
    style_of,
)
from urnmeta.services.explain.marc.record import LONGEST_RECORD, MarcRecord
from urnmeta.services.explain.tally import Tally

_LEADER_TAGS = ("LDR", "LEADER", "LAB", "000")
_LINE = re.compile(
    r"(?P<indent>\s{0,8})(?:=(?P<edited>\w{3})(?:  ?|\t|$)"
    r"|(?P<pasted>\d{3}|(?i:leader|ldr)\b:?|(?:LAB|FMT|SYS)(?=\s)"
    rf"|[A-Z]{{3}}(?=\s?[#_\\]{{2}}\s?(?:{DELIMITER})\d)"
    rf"|[A-Za-z]\w\w(?=[\s\d#_\\]{{1,6}}(?:{DELIMITER})[a-z])))(?P<rest>.*)",
    re.DOTALL,
)
_SUBFIELD = re.compile(rf"\s*(?:{DELIMITER}){CODE}")
_INDICATORS = re.compile(r" [\d#_ ]{2} |\t")
_ONCE = {"001", "008", "100", "200", "245"}


def is_marc_lines(head: str) -> bool:
    """Whether enough of the first lines are beyond doubt fields, and not just numbered."""
    refuse_labelled_view(head[:20_000])
    lines = [plain(line) for line in head[:20_000].splitlines() if line.strip()][:40]
    fields = [match for line in lines if (match := _LINE.match(line))]
    certain = any(
        field["edited"]
        or OPENING.match(field["rest"])
        or _tag(field) in _LEADER_TAGS[:2]
        or re.search(r"[‡ǂ]|\s[$|][a-z]\s", field["rest"])
        or (_tag(field) == "008" and re.match(r"\s+\d{6}[a-z|]", field["rest"]))
        or (_tag(field) in _ONCE and re.match(r" [\d#_][\d#_] \D", field["rest"]))
        for field in fields
    )
    return certain and len(fields) * 3 >= len(lines)


def read_marc_lines(lines: Iterable[str], content: MarcContent, tally: Tally) -> None:
    for fields, fault in _records(lines, tally):
        if fault:
            tally.break_record(fault)
            continue
        leader = next((read_leader(line) for line in fields if line.tag in _LEADER_TAGS), None)
        fields = [line for line in fields if line.tag not in _LEADER_TAGS]
        scheme = content.scheme_of(
            MarcRecord(leader, [(line.tag, (), (), None) for line in fields])
        )
        style = style_of(fields)
        record = MarcRecord(leader, [read_field(line, style, scheme) for line in fields])
        content.add(record, tally.tree if tally.showing else None)
        tally.end_record()


def _records(lines: Iterable[str], tally: Tally) -> Iterator[tuple[list[Line], str | None]]:
    """Each record's fields, and its fault if any."""
    fields: list[Line] = []
    tags: set[str] = set()
    wrapped: list[str] = []
    fault, gap, size, indent, owner = None, False, 0, 0, ""
    for number, written in enumerate(lines, 1):
        line = plain(written)
        if (size := size + len(line)) > LONGEST_RECORD:
            raise InvalidInput(f"By line {number} a record is over 1 MiB, too long to be MARC.")
        if line.strip() in ("", "$"):
            gap = True
        elif (match := _LINE.match(line)) and not (fields and _runs_on(match, indent)):
            _unwrap(fields, wrapped)
            tag = _tag(match)
            previous, owner, indent = owner, record_number(written), len(match["indent"])
            if fields and (owner != previous or _begins_record(tag, fields[-1].tag, tags, gap)):
                yield fields, fault
                fields, tags, fault, size = [], set(), None, 0
            fields.append(Line(tag, match["rest"], bool(match["edited"])))
            tags.add(tag)
            gap = False
        elif fields and (fields[-1].edited or line.startswith("=")) and not line[0].isspace():
            fault = fault or f"line {number} is not a field: {line[:40]!r}."
        elif fields and (not gap or _SUBFIELD.match(line)):
            wrapped.append(line.strip())
            gap = False
        else:
            tally.warn(f"Line {number} is not a field and was passed over: {line[:40]!r}.")
    _unwrap(fields, wrapped)
    if fields:
        yield fields, fault


def _runs_on(match: re.Match[str], indent: int) -> bool:
    """Whether this is the indented rest of a field, which happens to begin with a number."""
    rest = match["rest"]
    is_field = match["edited"] or OPENING.match(rest) or _INDICATORS.match(rest)
    return len(match["indent"]) > indent + 4 and not is_field and _tag(match) >= "010"


def _unwrap(fields: list[Line], wrapped: list[str]) -> None:
    if wrapped:
        tag, rest, edited = fields[-1]
        fields[-1] = Line(tag, " ".join([rest.rstrip(), *wrapped]), edited)
        wrapped.clear()


def _begins_record(tag: str, previous: str, tags: set[str], gap: bool) -> bool:
    """An empty line alone does not settle it: some catalogues put one after every field."""
    if tag in _LEADER_TAGS or tag == "FMT":
        return not tags <= {"FMT"}
    if tag in tags and (tag == "001" or (gap and tag in _ONCE)):
        return True
    return gap and tag < "3" and previous.isdigit() and tag[0] < previous[0] and "245" in tags


def _tag(match: re.Match[str]) -> str:
    tag: str = match["edited"] or match["pasted"].rstrip(":")
    return tag.upper() if tag.upper() in _LEADER_TAGS else tag
