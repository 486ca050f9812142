"""MARC as lines of text: MarcEdit's, and those that people paste from catalogues."""

import re
from collections.abc import Iterable, Iterator

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.marc.content import MarcContent
from urnmeta.services.explain.marc.layouts import is_labelled_view, plain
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
from urnmeta.services.explain.marc.scheme import Scheme
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import Source
from urnmeta.services.explain.tally import Tally

_LEADER_TAGS = ("LDR", "LEADER", "LAB", "000")
_LINE = re.compile(
    r"(?P<indent>\s{0,8})(?:=(?P<edited>\w{3})(?:  ?|\t|$)"
    r"|(?P<pasted>\d{3}|(?i:leader|ldr)\b:?|(?:LAB|FMT|SYS|Z\d\d-\d)(?=\s)"
    rf"|[A-Z]{{3}}(?=\s?[#_\\]{{2}}\s?(?:{DELIMITER})\d)"
    rf"|[A-Za-z]\w\w(?=[\s\d#_\\]{{1,6}}(?:{DELIMITER})[a-z])))(?P<rest>.*)",
    re.DOTALL,
)
_SUBFIELD = re.compile(rf"\s*(?:{DELIMITER}){CODE}")
_INDICATORS = re.compile(r" [\d#_ ]{2} |\t")
_ONCE = {"001", "008", "100", "200", "245"}


def sureness(source: Source) -> Sure:
    """Enough of the first lines must be beyond doubt fields, and not just numbered."""
    if is_labelled_view(source.head_text[:20_000]):
        return Sure.LIKELY
    lines = [plain(line) for line in source.first_lines]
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
    return Sure.LIKELY if certain and len(fields) * 3 >= len(lines) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    if is_labelled_view(source.head_text[:20_000]):
        raise InvalidInput(
            "This is a labelled MARC view, which has names in place of subfield codes. "
            "Copy the catalogue's plain view, or save the record as MARC or MARCXML."
        )
    for lines, fault in _records(source.lines(), reading.tally):
        if fault:
            reading.tally.break_record(fault)
        else:
            reading.add_marc(_record(lines, reading.marc))
    return "lines of text"


def _record(lines: list[Line], content: MarcContent) -> MarcRecord:
    """How a line is read depends on the format, which only the lines can tell."""
    first = next((line for line in lines if line.tag in _LEADER_TAGS), None)
    leader = first and read_leader(first.rest if first.edited else first.rest.strip())
    lines = [line for line in lines if line.tag not in _LEADER_TAGS]
    style = style_of(lines)

    def read_as(scheme: Scheme) -> MarcRecord:
        fields = [read_field(line, style, scheme) for line in lines]
        return MarcRecord(leader, fields, delimiter=style.delimiter)

    tags = {line.tag for line in lines}
    assumed = content.schemes.of(content.format or "marc", MarcRecord(leader), tags)
    record = read_as(assumed)
    likely = content.likely_scheme(record)
    return record if likely is assumed else read_as(likely)


def _records(lines: Iterable[str], tally: Tally) -> Iterator[tuple[list[Line], str | None]]:
    """Each record's fields, and its fault if any."""
    fields: list[Line] = []
    tags: set[str] = set()
    wrapped: list[str] = []
    fault, gap, size, indent = None, False, 0, 0
    for number, written in enumerate(lines, 1):
        line = plain(written)
        if (size := size + len(line)) > LONGEST_RECORD:
            raise InvalidInput(f"By line {number} a record is over 1 MiB, too long to be MARC.")
        if line.strip() in ("", "$"):
            gap = True
        elif (match := _LINE.match(line)) and not (fields and _runs_on(match, indent)):
            _unwrap(fields, wrapped)
            tag = _tag(match)
            indent = len(match["indent"])
            if fields and _begins_record(tag, fields[-1].tag, tags, gap):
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
    if tag in _LEADER_TAGS:
        return not tags <= {"FMT"}
    if tag == "FMT":  # Aleph shows it first, after the leader, or among the last.
        return tag in tags or (gap and not tags <= set(_LEADER_TAGS))
    if tag in tags and (tag == "001" or (gap and tag in _ONCE)):
        return True
    return gap and tag < "3" and previous.isdigit() and tag[0] < previous[0] and "245" in tags


def _tag(match: re.Match[str]) -> str:
    tag: str = match["edited"] or match["pasted"].rstrip(":").partition("-")[0]
    return tag.upper() if tag.upper() in _LEADER_TAGS else tag
