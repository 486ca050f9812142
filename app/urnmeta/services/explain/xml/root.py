"""How a file of markup begins."""

import re
from typing import NamedTuple

_PROLOG = re.compile(
    r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!(?i:DOCTYPE)\s+(?P<type>\w+)\b[^\[>]*(?:\[.*?\]\s*)?>)*",
    re.DOTALL,
)
_ROOT = re.compile(r"<(?:[\w.-]+:)?([^\W\d][\w.-]*)(\s[^<>]*|/?>|\Z)")
# N-Triples may begin with <urn:x>, which could be a tag.
_TRIPLE = re.compile(r"<urn:|<\w+:[^\s<>]*>\s+(?:a\s|<\w+:/)")


class Root(NamedTuple):
    """The first element's local name and the rest of its tag. Any of the three may be empty."""

    doctype: str
    name: str
    attributes: str


def root_of(head: str) -> Root | None:
    """None unless the text is markup."""
    head = head.lstrip()
    if not head.startswith("<") or _TRIPLE.match(head):
        return None
    prolog = _PROLOG.match(head)
    assert prolog
    root = _ROOT.match(head, prolog.end())
    if not root and not head.startswith(("<?", "<!")):
        return None
    return Root(prolog["type"] or "", *(root.groups() if root else ("", "")))
