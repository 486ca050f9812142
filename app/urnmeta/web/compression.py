"""Gzip for large answers."""

import zlib
from collections.abc import Iterable, Iterator

from flask import Response, request

from urnmeta.core.weights import weighted

SMALLEST = 16 * 1024


def takes_gzip(accept_encoding: str) -> bool:
    return bool(dict(weighted(accept_encoding)).get("gzip"))


def compress(response: Response) -> Response:
    length = response.content_length
    if (
        response.status_code not in (200, 304)
        or "Accept-Encoding" in response.vary  # Its maker has seen to it.
        or (length is not None and length < SMALLEST)
        or not _is_text(response.mimetype or "")
    ):
        return response
    response.vary.add("Accept-Encoding")
    if not takes_gzip(request.headers.get("Accept-Encoding", "")):
        return response
    if tag := response.get_etag()[0]:
        response.set_etag(tag, weak=True)  # The same content, but no longer the same bytes.
    if response.status_code == 304:  # Its headers replace those that a cache has stored.
        return response
    response.content_encoding = "gzip"
    source, chunks = response.response, response.iter_encoded()
    if response.is_sequence:
        response.set_data(b"".join(_zipped(chunks)))
        return response
    if close := getattr(source, "close", None):
        response.call_on_close(close)
    response.response, response.direct_passthrough = _zipped(chunks), False
    for name in ("Content-Length", "Accept-Ranges"):
        response.headers.pop(name, None)
    return response


def _is_text(media_type: str) -> bool:
    return media_type.startswith("text/") or media_type.endswith(("json", "xml", "n-triples"))


def _zipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    compressor = zlib.compressobj(3, wbits=31)
    yield from filter(None, map(compressor.compress, chunks))
    yield compressor.flush()
