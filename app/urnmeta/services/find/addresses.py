"""URLs and IRIs, reduced to what stays the same however people copy them."""

import re
from functools import lru_cache
from urllib.parse import unquote

_SCHEME = re.compile(r"(?:https?:)?//", re.IGNORECASE)
_DEFAULT_PAGE = re.compile(r"/(?:index\.html?)?$")
# RDA publishes each element again for values that are things, and for values that are strings.
_RDA_VARIANT = re.compile(r"(?<=^rdaregistry\.info/elements/.)/(?:object|datatype)", re.IGNORECASE)


def address_key(url: str) -> str:
    """
    >>> address_key("HTTPS://www.Example.org:443/caf%C3%A9/?a=1#top")
    'example.org/café?a=1#top'
    """
    page, _, anchor = url.partition("#")
    return page_key(page) + (anchor and f"#{unquote(anchor)}")


def page_key(url: str) -> str:
    """The key of the whole page, without an anchor."""
    return _page_key(url.partition("#")[0])


def address_keys(url: str) -> list[str]:
    """Keys to try in turn. A query is often a language switch or a tracker, and can go."""
    page, mark, anchor = url.partition("#")
    keys = [address_key(url), address_key(page.partition("?")[0] + mark + anchor)]
    if _SCHEME.match(anchor := unquote(anchor)):  # DCMI's anchors are its terms' IRIs.
        keys.append(address_key(anchor))
    return list(dict.fromkeys(keys))


@lru_cache(maxsize=256)  # Thousands of elements share a page, and differ in the anchor.
def _page_key(url: str) -> str:
    scheme = _SCHEME.match(url)
    address, _, query = url[scheme.end() if scheme else 0 :].partition("?")
    host, slash, path = address.partition("/")
    host = host.lower().removeprefix("www.").removesuffix(":80").removesuffix(":443")
    page = _RDA_VARIANT.sub("", host + _DEFAULT_PAGE.sub("", unquote(slash + path)))
    return page + (query and f"?{unquote(query)}")
