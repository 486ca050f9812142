"""`/api/elements/{urn}`, and a format as CSV or Avram."""

import threading
import zlib
from dataclasses import asdict
from functools import lru_cache

from flask import Blueprint, Response, jsonify, request

from urnmeta.core.language import Preference, choose_language, parse_accept_language
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.export.avram import avram_schema
from urnmeta.services.export.outline import outline
from urnmeta.services.export.table import format_table
from urnmeta.web.documents import dated, format_named
from urnmeta.web.resolution import requested_urn
from urnmeta.web.service import base_url, current_snapshot
from urnmeta.web.site.remembered import per_format

blueprint = Blueprint("export", __name__)
_WRITING = threading.Lock()


@blueprint.get("/api/elements/<urn:name>")
def element(name: str) -> Response:
    found = outline(current_snapshot(), requested_urn(name), _preference(), base_url())
    return dated(jsonify(asdict(found)))


@blueprint.get("/dump/<code>.csv")
def table(code: str) -> Response:
    return _download("text/csv", code)


@blueprint.get("/dump/<code>.avram.json")
def avram(code: str) -> Response:
    return _download("application/json", code, request.args.get("type", ""))


def _download(media_type: str, prefix: str, record_type: str = "") -> Response:
    """A file takes up to a second to write, so it is kept for all who read its language."""
    snapshot, format = current_snapshot(), format_named(prefix)
    with _WRITING:  # Those who ask at the same time then wait for one copy.
        languages = _languages(snapshot, format.prefix)
        language = choose_language(_preference(), languages, format.language)
        packed = _packed(
            snapshot.version, base_url(), media_type, prefix.lower(), record_type.lower(), language
        )
    return dated(Response(zlib.decompress(packed), mimetype=media_type))


@lru_cache(maxsize=64)
def _packed(
    version: str, base: str, media_type: str, prefix: str, record_type: str, language: str | None
) -> bytes:
    snapshot, preference = current_snapshot(), parse_accept_language(language)
    if media_type == "text/csv":
        return zlib.compress(format_table(snapshot, prefix, preference, base))
    schema = avram_schema(snapshot, prefix, record_type, preference, base)
    return zlib.compress(jsonify(schema).data)


@per_format
def _languages(snapshot: Snapshot, code: str) -> set[str]:
    languages: set[str] = set()
    for element in snapshot.elements(code):
        languages.update(element.labels, (link.language for link in element.links))
    return languages


def _preference() -> Preference:
    return parse_accept_language(request.args.get("lang") or request.headers.get("Accept-Language"))
