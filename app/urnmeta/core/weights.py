"""The weighted lists of RFC 9110, read as leniently as real clients need."""

import re
from collections.abc import Iterator

_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"?')
_WEIGHT = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")


def weighted(header: str) -> Iterator[tuple[str, float]]:
    """Each member of the list in lower case, with its weight. Other parameters are dropped.

    >>> list(weighted('Text/Turtle;profile="a,b";q=.2, */*'))
    [('text/turtle', 0.2), ('*/*', 1.0)]
    """
    for member in _QUOTED.sub(_keep_number, header.lower()).split(","):
        name, *parameters = member.split(";")
        weight = 1.0
        for parameter in parameters:
            key, _, value = parameter.partition("=")
            if key.strip() == "q":
                # A weight that cannot be read does not defeat the match.
                weight = min(float(value), 1.0) if _WEIGHT.fullmatch(value.strip(" \t")) else 1.0
                break
        if name := name.strip():
            yield name, weight


def _keep_number(quoted: re.Match[str]) -> str:
    """Quoted text may hold commas and semicolons, and only a quoted weight matters."""
    text = quoted[0].strip('"')
    return text if _WEIGHT.fullmatch(text) else ""
