"""The engine's parser on its own, and its complaints in plain words.

Deep nesting crashes the parser, so only a child process may use this module.
"""

import re
import secrets
from typing import NamedTuple

import pyoxigraph as ox

from urnmeta.errors import InvalidQuery
from urnmeta.registry.graph.terms import BASE
from urnmeta.services.sparql.prefixes import PREFIXES

# No query can end like this. It is longer than any keyword, since the parser reads a keyword's
# length of text before it compares, and would otherwise blame the end for a fault near it.
_DEAD_END = "\n" + "\0" * 32
_COMPLAINT = re.compile(r"error at (\d+):(\d+): expected (?:one of )?(.*)", re.DOTALL)
_KEYWORDS = re.compile(r"(\w+)(?:, \w+)*")
_SENTENCE = re.compile(r"(?:^|, )([A-Z][A-Za-z]* [A-Za-z][^,]+)")
_PREFIX = re.compile(r"(?<![\w:/<?$#.-])([^\W\d_][\w.-]*|):")
_NOT_CODE = re.compile(r"""<[^<>\s]*>|"[^"\n]*"|'[^'\n]*'|#.*""")


class _Complaint(NamedTuple):
    position: int
    expected: str


def check_syntax(text: str) -> None:
    """Raise SyntaxError unless this is a query. Nothing is evaluated."""
    # The engine has no call that only parses, but it gives up on a value for an unknown variable.
    unknown = ox.Variable(f"v{secrets.token_hex(8)}")
    try:
        ox.Store().query(
            text, base_iri=BASE, prefixes=PREFIXES, substitutions={unknown: ox.Literal("")}
        )
    except RuntimeError as error:
        if unknown.value not in str(error):
            raise


def reach(text: str) -> int:
    """How far the parser gets in a text that it is never allowed to finish."""
    return _dead_end_complaint(text).position


def syntax_error(text: str, error: SyntaxError) -> InvalidQuery:
    """What to tell the author of a text that the parser refused with `error`."""
    first = _read(text, error)
    if sentence := _SENTENCE.search(first.expected):
        index, reason = first.position, sentence[1]
    else:
        index, expected = _dead_end_complaint(text)
        if keywords := _KEYWORDS.fullmatch(expected):
            index -= len(keywords[1])
        reason = ""
    end = len(text.rstrip())
    index = max(0, min(index, end))
    if undeclared := _undeclared_prefix(text, index):
        index, reason = undeclared.start(), f"the prefix {undeclared[0]} is not declared"
    elif not reason:
        near = text[index : index + 30].lstrip().splitlines()
        reason = f"cannot read on from {near[0]!r}" if index < end else "the query ends too early"
    lines = re.split(r"\r\n?|\n", text[:index])
    line, column = len(lines), len(lines[-1]) + 1
    return InvalidQuery(f"Syntax error at line {line}, column {column}: {reason}.", line, column)


def declares(text: str, prefix: str) -> bool:
    return bool(re.search(rf"(?i:PREFIX)\s*{re.escape(prefix)}:", text))


def _undeclared_prefix(text: str, index: int) -> re.Match[str] | None:
    """The first use of an undeclared prefix, if it is close enough to be the fault."""
    code = _NOT_CODE.sub(lambda found: " " * len(found[0]), text[: index + 200])
    for use in _PREFIX.finditer(code):
        if use.start() <= index + 16 and use[1] not in PREFIXES and not declares(text, use[1]):
            return use
    return None


def _dead_end_complaint(text: str) -> _Complaint:
    try:
        check_syntax(text + _DEAD_END)
    except SyntaxError as error:
        return _read(text + _DEAD_END, error)
    raise AssertionError("The parser accepted a text that no query can be.")


def _read(text: str, error: SyntaxError) -> _Complaint:
    found = _COMPLAINT.match(str(error))
    if not found:
        return _Complaint(0, str(error))
    lines_before = text.split("\n")[: int(found[1]) - 1]
    return _Complaint(sum(len(line) + 1 for line in lines_before) + int(found[2]) - 1, found[3])
