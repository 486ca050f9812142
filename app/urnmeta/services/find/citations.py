"""MARC as cataloguers write it, turned into the notations of `core.notation.full_notation`."""

import re
from collections.abc import Callable, Iterator
from itertools import product

from urnmeta.core.notation import RECORD_TYPES

_TAG = re.compile(
    rf"=?(?:({'|'.join(RECORD_TYPES)}) ?)?([0-9]{{3}}|[a-z][0-9]{{2}}|ldr|leader)(.*)",
    re.IGNORECASE,
)
_WORD_FOR_FIELD = re.compile(r"^(?:field|tag|kenttä|fält|felt|feld|zone|champ|campo) ", re.I)
_GROUP = re.compile(r"([0-9](?:[0-9][x.]|[x.][0-9x.]))( ?\$.+)?", re.IGNORECASE)
_LEADER = ("ldr", "leader", "000")
_DELIMITER = "[$|‡ǂ†▼*^]"
_CODE = r"(?:[^\W_]|&)"
_LETTER = r"[^\W\d_]"
_INDICATORS = r"(?: ?[0-9#_\\?. ] ?[0-9#_\\?.]?)? ?"
_BLOCK = re.compile(r"[A-Za-z](?![A-Za-z])")
_POSITION = re.compile(r" ?(?:[/_ -]|pos\.?) ?([0-9]{1,2})(?: ?[-–] ?([0-9]{1,2}))?", re.IGNORECASE)
_INDICATOR = re.compile(r" ?[/_.-]? ?(?:i|ind\.?|indicator) ?([12])", re.IGNORECASE)
_SUBFIELD_POSITION = re.compile(rf" ?{_DELIMITER}?([A-Za-z])( ?/.*)")
_DELIMITED = re.compile(rf"{_INDICATORS}(?:{_DELIMITER}.*)?")
_DELIMITED_CODE = re.compile(rf"{_DELIMITER}({_CODE})")
# With no delimiter, a digit would be read into any number, and a word after a space into codes.
_RUN_OF_CODES = re.compile(
    rf"(?:[0-9#_\\]{{2}}|_)?({_LETTER}{{1,12}})"
    rf"| ?[/.-] ?({_CODE}{{1,3}})"
    rf"|{_INDICATORS} ({_LETTER})"
    rf"|{_INDICATORS}{_DELIMITER}([a-z0-9][a-z]{{1,11}})"
)
_SUBFIELD = r"(?:sub-? ?fields?|sub|sf|osakenttä|delfält|delfelt|unterfeld|sous-zone|subcampo)"
_POSITIONS = r"(?:(?:character |char\.? )?(?:positions?|pos\.?)|bytes?|characters?|merkkipaikka)"
_LONGEST_PROSE = 200
_ORDINALS = {"first": "1", "1st": "1", "second": "2", "2nd": "2"}
# Prose and MARCspec, rewritten one after another into the short forms above.
_REWRITES: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"^(.{1,30}) (?:of|in) (?:the )?(?:field |tag )?([0-9]{3}|ldr|leader)$", r"\2 \1"),
    (
        rf",? ?\b{_SUBFIELD} ?{_DELIMITER}?({_CODE})\b(?:(?:,| and) {_DELIMITER}?({_CODE})\b)?",
        r"$\1$\2",
    ),
    (rf",? {_POSITIONS} ?(?=[0-9])", "/"),
    (r",? (first|1st|second|2nd) ind(?:icator)?$", lambda x: f" ind{_ORDINALS[x[1].lower()]}"),
    (r"\{[^{}]*\}", ""),  # A condition, in MARCspec.
    (r"^(00[0-9][a-z]?|ldr|leader) ?\[([0-9]{1,2})(?:[-–:]|\.\.)?([0-9]{0,2})\]$", r"\1/\2-\3"),
    (r"\[[0-9#]+(?:-[0-9#]+)?\]|(?<=[0-9])-$|/[0-9]*-?#$", ""),  # Which repetition; the last one.
    (r"^([0-9]{3})_[0-9a-z_]{2}(?=\$)", r"\1"),
    (r"\$([a-z])-([a-z])(?=\$|$)", lambda x: "".join(f"${each}" for each in _between(x[1], x[2]))),
]


def read_citation(text: str) -> tuple[str, list[str]]:
    """The kind of record, if the text names one, and every notation that it can stand for.

    >>> read_citation("260##$a$b")
    ('', ['260 $a', '260 $b'])
    """
    text = _WORD_FOR_FIELD.sub("", text)
    for pattern, replacement in _REWRITES if len(text) <= _LONGEST_PROSE else ():
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    if group := _GROUP.fullmatch(text):  # Such as 6XX.
        digits = (digit if digit.isdigit() else "0123456789" for digit in group[1])
        tags = map("".join, product(*digits))
        return "", [each for tag in tags for each in _notations(tag, (group[2] or "")[:12])]
    found = _TAG.fullmatch(text)
    if not found or found[3].isdigit():  # A longer number is not a tag with its indicators.
        return "", []
    record_type, tag, rest = found.groups("")
    tag = "LDR" if tag.lower() in _LEADER else tag
    return record_type.lower(), _notations(tag, rest)


def other_notations(notation: str) -> Iterator[str]:
    """What else leads to a position: each character of a range, and no letter for the material.

    >>> list(other_notations("008b/18-19"))
    ['008/18-19', '008b/18', '008/18', '008b/19', '008/19']
    """
    if not (found := re.fullmatch(r"(.+)/([0-9]{2})(?:-([0-9]{2}))?", notation)):
        return
    holder, first, last = found.groups("")
    holders = dict.fromkeys((holder, re.sub(r"(?<=^00[0-9])[a-z]$", "", holder)))
    characters = range(int(first), int(last) + 1) if last else ()
    for place in (notation[len(holder) + 1 :], *(f"{number:02}" for number in characters)):
        yield from (other for each in holders if (other := f"{each}/{place}") != notation)


def _notations(tag: str, rest: str) -> list[str]:
    if indicator := _INDICATOR.fullmatch(rest):
        return [f"{tag} ind{indicator[1]}"]
    if rest in ("^1", "^2"):  # An indicator in MARCspec, and a subfield in some systems.
        return [f"{tag} ind{rest[1]}", f"{tag} ${rest[1]}"]
    if inner := _SUBFIELD_POSITION.fullmatch(rest):
        notations = _positions(f"{tag} ${inner[1]}", inner[2])
    else:
        notations = _positions(tag, rest) if tag.startswith(("LDR", "00")) else []
        notations += [f"{tag} ${code}" for code in _codes(rest)]
    # The letter in 007a is a material in MARC 21 and a subfield in danMARC2: both are meant.
    if tag.startswith("00") and (block := _BLOCK.match(rest)):
        holder = tag + block[0]
        notations += _positions(holder, rest[1:]) if rest[1:] else [holder]
    return notations or ([tag] if _DELIMITED.fullmatch(rest) else [])


def _codes(rest: str) -> list[str]:
    if run := _RUN_OF_CODES.fullmatch(rest):
        # Several codes, as in 245abc, or one of INTERMARC's that have two characters.
        codes = "".join(run.groups(""))
        return list(dict.fromkeys((codes, *(() if codes.isdigit() else codes))))
    return list(dict.fromkeys(_DELIMITED_CODE.findall(rest))) if _DELIMITED.fullmatch(rest) else []


def _positions(holder: str, rest: str) -> list[str]:
    found = _POSITION.fullmatch(rest)
    numbers = [number.zfill(2) for number in found.groups("") if number] if found else []
    return [f"{holder}/{'-'.join(dict.fromkeys(numbers))}"] if numbers else []


def _between(first: str, last: str) -> str:
    return "".join(map(chr, range(ord(first.lower()[0]), ord(last.lower()[0]) + 1)))[:26]


def wider_notations(notation: str) -> list[str]:
    """What to try for characters that are no element: each of a range, or else their subfield.

    >>> wider_notations("008/35-36"), wider_notations("245 $a/00")
    (['008/35', '008/36'], ['245 $a'])
    """
    holder, _, span = notation.partition("/")
    first, _, last = span.partition("-")
    if span and "$" in holder:
        return [holder]
    return [f"{holder}/{at:02}" for at in range(int(first), int(last) + 1)] if last else []
