"""The query operation of the SPARQL 1.1 Protocol."""

import os
import re

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue
from werkzeug.wsgi import FileWrapper

from urnmeta.core.media import HTML, RDF_MEDIA, Media, choose_media
from urnmeta.errors import InvalidQuery
from urnmeta.registry.graph.convert import convert
from urnmeta.services.sparql.description import describe_service
from urnmeta.services.sparql.engine import LARGEST_IN_MEMORY
from urnmeta.services.sparql.query import TABLE_MEDIA, Inexpressible, Query
from urnmeta.web.documents import current_crosswalks
from urnmeta.web.negotiation import negotiate
from urnmeta.web.service import base_url, current_service, current_snapshot
from urnmeta.web.site.query import query_page
from urnmeta.web.sparql_request import request_parameters, requested_query

blueprint = Blueprint("sparql", __name__)

_VOLATILE = re.compile(r"(?:NOW|RAND|UUID)\s*\(", re.IGNORECASE)


@blueprint.route("/sparql", methods=["GET", "POST"], strict_slashes=False)
def endpoint() -> ResponseReturnValue:
    format_names = [
        name
        for key in ("format", "output", "results")
        for name in request_parameters().get(key, ())
    ]
    from_browser = _is_from_browser()
    if from_browser and not any(format_names):
        return query_page()
    query = requested_query()
    if query is None:
        return _service_description()
    media = _result_media(query, format_names, from_browser)
    try:
        response = _result(query, media)
    except Inexpressible:
        other = _preferred(*(each for each in query.media if each is not media))
        if other is None or any(format_names):
            raise
        response = _result(query, other)
    if from_browser:
        response.headers["Content-Disposition"] = f"attachment; filename=result.{media.extension}"
    if _VOLATILE.search(query.text):
        response.cache_control.no_store = True
    return response


def _is_from_browser() -> bool:
    """Java names HTML and pictures in its default Accept. A browser that does so names XHTML."""
    accept = request.headers.get("Accept", "").lower()
    is_library = "image/" in accept and "xhtml" not in accept and _preferred(*TABLE_MEDIA)
    return not is_library and _preferred(*TABLE_MEDIA, *RDF_MEDIA, HTML) is HTML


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
    turtle = describe_service(base_url(), snapshot.codes, current_crosswalks())
    return Response(convert(turtle, media, snapshot.context), content_type=media.content_type)
