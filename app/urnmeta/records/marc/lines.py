"""MARC as lines of text: MarcEdit's, and those that people paste from catalogues."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from urnmeta.errors import InvalidInput
from urnmeta.records.marc.content import MarcContent
from urnmeta.records.marc.record import LONGEST_RECORD, MarcField, MarcRecord
from urnmeta.records.marc.scheme import Scheme
from urnmeta.records.tally import Tally

_DELIMITER = r"\$\$|[$‡ǂ|*\x1f]"
_CODE = r"[0-9A-Za-zæøåÆØÅ&]"
_MARK = r"[0-9a-z#_\\^.]"
_LEADER_TAGS = ("LDR", "LEADER", "LAB", "000")
_LINE = re.compile(
    r"\s{0,8}(?:=(?P<edited>\w{3})(?:  ?|\t|$)"
    r"|(?P<pasted>\d{3}|(?i:leader|ldr)\b:?|(?:LAB|FMT|SYS)(?=\s)"
    rf"|[A-Za-z]\w\w(?=[\s\d#_\\]{{1,6}}(?:{_DELIMITER})[a-z])))(?P<rest>.*)",
    re.DOTALL,
)
# Aleph's export puts the record's number before each field, and a letter for the script after.
_ALEPH = re.compile(r"\d{9} (\w{3})(..) [A-Z] ")
_OPENING = re.compile(rf"(\s{{0,8}}(?:{_MARK}\s{{0,8}}){{0,2}})({_DELIMITER}){_CODE}")
# Catalogues such as OCLC's leave out the first $a.
_BARE_INDICATORS = re.compile(r"\t.?\t.?\t|\s{0,4}(?:[\d#_\\]\s?[\d#_\\]|[\d#_\\])\s+|\s+")
_PRICE = re.compile(r"\d+\.\d\d\b")
_BLANKS = str.maketrans("#\\^_", "    ")
_MNEMONICS = {"{dollar}": "$", "{bsol}": "\\", "{lcub}": "{", "{rcub}": "}"}
_ONCE = {"001", "008", "100", "200", "245"}


def is_marc_lines(head: str) -> bool:
    """Whether enough of the first lines are beyond doubt fields, and not just numbered."""
    lines = [_plain(line) for line in head[:20_000].splitlines() if line.strip()][:40]
    fields = [match for line in lines if (match := _LINE.match(line))]
    certain = any(
        field["edited"]
        or _OPENING.match(field["rest"])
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
        record = MarcRecord()
        openings = Counter(found[2] for _, rest, _ in fields if (found := _OPENING.match(rest)))
        usual = max(openings, key=openings.__getitem__, default="")
        scheme = content.scheme_of(record)
        for tag, rest, edited in fields:
            if tag in _LEADER_TAGS:
                record.leader = _leader(rest, edited)
                scheme = content.scheme_of(record)
            else:
                record.fields.append(_field(tag, rest, edited, usual, scheme))
        content.add(record, tally.tree if tally.showing else None)
        tally.end_record()


def _records(
    lines: Iterable[str], tally: Tally
) -> Iterator[tuple[list[tuple[str, str, bool]], str | None]]:
    """Each record's lines as (tag, the rest, whether it is MarcEdit's), and its fault if any."""
    fields: list[tuple[str, str, bool]] = []
    tags: set[str] = set()
    wrapped: list[str] = []
    fault, gap, size = None, False, 0
    for number, line in enumerate(map(_plain, lines), 1):
        if (size := size + len(line)) > LONGEST_RECORD:
            raise InvalidInput(f"By line {number} a record is over 1 MiB, too long to be MARC.")
        if line.strip() in ("", "$"):
            gap = True
        elif match := _LINE.match(line):
            _unwrap(fields, wrapped)
            tag = _tag(match)
            if fields and _begins_record(tag, fields[-1][0], tags, gap):
                yield fields, fault
                fields, tags, fault, size = [], set(), None, 0
            fields.append((tag, match["rest"], bool(match["edited"])))
            tags.add(tag)
            gap = False
        elif fields and (fields[-1][2] or line.startswith("=")) and not line[0].isspace():
            fault = fault or f"line {number} is not a field: {line[:40]!r}."
        elif fields and not gap:
            wrapped.append(line.strip())
        else:
            tally.warn(f"Line {number} is not a field and was passed over: {line[:40]!r}.")
    _unwrap(fields, wrapped)
    if fields:
        yield fields, fault


def _unwrap(fields: list[tuple[str, str, bool]], wrapped: list[str]) -> None:
    if wrapped:
        tag, rest, edited = fields[-1]
        fields[-1] = tag, " ".join([rest.rstrip(), *wrapped]), edited
        wrapped.clear()


def _begins_record(tag: str, previous: str, tags: set[str], gap: bool) -> bool:
    """An empty line alone does not settle it: some catalogues put one after every field."""
    if tag in _LEADER_TAGS or tag == "FMT":
        return not tags <= {"FMT"}
    if tag in tags and (tag == "001" or (gap and tag in _ONCE)):
        return True
    return gap and tag < "3" and previous.isdigit() and tag[0] < previous[0] and "245" in tags


def _plain(line: str) -> str:
    line = line.replace("\xa0", " ")
    aleph = _ALEPH.match(line)
    return f"{aleph[1]}{aleph[2]} {line[aleph.end() :]}" if aleph else line


def _tag(match: re.Match[str]) -> str:
    tag: str = match["edited"] or match["pasted"].rstrip(":")
    return tag.upper() if tag.upper() in _LEADER_TAGS else tag


def _leader(rest: str, edited: bool) -> str:
    leader = (rest if edited else rest.strip()).translate(_BLANKS)
    # Where the record's length is blank, it cannot be told from the space after the tag.
    if re.match(r"[a-z]{2}", leader):
        leader = " " * 5 + leader
    return leader.rstrip().ljust(24) if len(leader) >= 23 else leader


def _field(tag: str, rest: str, edited: bool, usual: str, scheme: Scheme) -> MarcField:
    opening = _OPENING.match(rest)
    if (tag < "010" or tag in ("FMT", "SYS")) and not (opening and opening[2] != "|"):
        data = rest if edited else rest.lstrip()
        return tag, (), (), data.translate(_BLANKS) if tag in ("006", "007", "008") else data
    if opening:
        marks, delimiter, text = opening[1], opening[2], rest[opening.end(1) :]
    else:
        bare = _BARE_INDICATORS.match(rest)
        marks = rest[:2] if edited else bare[0] if bare else ""
        text = rest[len(marks) :]
        delimiter = next((d for d in ("ǂ", "‡", usual, "|") if d and d in text), "$")
    subfields = list(_subfields(text, delimiter))
    if edited:
        subfields = [(code, _spelled(value)) for code, value in subfields]
    return tag, _indicators(tag, marks, scheme), subfields, None


def _indicators(tag: str, marks: str, scheme: Scheme) -> str:
    given = re.sub(r"[#_\\^.]", " ", "".join(marks.split()))
    if len(given) != 1:
        return given.ljust(2)
    if marks.count("\t") > 2:
        second = not marks.split("\t")[1].strip()
    else:
        # Pasting loses spaces: `650 0 $a` can only mean the second, since that is never blank.
        second = marks.startswith("  ") or (
            scheme.takes_blank(tag, 1) and not scheme.takes_blank(tag, 2)
        )
    return given.rjust(2) if second else given.ljust(2)


def _subfields(text: str, delimiter: str) -> Iterator[tuple[str, str]]:
    spaced = re.match(rf"{re.escape(delimiter)}{_CODE} ", text) is not None
    code, start = "a", 0
    for found in re.finditer(rf"{re.escape(delimiter)}({_CODE})", text):
        if found.start() and delimiter == "$" and _is_money(text, found, spaced):
            continue
        if found.start():
            yield code, text[start : found.start()].strip()
        code, start = found[1], found.end()
    if text.strip():
        yield code, text[start:].strip()


def _is_money(text: str, found: re.Match[str], spaced: bool) -> bool:
    if spaced:
        return found[1].isdigit() and not text.startswith(" ", found.end())
    return _PRICE.match(text, found.start(1)) is not None


def _spelled(value: str) -> str:
    return re.sub(r"\{\w+\}", lambda name: _MNEMONICS.get(name[0], name[0]), value)
