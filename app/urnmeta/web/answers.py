"""The answer to `GET /{urn}`. The Flask route and the server's front both ask this."""

import zlib
from collections.abc import Callable
from email.utils import formatdate
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from urnmeta.core.media import HTML, JSON_LD, RDF_MEDIA, URI_LIST, Media, choose_media
from urnmeta.core.request import split_query, urn_text
from urnmeta.core.resolver import about_url, resolve
from urnmeta.core.urn import code_of
from urnmeta.errors import UrnmetaError
from urnmeta.registry.snapshot import Snapshot
from urnmeta.settings import Settings
from urnmeta.web.compression import SMALLEST, takes_gzip

OFFERS = (HTML, *RDF_MEDIA, URI_LIST)
# Gives a request header by its lower-case name, or an empty string.
Header: TypeAlias = Callable[[str], str]
VARY = ("Vary", "Accept, Accept-Language")
COMMON_HEADERS = (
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
        self._modified = formatdate(snapshot.inputs.modified.timestamp(), usegmt=True)

    def answer(self, base: str, path: str, query: str, header: Header) -> Answer:
        """`base` is our own URL, ending in "/"; `path` is what followed it, still escaped."""
        accept = header("accept")
        media = _media(accept) if len(accept) < _LONGEST_REMEMBERED else _media.__wrapped__(accept)
        plain, components = split_query(query) if query else ("", "")
        text, languages = urn_text(path + components, self._limit), header("accept-language")
        url, urn, code, language, outcome = resolve(self._snapshot, text, base, languages, plain)
        if not urn:
            status = 307 if outcome == "delegated" else 303
            return Answer(
                status, [("Location", url), self._caching, VARY], b"", (code, "", outcome)
            )
        if media is HTML:
            headers = [("Location", url), _alternates(base, urn), self._caching, VARY]
            return Answer(303, headers, b"", (code, language, outcome))
        if media is None:
            raise NotAcceptable(OFFERS)
        return self.document(base, urn, media, header)

    def document(self, base: str, urn: str, media: Media, header: Header) -> Answer:
        """An element in one RDF format, or the list of its pages."""
        if media is URI_LIST:
            urls = [link.url for link in self._snapshot.links(urn)] or [about_url(base, urn)]
            body = "".join(f"{url}\r\n" for url in urls).encode()
        else:
            body = self._snapshot.rdf(urn, media)
        tag, large = f'"{zlib.crc32(body):08x}-{len(body):x}-{media.name}"', len(body) >= SMALLEST
        zipping = large and takes_gzip(header("accept-encoding"))
        headers = [
            ("ETag", f"W/{tag}" if zipping else tag),
            _alternates(base, urn, media),
            self._caching,
            ("Vary", f"{VARY[1]}, Accept-Encoding") if large else VARY,
        ]
        if self._is_known(tag, header):
            return Answer(304, headers, b"", (code_of(urn), "", "not_modified"))
        headers += ("Last-Modified", self._modified), ("Content-Type", media.content_type)
        if zipping:
            headers.append(("Content-Encoding", "gzip"))
            body = zlib.compress(body, 1, wbits=31)
        return Answer(200, headers, body, (code_of(urn), "", media.name))

    def _is_known(self, tag: str, header: Header) -> bool:
        if tags := header("if-none-match"):
            return tag in tags or tags.strip() == "*"
        # A folder can be changed by hand or by a merge, which its date does not show.
        return header("if-modified-since") == self._modified and not self._snapshot.inputs.folder


@lru_cache(maxsize=1024)
def _media(accept: str) -> Media | None:
    return choose_media(accept, OFFERS)


def _alternates(base: str, urn: str, answering_with: Media = HTML) -> tuple[str, str]:
    template = _ALTERNATES_FOR_PYLD if answering_with is JSON_LD else _ALTERNATES
    return "Link", template.replace("@", f"{base}data/{urn}")
