"""The query in a request of the SPARQL 1.1 Protocol, for the endpoint and for its page."""

from urllib.parse import parse_qs

from flask import g, request
from werkzeug.exceptions import UnsupportedMediaType

from urnmeta.errors import InvalidQuery
from urnmeta.services.sparql.query import READ_ONLY, UNION_GRAPHS, Query, too_long
from urnmeta.web.service import current_service

_FORM, _DIRECT = "application/x-www-form-urlencoded", "application/sparql-query"
_ROOM_FOR_OTHER_FIELDS = 16 * 1024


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
    if UNION_GRAPHS.issuperset(default + named):
        default = named = ()  # rdflib sends its name with every query, even one that has FROM.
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
