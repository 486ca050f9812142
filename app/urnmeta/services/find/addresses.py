"""URLs and IRIs, reduced to what stays the same however people copy them."""

import re
from urllib.parse import unquote

_SCHEME = re.compile(r"(?:https?:)?//", re.IGNORECASE)
_PARTS = re.compile(r"([^/?#]*)([^?#]*)(?:\?([^#]*))?(?:#(.*))?", re.DOTALL)
_DEFAULT_PAGE = re.compile(r"/(?:index\.html?)?$")
# RDA publishes each element again for values that are things, and for values that are strings.
_RDA_VARIANT = re.compile(r"(?<=^rdaregistry\.info/elements/.)/(?:object|datatype)", re.IGNORECASE)


def address_key(url: str) -> str:
    """
    >>> address_key("HTTPS://www.Example.org:443/caf%C3%A9/?a=1#top")
    'example.org/café?a=1#top'
    """
    return _joined(*_split(url))


def page_key(url: str) -> str:
    """The key of the whole page, without an anchor."""
    page, query, _ = _split(url)
    return _joined(page, query, "")


def address_keys(url: str) -> list[str]:
    """Keys to try in turn. A query is often a language switch or a tracker, and can go."""
    page, query, anchor = _split(url)
    keys = [_joined(page, query, anchor), _joined(page, "", anchor)]
    if _SCHEME.match(anchor):  # DCMI's specification has each term's IRI as its anchor.
        keys.append(address_key(anchor))
    return keys


def _split(url: str) -> tuple[str, str, str]:
    scheme = _SCHEME.match(url)
    parts = _PARTS.match(url, scheme.end() if scheme else 0)
    assert parts, "every part is optional"
    host, path, query, anchor = parts.groups("")
    host = host.lower().removeprefix("www.").removesuffix(":80").removesuffix(":443")
    page = _RDA_VARIANT.sub("", host + _DEFAULT_PAGE.sub("", unquote(path)))
    return page, unquote(query), unquote(anchor)


def _joined(page: str, query: str, anchor: str) -> str:
    return page + (query and f"?{query}") + (anchor and f"#{anchor}")
