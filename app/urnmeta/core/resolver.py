"""What a URN resolves to. HTTP, the command and the library all ask `resolve`."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple, Protocol, TypeAlias
from urllib.parse import quote, urlsplit

from urnmeta.core.language import Preference, choose_language, reader_preference
from urnmeta.core.model import PART_KINDS, Element, Format, Link
from urnmeta.core.request import Choices, read_choices
from urnmeta.core.slips import without_slips
from urnmeta.core.urn import PREFIX, SCHEME, Urn, code_of, initial_parts, prefix_of
from urnmeta.errors import UnknownElement, UnknownFormat

# The (language, view) of each of an element's pages. Few distinct ones exist, so choices are
# remembered by this and not by element.
Offer: TypeAlias = tuple[tuple[str, str], ...]
# An element's offer, and its URLs in the same order.
Pages: TypeAlias = tuple[Offer, tuple[str, ...]]
_NO_CHOICES = Choices()


class Index(Protocol):
    """What resolution needs to know about a registry."""

    @property
    def formats(self) -> Mapping[str, Format]: ...

    def pages(self, urn: str) -> Pages | None:
        """The live pages of the element with this canonical URN; None if there is no such."""

    def spelled_like(self, urn: str) -> list[str]:
        """The URNs that differ from this one in letter case at most."""

    def near(self, urn: str) -> list[str]:
        """URNs that may have been meant."""

    def count(self, code: str) -> int: ...


class Resolution(NamedTuple):
    """Where a browser is sent. `urn` is the element's, or empty if none of ours was asked for.

    `outcome` is "redirect" to a page in `language`, "about" for our own page, "format" for a bare
    prefix, or "delegated" for another resolver.
    """

    url: str
    urn: str
    code: str
    language: str
    outcome: str


def resolve(
    index: Index,
    text: str,
    base: str,
    languages: str | None = "",
    query: str = "",
    view: str = "full",
) -> Resolution:
    """Resolve a URN, with its components, for the service whose URL is `base`.

    A language or view in the r-component outranks one in `query`, the plain query of a URL, which
    outranks `languages` (as in Accept-Language) and `view`. If `languages` is None there is no
    reader, and an element of ours is only identified: its `url` stays empty.
    """
    # Nearly every request is a canonical URN and nothing else, which needs no parsing.
    pages, urn = None if query else index.pages(text), None
    if pages is None:
        if format := bare_format(index, text.partition("?")[0]):
            return Resolution(f"{base}formats/{format.prefix}", "", format.prefix, "", "format")
        urn = Urn.parse(text)
    prefix = urn.prefix if urn else prefix_of(text)
    code, name, choices = prefix.partition(":")[0], text, _NO_CHOICES
    if resolver := _other_resolver(index, prefix, base):
        url = resolver + (_as_asked(urn, query) if urn else text)
        return Resolution(url, "", code, "", "delegated")
    if urn:
        name, choices = identify(index, urn), read_choices(urn, query)
        pages, code = index.pages(name), code_of(name)
    if languages is None:
        return Resolution("", name, code, "", "")
    preference = reader_preference(choices.language or languages)
    url, language = _page(pages, preference, choices.view or view, index.formats[code].language)
    outcome, url = ("redirect", url) if url else ("about", about_url(base, name, choices.language))
    if choices.q_component:
        url = _with_query(url, choices.q_component)
    return Resolution(url, name, code, language, outcome)


def documentation_url(index: Index, urn: str, preference: Preference, view: str, base: str) -> str:
    """The page that this registry has for a reader, whoever resolves the URN."""
    url, _ = _page(index.pages(urn), preference, view, index.formats[code_of(urn)].language)
    return url or about_url(base, urn)


def about_url(base: str, urn: str, language: str = "") -> str:
    """Our own page, keeping a language that was asked for by name."""
    wanted = reader_preference(language).wanted if language else ()
    return f"{base}about/{urn}?lang={wanted[0]}" if wanted else f"{base}about/{urn}"


def identify(index: Index, urn: Urn) -> str:
    """The canonical URN of the element meant, after aliases and the format's case rule."""
    formats = registered(index, urn.prefix)
    if not formats:
        error = unknown_format(index, urn.format_code, f"-{urn.meta_string}")
        raise UnknownFormat(str(error), _suggested(index, urn.canonical, error.suggestions))
    prefix = formats[0].prefix == urn.prefix and formats[0].alias_of
    canonical = f"{SCHEME}{prefix or urn.prefix}-{urn.meta_string}"
    if index.pages(canonical) is not None:
        return canonical
    if any(format.ignore_case for format in formats) and (same := index.spelled_like(canonical)):
        return same[0]
    format = formats[-1]
    if format.notice and not index.count(format.prefix):
        raise UnknownElement(format.notice)
    message = f"{format.name} has no element {urn.canonical}."
    if formats[0].prefix != urn.prefix:
        message += f" The sub-namespace {urn.prefix} is not registered."
    raise UnknownElement(message, _suggested(index, canonical, index.near(canonical)))


def _suggested(index: Index, urn: str, near: Iterable[str]) -> list[str]:
    meant = (same for each in without_slips(urn) for same in _best_spelled(index, each))
    return list(dict.fromkeys((*meant, *near)))[:5]


def _best_spelled(index: Index, urn: str) -> list[str]:
    return sorted(index.spelled_like(urn), key=lambda same: same != urn)


def registered(index: Index, prefix: str) -> list[Format]:
    """The registered initial parts of a prefix, longest first."""
    return [index.formats[part] for part in initial_parts(prefix) if part in index.formats]


def unknown_format(index: Index, code: str, rest: str = "") -> UnknownFormat:
    close = [f"{SCHEME}{prefix}" for prefix in get_close_matches(code[:40], index.formats, 3)]
    elements = [urn + rest for urn in close if index.pages(urn + rest) is not None]
    near = elements or (index.near(f"{SCHEME}{code}{rest}") if rest else []) or close
    return UnknownFormat(f"No format is registered under the code {code!r}.", near)


def bare_format(index: Index, text: str) -> Format | None:
    """The format that text such as "urn:meta:marc" stands for, if it is a bare prefix."""
    prefix = text[len(SCHEME) :].lower()
    if text[: len(SCHEME)].lower() != SCHEME or not PREFIX.fullmatch(prefix):
        return None
    code = prefix.partition(":")[0]
    if code not in index.formats:
        raise unknown_format(index, code)
    return index.formats[code] if prefix in index.formats else None


def documented_by(element: Element, elements: Mapping[str, Element]) -> list[Link]:
    """An element's live pages. A part has its field's in each language where it has none."""
    links: list[Link] = []
    visited = set()
    current: Element | None = element
    while current and current.urn not in visited:
        visited.add(current.urn)
        covered = {link.language for link in links}
        links += _live(link for link in current.links if link.language not in covered)
        whole = elements.get(current.parent or "") if current.kind in PART_KINDS else None
        # The agency's page of a field says nothing of what a named library has added to it.
        current = None if whole and current.owner and not whole.owner else whole
    return links


@lru_cache(maxsize=4096)
def choose_page(offer: Offer, preference: Preference, view: str, own: str) -> int | None:
    """The place in the offer of the page for this reader. Language outranks view."""
    language = choose_language(preference, {language for language, _ in offer}, own)
    places = [place for place, page in enumerate(offer) if page[0] == language]
    return min(places, key=lambda place: offer[place][1] != view, default=None)


def _page(pages: Pages | None, preference: Preference, view: str, own: str) -> tuple[str, str]:
    """The URL and its language; both are empty if there is no page."""
    if not pages or (place := choose_page(pages[0], preference, view, own)) is None:
        return "", ""
    return pages[1][place], pages[0][place][0]


def _other_resolver(index: Index, prefix: str, own_base: str) -> str | None:
    """The base URL that answers for a prefix, unless that is this service."""
    for part in initial_parts(prefix):
        if (format := index.formats.get(part)) and format.resolver:
            return None if _place(format.resolver) == _place(own_base) else format.resolver
    return None


def _as_asked(urn: Urn, query: str) -> str:
    """The URN for another resolver, with its components and any plain query as they came."""
    plain = query and "?" + quote(query, safe="!$&'()*+,;=:@/?%")
    return urn.canonical + plain + str(urn).removeprefix(urn.canonical)


def _with_query(url: str, query: str) -> str:
    """Copy a q-component into a URL's query, before its fragment."""
    address, mark, fragment = url.partition("#")
    joint = "" if address.endswith(("?", "&")) else "&" if "?" in address else "?"
    return f"{address}{joint}{query}{mark}{fragment}"


def _live(links: Iterable[Link]) -> list[Link]:
    return sorted((link for link in links if not link.dead), key=lambda link: link.url)


def _place(url: str) -> tuple[str, str]:
    """Host and path. The scheme is left out: behind a proxy it is often not the public one."""
    parts = urlsplit(url)
    host = parts.netloc.lower().removesuffix(":80").removesuffix(":443")
    return host, parts.path.rstrip("/")
