"""The answer to `GET /{urn}`. The Flask route and the server's short cut both ask this."""

import zlib
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote

from urnmeta.core.language import Preference, parse_accept_language
from urnmeta.core.media import HTML, JSON_LD, RDF_MEDIA, URI_LIST, Media, choose_media
from urnmeta.core.request import Choices, read_choices, split_query, urn_text
from urnmeta.core.resolver import (
    bare_format,
    choose_page,
    identify,
    other_resolver,
    with_query,
)
from urnmeta.core.urn import Urn, code_of
from urnmeta.errors import UrnmetaError
from urnmeta.registry.snapshot import Snapshot
from urnmeta.settings import Settings

OFFERS = (HTML, *RDF_MEDIA, URI_LIST)
COMMON_HEADERS = (
    ("Vary", "Accept, Accept-Language"),
    ("Access-Control-Allow-Origin", "*"),
    ("Access-Control-Expose-Headers", "*"),
    ("X-Content-Type-Options", "nosniff"),
)
# Longer headers are read afresh each time, so that what is remembered stays small.
_LONGEST_REMEMBERED = 400
_NO_CHOICES = Choices()
_ALTERNATES = ", ".join(
    f'<@.{media.extension}>; rel="alternate"; type="{media.type}"' for media in RDF_MEDIA
)
# PyLD 3 fails on an answer in which two links have exactly the relation "alternate".
_ALTERNATES_FOR_PYLD = _ALTERNATES.replace(
    '"alternate"; type="app', '"alternate describedby"; type="app'
)


class NotAcceptable(UrnmetaError):
    def __init__(self, offers: tuple[Media, ...]):
        self.types = [offer.type for offer in offers]
        super().__init__(f"Nothing that Accept allows is on offer: {', '.join(self.types)}.")


class Answer(NamedTuple):
    """`headers` leave out `COMMON_HEADERS` and the length. `labels`: format, language, outcome."""

    status: int
    headers: list[tuple[str, str]]
    body: bytes
    labels: tuple[str, str, str]


class Answerer:
    def __init__(self, snapshot: Snapshot, settings: Settings):
        self._snapshot = snapshot
        self._limit = settings.max_urn_length
        self._caching = ("Cache-Control", f"public, max-age={settings.cache_seconds}")
        self._delegating = {
            prefix.partition(":")[0]
            for prefix, format in snapshot.formats.items()
            if format.resolver
        }

    def answer(
        self, base: str, path: str, query: str, accept: str, languages: str, known_tags: str
    ) -> Answer:
        """`base` is our own URL, ending in "/"; `path` is what followed it, still escaped."""
        snapshot = self._snapshot
        urn, choices, q_component = path, _NO_CHOICES, None
        # Nearly every request is a canonical URN and nothing else, which needs no parsing.
        pages = None if query or len(path) > self._limit else snapshot.pages(path)
        if pages is None or (code := code_of(path)) in self._delegating:
            plain, components = split_query(query)
            text = urn_text(path + components, self._limit)
            if format := bare_format(snapshot, text.removesuffix(components)):
                location = f"{base}formats/{format.prefix}"
                return self._redirect(303, location, (format.prefix, "", "format"))
            parsed = Urn.parse(text)
            code = parsed.format_code
            if resolver := other_resolver(snapshot, parsed.prefix, base):
                return self._redirect(307, resolver + _keep(parsed, plain), (code, "", "delegated"))
            urn = identify(snapshot, parsed)
            choices, q_component = read_choices(parsed, plain), parsed.q_component
            pages = snapshot.pages(urn) or ((), [])

        media = _media(accept) if len(accept) < _LONGEST_REMEMBERED else _media.__wrapped__(accept)
        if media is None:
            raise NotAcceptable(OFFERS)
        offer, urls = pages
        if media is HTML:
            preference = reader_preference(choices.language or languages)
            place = choose_page(offer, preference, choices.view, snapshot.formats[code].language)
            if place is None:
                url, labels = about_url(base, urn, choices.language), (code, "", "about")
            else:
                url, labels = urls[place], (code, offer[place][0], "redirect")
            headers = [("Location", with_query(url, q_component)), _alternates(base, urn)]
            return Answer(303, [*headers, self._caching], b"", labels)
        if media is URI_LIST:
            body = "".join(f"{url}\r\n" for url in urls or [about_url(base, urn)]).encode()
            return self._document(base, urn, media, body, known_tags)
        return self.description(base, urn, media, known_tags)

    def description(self, base: str, urn: str, media: Media, known_tags: str) -> Answer:
        """An element in one RDF format. `known_tags` is If-None-Match."""
        return self._document(base, urn, media, self._snapshot.rdf(urn, media), known_tags)

    def _document(self, base: str, urn: str, media: Media, body: bytes, known_tags: str) -> Answer:
        tag = f'"{zlib.crc32(body):08x}-{len(body):x}-{media.name}"'
        headers = [("ETag", tag), _alternates(base, urn, media), self._caching]
        if known_tags and (tag in known_tags or known_tags.strip() == "*"):
            return Answer(304, headers, b"", (code_of(urn), "", "not_modified"))
        headers.append(("Content-Type", media.content_type))
        return Answer(200, headers, body, (code_of(urn), "", media.name))

    def _redirect(self, status: int, location: str, labels: tuple[str, str, str]) -> Answer:
        return Answer(status, [("Location", location), self._caching], b"", labels)


def about_url(base: str, urn: str, language: str = "") -> str:
    """Our own page, keeping a language that was asked for by name."""
    wanted = reader_preference(language).wanted if language else ()
    return f"{base}about/{urn}?lang={wanted[0]}" if wanted else f"{base}about/{urn}"


def reader_preference(header: str) -> Preference:
    """Accept-Language, remembered. Only a start that any real client's fits into is read."""
    if len(header) > _LONGEST_REMEMBERED:
        header = header[:_LONGEST_REMEMBERED].rpartition(",")[0]
    return _preference(header)


_preference = lru_cache(maxsize=1024)(parse_accept_language)


@lru_cache(maxsize=1024)
def _media(accept: str) -> Media | None:
    return choose_media(accept, OFFERS)


def _alternates(base: str, urn: str, answering_with: Media = HTML) -> tuple[str, str]:
    template = _ALTERNATES_FOR_PYLD if answering_with is JSON_LD else _ALTERNATES
    return "Link", template.replace("@", f"{base}data/{urn}")


def _keep(urn: Urn, plain: str) -> str:
    """The URN for another resolver, with its components and any plain query as they came."""
    if not plain:
        return str(urn)
    query = quote(plain, safe="!$&'()*+,;=:@/?%")
    return f"{urn.canonical}?{query}{str(urn).removeprefix(urn.canonical)}"
