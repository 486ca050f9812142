"""One field from what follows its tag on a line."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.marc.record import LONGEST_RECORD, MarcField
from urnmeta.services.explain.marc.scheme import Scheme

DELIMITER = r"\$\$|[$‡ǂ†▼|*\x1f]"
CODE = r"[0-9A-Za-zæøåÆØÅ&]"
# An indicator may be the fill character |, where that is not the delimiter.
_MARK = r"(?:[0-9a-z#_\\^.␣]|\|(?=.?\s{0,8}[$‡ǂ]))"
OPENING = re.compile(rf"(\s{{0,8}}(?:{_MARK}\s{{0,8}}){{0,2}}| 000 ?)({DELIMITER}){CODE}")
# Catalogues such as OCLC's leave out the first $a.
_BARE_INDICATORS = re.compile(r"\t.?\t.?\t|\s{0,3}(?:[\d#_\\␣]\s?[\d#_\\␣]|[\d#_\\␣])\s+|\s+")
_TIGHT = re.compile(r"\d[\d ]| \d[A-Z]")
_SPACED = re.compile(r" (?:[\d#_]{2}|\d | \d) ")
_TWO_COLUMNS = re.compile(r"[\d ]{2}")
_PRICE = re.compile(r"\d+\.\d\d\b")
_AMOUNT = re.compile(r"[1-8]\d*(?:$|[\s$,.)])")
BLANKS = str.maketrans("#\\^_␣", "     ")
_MNEMONICS = {"{dollar}": "$", "{bsol}": "\\", "{lcub}": "{", "{rcub}": "}"}
# Connexion shows the positions of 007 as these subfields.
_CODES_OF_007 = "abdefghijklmnopqrs"
_T = TypeVar("_T")


class Line(NamedTuple):
    """`edited` is true of MarcEdit's lines, in which every column counts."""

    tag: str
    rest: str
    edited: bool


class Style(NamedTuple):
    """What a record's lines have in common. `tight` ones are like Connexion's `24510Title`."""

    delimiter: str
    tight: bool


def style_of(lines: Sequence[Line]) -> Style:
    delimiters: Counter[str] = Counter()
    tight = 0
    for tag, rest, _ in lines:
        if opening := OPENING.match(rest):
            delimiters[opening[2]] += 1
        elif tag >= "010" and tag.isdigit():
            tight += bool(_TIGHT.match(rest)) - bool(_SPACED.match(rest))
    return Style(max(delimiters, key=delimiters.__getitem__, default=""), tight > 0)


def limited(lines: Iterable[_T], size: Callable[[_T], int]) -> Iterator[_T]:
    """The lines of one record, as long as they could be one."""
    total = 0
    for line in lines:
        if (total := total + size(line)) > LONGEST_RECORD:
            raise InvalidInput("A record is over 1 MiB, too long to be MARC.")
        yield line


def unpadded(tag: str, data: str) -> str:
    """A control field without the spaces that an editor left after it. Its own may be blanks."""
    kept = {"006": 18, "007": len(data), "008": 40}.get(tag, 0)
    return data[:kept] + data[kept:].rstrip()


def read_leader(text: str) -> str:
    leader = text.translate(BLANKS)
    # Where the record's length is blank, it cannot be told from the space after the tag.
    if re.match(r"[a-z]{2}", leader):
        leader = " " * 5 + leader
    return leader.rstrip().ljust(24) if len(leader) >= 23 else leader


def read_field(line: Line, style: Style, scheme: Scheme) -> MarcField:
    tag, rest, edited = line
    opening = OPENING.match(rest)
    if tag == "007" and opening and opening[2] in "ǂ‡" and opening[1].strip().isalpha():
        return _spread_007(rest.strip(), opening[2])
    if (tag < "010" or tag in ("FMT", "SYS")) and not (opening and opening[2] != "|"):
        data = unpadded(tag, rest if edited else rest.lstrip())
        return tag, (), (), data.translate(BLANKS) if tag in ("006", "007", "008") else data
    if opening:
        marks, delimiter, text = opening[1], opening[2], rest[opening.end(1) :]
    else:
        marks = rest[:2] if edited else _bare_marks(line, style, scheme)
        text = rest[len(marks) :]
        delimiter = next((d for d in ("ǂ", "‡", style.delimiter, "|") if d and d in text), "$")
    if edited:
        subfields = [(code, _spelled(value)) for code, value in _subfields(text, delimiter)]
    else:
        subfields = list(_subfields(text, delimiter, lambda code: scheme.lacks(tag, code)))
    in_columns = style.tight and not opening and _TWO_COLUMNS.fullmatch(marks)
    return tag, marks if in_columns else _indicators(tag, marks, scheme), subfields, None


def _spread_007(text: str, delimiter: str) -> MarcField:
    """Its positions can be told only if none of them was left out."""
    subfields = list(_subfields(text, delimiter))
    if not _CODES_OF_007.startswith("".join(code for code, _ in subfields)):
        return "007", (), subfields, None
    data = "".join(value for _, value in subfields)
    return "007", (), (), f"{data[:2]} {data[2:]}".rstrip()


def _bare_marks(line: Line, style: Style, scheme: Scheme) -> str:
    """The indicators of a line that has no delimiter to show where they end."""
    tag, rest, _ = line
    found = (style.tight and _TWO_COLUMNS.match(rest)) or _BARE_INDICATORS.match(rest)
    marks = found[0] if found else ""
    # In `300 24 p.` the number is the text, since that field has no indicators.
    is_text = re.search(r"\d", marks) and scheme.lacks(tag, "ind1") and scheme.lacks(tag, "ind2")
    return "" if is_text else marks


def _indicators(tag: str, marks: str, scheme: Scheme) -> str:
    given = "".join(marks.split()).replace(".", " ").translate(BLANKS)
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


def _subfields(
    text: str, delimiter: str, is_undefined: Callable[[str], bool] = lambda _: False
) -> Iterator[tuple[str, str]]:
    spaced = re.match(rf"{re.escape(delimiter)}{CODE} ", text) is not None
    code, start = "a", 0
    for found in re.finditer(rf"{re.escape(delimiter)}({CODE})", text):
        if found.start() and delimiter == "$" and _is_money(text, found, spaced, is_undefined):
            continue
        if found.start():
            yield code, text[start : found.start()].strip()
        code, start = found[1], found.end()
    if text.strip():
        yield code, text[start:].strip()


def _is_money(
    text: str, found: re.Match[str], spaced: bool, is_undefined: Callable[[str], bool]
) -> bool:
    if spaced:
        return found[1].isdigit() and not text.startswith(" ", found.end())
    at = found.start(1)
    return bool(_PRICE.match(text, at) or (_AMOUNT.match(text, at) and is_undefined(found[1])))


def _spelled(value: str) -> str:
    return re.sub(r"\{\w+\}", lambda name: _MNEMONICS.get(name[0], name[0]), value)
