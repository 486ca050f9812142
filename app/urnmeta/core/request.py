"""What a client asked for: the URN as it arrived in a URL, with its language and view."""

import re
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote

from urnmeta.core.model import VIEWS
from urnmeta.core.urn import Urn
from urnmeta.errors import InvalidInput, LimitExceeded

_COLON = re.compile("%3[Aa]")
_ENCODED_DELIMITER = re.compile("%(?:3[AaFf]|2[35Ff])")


class Choices(NamedTuple):
    """What the components and a plain query say. What is empty is left to the caller."""

    language: str = ""
    view: str = ""
    q_component: str | None = None


def urn_text(path: str, limit: int) -> str:
    """The URN in a raw URL path. Escapes stay, unless the client encoded the URN's own colons."""
    if "%" in path and _COLON.search(path.partition("-")[0]):
        prefix, hyphen, rest = path.partition("-")
        wholly_encoded = _ENCODED_DELIMITER.search(rest)
        path = _COLON.sub(":", prefix) + hyphen + (unquote(rest) if wholly_encoded else rest)
    return within_limit(path, limit)


def within_limit(urn: str, limit: int) -> str:
    if len(urn) > limit:
        raise LimitExceeded(
            f"The URN has {len(urn):,} characters; the limit is {limit:,} (max_urn_length).",
            "max_urn_length",
        )
    return urn


def split_query(query: str) -> tuple[str, str]:
    """A URL's query as (plain parameters, URN components with their leading "?")."""
    if query[:3].upper() == "%2B":
        return "", f"?+{query[3:]}"
    if query.startswith(("+", "=")):
        return "", f"?{query}"
    plain, mark, component = query.partition("?=")
    return plain, mark + component


def read_choices(urn: Urn, plain: str = "") -> Choices:
    parameters = dict(parse_qsl(plain)) | dict(parse_qsl(urn.r_component or ""))
    view = read_view(parameters["view"]) if "view" in parameters else ""
    return Choices(parameters.get("lang", "")[:200], view, urn.q_component)


def read_view(view: str) -> str:
    if view.lower() not in VIEWS:
        raise InvalidInput(f"The view must be {' or '.join(VIEWS)}, not {view[:40]!r}.")
    return view.lower()
