"""The answer to `GET /{urn}`. The Flask route and the server's front both ask this."""

import zlib
from functools import lru_cache
from typing import NamedTuple

from urnmeta.core.media import HTML, JSON_LD, RDF_MEDIA, URI_LIST, Media, choose_media
from urnmeta.core.request import split_query, urn_text
from urnmeta.core.resolver import about_url, resolve
from urnmeta.core.urn import code_of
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

    def answer(
        self, base: str, path: str, query: str, accept: str, languages: str, known_tags: str
    ) -> Answer:
        """`base` is our own URL, ending in "/"; `path` is what followed it, still escaped."""
        media = _media(accept) if len(accept) < _LONGEST_REMEMBERED else _media.__wrapped__(accept)
        plain, components = split_query(query) if query else ("", "")
        text = urn_text(path + components, self._limit)
        url, urn, code, language, outcome = resolve(self._snapshot, text, base, languages, plain)
        if not urn:
            status = 307 if outcome == "delegated" else 303
            return Answer(status, [("Location", url), self._caching], b"", (code, "", outcome))
        if media is HTML:
            headers = [("Location", url), _alternates(base, urn), self._caching]
            return Answer(303, headers, b"", (code, language, outcome))
        if media is None:
            raise NotAcceptable(OFFERS)
        return self.document(base, urn, media, known_tags)

    def document(self, base: str, urn: str, media: Media, known_tags: str) -> Answer:
        """An element in one RDF format, or the list of its pages. `known_tags` is If-None-Match."""
        if media is URI_LIST:
            urls = [link.url for link in self._snapshot.links(urn)] or [about_url(base, urn)]
            body = "".join(f"{url}\r\n" for url in urls).encode()
        else:
            body = self._snapshot.rdf(urn, media)
        tag = f'"{zlib.crc32(body):08x}-{len(body):x}-{media.name}"'
        headers = [("ETag", tag), _alternates(base, urn, media), self._caching]
        headers.append(("Content-Type", media.content_type))
        if known_tags and (tag in known_tags or known_tags.strip() == "*"):
            # The body is never sent, but its size decides whether the answer varies by encoding.
            return Answer(304, headers, body, (code_of(urn), "", "not_modified"))
        return Answer(200, headers, body, (code_of(urn), "", media.name))


@lru_cache(maxsize=1024)
def _media(accept: str) -> Media | None:
    return choose_media(accept, OFFERS)


def _alternates(base: str, urn: str, answering_with: Media = HTML) -> tuple[str, str]:
    template = _ALTERNATES_FOR_PYLD if answering_with is JSON_LD else _ALTERNATES
    return "Link", template.replace("@", f"{base}data/{urn}")
