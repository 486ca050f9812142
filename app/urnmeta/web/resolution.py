"""`/{urn}` and `/data/{urn}.{extension}`."""

from urllib.parse import quote, unquote

from flask import Blueprint, Response, abort, g, request
from werkzeug.routing import PathConverter

from urnmeta.core.media import RDF_MEDIA
from urnmeta.core.request import urn_text
from urnmeta.core.resolver import identify
from urnmeta.core.urn import SCHEME, Urn
from urnmeta.errors import UnknownElement, UnknownFormat, UrnmetaError
from urnmeta.web.answers import Answer, NotAcceptable
from urnmeta.web.origin import headers_of
from urnmeta.web.service import base_url, current_service, current_snapshot

blueprint = Blueprint("resolution", __name__)
_BY_EXTENSION = {media.extension: media for media in RDF_MEDIA}
_OUTCOMES = {
    UnknownFormat: "unknown_format",
    UnknownElement: "unknown_element",
    NotAcceptable: "not_acceptable",
}


class UrnConverter(PathConverter):
    """`<urn:name>` in a route: whatever begins with "urn:", in any case."""

    regex = r"[Uu][Rr][Nn]:[\s\S]*"
    part_isolating = False

    def to_url(self, value: str) -> str:
        return value  # A URN is already fit for a path, and its escapes must not be doubled.


def requested_urn(name: str) -> str:
    """The canonical URN of the element that a route's argument names, or an error."""
    return _identified(_as_sent(name))


@blueprint.get("/<urn:name>")
def resolve(name: str) -> Response:
    service, query = current_service(), request.query_string.decode("latin-1")
    headers = headers_of(request.environ)
    try:
        answer = service.answerer.answer(base_url(), _as_sent(name), query, headers)
    except UrnmetaError as error:
        code = name[len(SCHEME) :].partition("-")[0].partition(":")[0].lower()
        outcome = _OUTCOMES.get(type(error), "malformed")
        g.resolution = (code if code in service.snapshot.formats else "", "", outcome)
        raise
    g.resolution = answer.labels
    return _response(answer)


@blueprint.get("/data/<path:name>")
def data(name: str) -> Response:
    text, _, extension = _as_sent(name).rpartition(".")
    if extension not in _BY_EXTENSION:
        abort(404, f"The address must end in one of .{', .'.join(_BY_EXTENSION)}.")
    answerer = current_service().answerer
    g.snapshot = answerer.snapshot  # A reload must not come between the two.
    urn, media = _identified(text), _BY_EXTENSION[extension]
    return _response(answerer.document(base_url(), urn, media, headers_of(request.environ)))


def _identified(text: str) -> str:
    limit = current_service().settings.max_urn_length
    return identify(current_snapshot(), Urn.parse(urn_text(text, limit)))


def _as_sent(decoded: str) -> str:
    """The end of the path before WSGI decoded it: in a URN, %41 and A are not the same."""
    target = request.environ.get("RAW_URI") or request.environ.get("REQUEST_URI") or ""
    path = target.partition("?")[0]
    for _ in range(16):  # More segments than any base URL has.
        path = path.partition("/")[2]
        if unquote(path) == decoded:
            return str(path)
    return quote(decoded, safe="!$&'()*+,;=:@/")


class _Verbatim(Response):
    default_mimetype = None


def _response(answer: Answer) -> Response:
    headers = [(name.decode(), value.decode()) for name, value in answer.headers]
    return _Verbatim(answer.body, answer.status, headers)
