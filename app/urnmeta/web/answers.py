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
        media = _media(accept) if len(accept) < _LONGEST_REMEMBERED else _media.__wrapped__(accept)
        # Nearly every request is a canonical URN and nothing else, which needs no parsing.
        if media and not query and len(path) <= self._limit:
            answer = self._element(base, path, media, languages, _NO_CHOICES, known_tags)
            if answer and answer.labels[0] not in self._delegating:
                return answer
        plain, components = split_query(query)
        text = urn_text(path + components, self._limit)
        if format := bare_format(self._snapshot, text.removesuffix(components)):
            location = f"{base}formats/{format.prefix}"
            return self._redirect(303, location, (format.prefix, "", "format"))
        urn = Urn.parse(text)
        if resolver := other_resolver(self._snapshot, urn.prefix, base):
            labels = (urn.format_code, "", "delegated")
            return self._redirect(307, resolver + _keep(urn, plain), labels)
        name, choices = identify(self._snapshot, urn), read_choices(urn, plain)
        if media is None:
            raise NotAcceptable(OFFERS)
        answer = self._element(base, name, media, languages, choices, known_tags)
        assert answer
        return answer

    def description(self, base: str, urn: str, media: Media, known_tags: str) -> Answer | None:
        """An element in one RDF format. `known_tags` is If-None-Match."""
        body = self._snapshot.rdf(urn, media)
        return self._document(base, urn, media, body, known_tags) if body else None

    def _element(
        self, base: str, urn: str, media: Media, languages: str, choices: Choices, known_tags: str
    ) -> Answer | None:
        """None if no element has exactly this URN."""
        if media is not HTML and media is not URI_LIST:
            return self.description(base, urn, media, known_tags)
        if (pages := self._snapshot.pages(urn)) is None:
            return None
        offer, urls = pages
        if media is URI_LIST:
            body = "".join(f"{url}\r\n" for url in urls or [about_url(base, urn)]).encode()
            return self._document(base, urn, media, body, known_tags)
        code, place = code_of(urn), None
        if offer:
            preference = reader_preference(choices.language or languages)
            own_language = self._snapshot.formats[code].language
            place = choose_page(offer, preference, choices.view, own_language)
        if place is None:
            url, labels = about_url(base, urn, choices.language), (code, "", "about")
        else:
            url, labels = urls[place], (code, offer[place][0], "redirect")
        location = ("Location", with_query(url, choices.q_component))
        return Answer(303, [location, _alternates(base, urn), self._caching], b"", labels)

    def _document(self, base: str, urn: str, media: Media, body: bytes, known_tags: str) -> Answer:
        tag = f'"{zlib.crc32(body):08x}-{len(body):x}-{media.name}"'
        headers = [("ETag", tag), _alternates(base, urn, media), self._caching]
        headers.append(("Content-Type", media.content_type))
        if known_tags and (tag in known_tags or known_tags.strip() == "*"):
            # The body is never sent, but its size decides whether the answer varies by encoding.
            return Answer(304, headers, body, (code_of(urn), "", "not_modified"))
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
