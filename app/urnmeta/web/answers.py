"""The answer to `GET /{urn}`. The Flask route and the server's front both ask this."""

import zlib
from collections.abc import Mapping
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
# A request's headers by lower-case name. Here as in answers, bytes save a tenth of a redirect.
Headers: TypeAlias = Mapping[bytes, bytes]
VARY = (b"Vary", b"Accept, Accept-Language")
COMMON_HEADERS = (
    (b"Access-Control-Allow-Origin", b"*"),
    (b"Access-Control-Expose-Headers", b"*"),
    (b"X-Content-Type-Options", b"nosniff"),
)
# Longer headers are read afresh each time, so that what is remembered stays small.
_LONGEST_REMEMBERED = 400
_ALTERNATES = ", ".join(
    f'<@.{media.extension}>; rel="alternate"; type="{media.type}"' for media in RDF_MEDIA
).encode()
# PyLD 3 fails on an answer in which two links have exactly the relation "alternate".
_ALTERNATES_FOR_PYLD = _ALTERNATES.replace(
    b'"alternate"; type="app', b'"alternate describedby"; type="app'
)
_CONTENT_TYPES = {media.name: (b"Content-Type", media.content_type.encode()) for media in OFFERS}


class NotAcceptable(UrnmetaError):
    def __init__(self, offers: tuple[Media, ...]):
        self.types = [offer.type for offer in offers]
        super().__init__(f"Nothing that Accept allows is on offer: {', '.join(self.types)}.")


class Answer(NamedTuple):
    """`headers` leave out `COMMON_HEADERS` and the length. `labels`: format, language, outcome."""

    status: int
    headers: list[tuple[bytes, bytes]]
    body: bytes
    labels: tuple[str, str, str]


class Answerer:
    def __init__(self, snapshot: Snapshot, settings: Settings):
        self.snapshot = snapshot
        self._limit = settings.max_urn_length
        self._caching = (b"Cache-Control", b"public, max-age=%d" % settings.cache_seconds)
        date = formatdate(snapshot.inputs.modified.timestamp(), usegmt=True)
        self._modified = (b"Last-Modified", date.encode())

    def answer(self, base: str, path: str, query: str, asked: Headers) -> Answer:
        """`base` is our own URL, ending in "/"; `path` is what followed it, still escaped."""
        accept = asked.get(b"accept", b"")
        media = _media(accept) if len(accept) < _LONGEST_REMEMBERED else _media.__wrapped__(accept)
        plain, components = split_query(query) if query else ("", "")
        text = urn_text(path + components, self._limit)
        languages = asked.get(b"accept-language", b"").decode("latin-1") if media is HTML else None
        url, urn, code, language, outcome = resolve(self.snapshot, text, base, languages, plain)
        if not urn:
            headers = [(b"Location", url.encode()), self._caching, VARY]
            return Answer(307 if outcome == "delegated" else 303, headers, b"", (code, "", outcome))
        if media is HTML:
            links = _ALTERNATES.replace(b"@", f"{base}data/{urn}".encode())
            headers = [(b"Location", url.encode()), (b"Link", links), self._caching, VARY]
            return Answer(303, headers, b"", (code, language, outcome))
        if media is None:
            raise NotAcceptable(OFFERS)
        return self.document(base, urn, media, asked)

    def document(self, base: str, urn: str, media: Media, asked: Headers) -> Answer:
        """An element in one RDF format, or the list of its pages."""
        if media is URI_LIST:
            urls = [link.url for link in self.snapshot.links(urn)] or [about_url(base, urn)]
            body = "".join(f"{url}\r\n" for url in urls).encode()
        else:
            body = self.snapshot.rdf(urn, media)
        tag = b'"%08x-%x-%b"' % (zlib.crc32(body), len(body), media.name.encode())
        large = len(body) >= SMALLEST
        zipping = large and takes_gzip(asked.get(b"accept-encoding", b"").decode("latin-1"))
        links = _ALTERNATES_FOR_PYLD if media is JSON_LD else _ALTERNATES
        headers = [
            (b"ETag", b"W/" + tag if zipping else tag),
            (b"Link", links.replace(b"@", f"{base}data/{urn}".encode())),
            self._caching,
            (b"Vary", VARY[1] + b", Accept-Encoding") if large else VARY,
        ]
        if self._is_known(tag, asked):
            return Answer(304, headers, b"", (code_of(urn), "", "not_modified"))
        headers += self._modified, _CONTENT_TYPES[media.name]
        if zipping:
            headers.append((b"Content-Encoding", b"gzip"))
            body = zlib.compress(body, 1, wbits=31)
        return Answer(200, headers, body, (code_of(urn), "", media.name))

    def _is_known(self, tag: bytes, asked: Headers) -> bool:
        if tags := asked.get(b"if-none-match"):
            return tag in tags or tags.strip() == b"*"
        # A folder can be changed by hand or by a merge, which its date does not show.
        same_date = asked.get(b"if-modified-since") == self._modified[1]
        return same_date and not self.snapshot.inputs.folder


@lru_cache(maxsize=1024)
def _media(accept: bytes) -> Media | None:
    return choose_media(accept.decode("latin-1"), OFFERS)
