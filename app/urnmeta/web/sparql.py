"""The query operation of the SPARQL 1.1 Protocol."""

import os
import re
from urllib.parse import parse_qs

from flask import Blueprint, Response, g, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import UnsupportedMediaType
from werkzeug.wsgi import FileWrapper

from urnmeta.core.media import HTML, RDF_MEDIA, Media, choose_media
from urnmeta.errors import InvalidQuery
from urnmeta.registry.graph.convert import convert
from urnmeta.services.sparql.description import describe_service
from urnmeta.services.sparql.engine import LARGEST_IN_MEMORY
from urnmeta.services.sparql.query import READ_ONLY, TABLE_MEDIA, Query, too_long
from urnmeta.web.negotiation import negotiate
from urnmeta.web.service import base_url, current_service, current_snapshot

blueprint = Blueprint("sparql", __name__)

_FORM, _DIRECT = "application/x-www-form-urlencoded", "application/sparql-query"
_ROOM_FOR_OTHER_FIELDS = 16 * 1024
_VOLATILE = re.compile(r"(?:NOW|RAND|UUID)\s*\(", re.IGNORECASE)


@blueprint.route("/sparql", methods=["GET", "POST"], strict_slashes=False)
def endpoint() -> ResponseReturnValue:
    from urnmeta.web import site  # The query page reads the request as we do, so it imports us.

    format_names = [
        name
        for key in ("format", "output", "results")
        for name in request_parameters().get(key, ())
    ]
    from_browser = _preferred(*TABLE_MEDIA, *RDF_MEDIA, HTML) is HTML
    if from_browser and not any(format_names):
        return site.query_page()
    query = requested_query()
    if query is None:
        return _service_description()
    media = _result_media(query, format_names, from_browser)
    response = _result(query, media)
    if from_browser:
        response.headers["Content-Disposition"] = f"attachment; filename=result.{media.extension}"
    if _VOLATILE.search(query.text):
        response.cache_control.no_store = True
    return response


def requested_query() -> Query | None:
    """The query that this request holds, in any of the protocol's three ways."""
    parameters = request_parameters()
    texts = parameters.get("query", [])
    if len(texts) > 1:
        raise InvalidQuery("A request can hold only one query.")
    if not texts:
        return None
    default, named = (
        tuple(filter(None, parameters.get(key, ())))
        for key in ("default-graph-uri", "named-graph-uri")
    )
    query = Query(texts[0].removeprefix("\ufeff"), default, named)
    query.check(current_service().settings.max_query_bytes)
    return query


def request_parameters() -> dict[str, list[str]]:
    """The parameters of the URL and of the body together. Werkzeug would let bad UTF-8 through."""
    if "sparql_parameters" not in g:
        try:
            g.sparql_parameters = _read_parameters()
        except UnicodeDecodeError:
            raise InvalidQuery("The request is not valid UTF-8.") from None
    parameters: dict[str, list[str]] = g.sparql_parameters
    if "update" in parameters:
        raise InvalidQuery(READ_ONLY)
    return parameters


def _read_parameters() -> dict[str, list[str]]:
    limit = current_service().settings.max_query_bytes
    fields, direct = request.query_string, None
    if request.method == "POST":
        if request.mimetype == _FORM:
            fields += b"&" + _body(3 * limit + _ROOM_FOR_OTHER_FIELDS)  # A byte may take %XX.
        elif request.mimetype == _DIRECT:
            direct = _body(limit).decode()
        elif request.mimetype == "application/sparql-update":
            raise InvalidQuery(READ_ONLY)
        else:
            raise UnsupportedMediaType(f"Send the query as {_DIRECT} or as {_FORM}.")
    parameters = parse_qs(fields.decode(), keep_blank_values=True, errors="strict")
    if direct is not None:
        parameters.setdefault("query", []).append(direct)
    return parameters


def _body(most: int) -> bytes:
    body = b""
    if (request.content_length or 0) <= most:
        while len(body) <= most:
            if not (block := request.stream.read(most + 1 - len(body))):
                return body
            body += block
    raise too_long(current_service().settings.max_query_bytes)


def _preferred(*offers: Media) -> Media | None:
    return choose_media(request.headers.get("Accept"), offers)


def _result_media(query: Query, format_names: list[str], from_browser: bool) -> Media:
    """A format parameter decides where Accept does not. One that does not fit is ignored."""
    named = next(filter(None, map(query.media_named, format_names)), None)
    if from_browser:
        return named or query.media[0]
    if named:
        return _preferred(named, *query.media) or named
    if not query.form:  # Its syntax error is of more use than a 406.
        return query.media[0]
    return negotiate(*query.media)


def _result(query: Query, media: Media) -> Response:
    output = current_service().engine.run(current_snapshot(), query, media)
    size = output.seek(0, os.SEEK_END)
    output.seek(0)
    if size <= LARGEST_IN_MEMORY:
        with output:
            return Response(output.read(), content_type=media.content_type)
    blocks = FileWrapper(output, 2**16)
    return Response(blocks, headers={"Content-Length": str(size)}, content_type=media.content_type)


def _service_description() -> Response:
    media = _preferred(*RDF_MEDIA)
    if request.method == "POST" or (media is None and _preferred(*TABLE_MEDIA)):
        raise InvalidQuery("The request has no query parameter.")
    media, snapshot = negotiate(*RDF_MEDIA), current_snapshot()
    turtle = describe_service(base_url(), snapshot.codes)
    return Response(convert(turtle, media, snapshot.context), content_type=media.content_type)
