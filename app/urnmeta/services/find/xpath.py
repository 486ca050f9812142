"""XPaths, as far as it takes to tell which element they end in."""

import re
from typing import NamedTuple

_PREDICATE = r"""\[(?:[^]['"]|'[^']*'|"[^"]*"|\[[^][]*\])*\]"""
_STEP = re.compile(
    r"/{0,2}(?:\.{1,2}|(?:[a-z-]+::)?(@?)(?:Q?\{([^{}]+)\}|([\w.-]+|\*):)?([^\W\d][\w.-]*|\*)(\(\))?)"
    rf"((?:{_PREDICATE})*)(?=/|$)"
)
_SEPARATOR = re.compile(" ?[/>] ?")  # Manuals write paths with spaces, or with ">".
_GROUP = re.compile(rf"\((.+)\)(?:{_PREDICATE})?")
_FUNCTION = re.compile(r"[a-z-]+\((.+?)(?:, ?([0-9]{1,2})(?:, ?([0-9]{1,2}))?)?\)")
_NAME_TEST = re.compile(r"""name\(\.?\) ?= ?['"](?:[\w.-]+:)?([\w.-]+)""")
_TAG_TEST = re.compile(r"""@tag ?(?:=|eq) ?['"]?(\w+)""")
_CODE_TEST = re.compile(r"""@code ?(?:=|eq) ?['"]?([^\W_]+)""")


class Step(NamedTuple):
    """An attribute's `name` begins with "@", and that of any element is "*"."""

    namespace: str
    prefix: str
    name: str
    predicates: str


def read_steps(text: str) -> list[Step]:
    """The steps to elements and attributes; none, if the text is not a path.

    >>> [step.name for step in read_steps("//m:name[@type='a/b']/m:namePart[1]/text()")]
    ['name', 'namePart']
    """
    if call := _FUNCTION.fullmatch(text) or _GROUP.fullmatch(text):
        text = call[1]
    text = _SEPARATOR.sub("/", text).removesuffix("/")
    steps, at = [], 0
    while at < len(text):
        if not (found := _STEP.match(text, at)):
            return []
        mark, namespace, prefix, name, is_call, predicates = found.groups("")
        if name == "*" and (test := _NAME_TEST.search(predicates)):
            name = test[1]
        if name and not is_call:
            steps.append(Step(namespace, prefix.strip("*"), mark + name, predicates))
        at = found.end()
    return steps


def as_citation(text: str) -> str:
    """What a path in MARCXML selects, as cataloguers write it; otherwise empty.

    >>> as_citation("marc:datafield[@tag='245']/marc:subfield[@code='a']")
    '245$a'
    >>> as_citation("substring(controlfield[@tag=008], 36, 3)")
    '008/35-37'
    """
    cited = ""
    for step in read_steps(text):
        if tag := _TAG_TEST.search(step.predicates):
            cited = tag[1]
        elif step.name == "leader":
            cited = "LDR"
        elif cited and step.name in ("subfield", "*"):
            cited += "".join(f"${code}" for code in _CODE_TEST.findall(step.predicates))
        elif cited and step.name in ("@ind1", "@ind2"):
            cited += f" {step.name[1:]}"
    if cited and (call := _FUNCTION.fullmatch(text)) and call[2]:
        first = int(call[2]) - 1  # XPath counts from 1, and MARC from 0.
        cited += f"/{first:02}-{first + int(call[3] or 1) - 1:02}"
    return cited
