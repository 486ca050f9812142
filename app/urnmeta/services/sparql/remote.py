"""Queries handed to another store. This runs in an engine process, so the same limits hold."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPException, HTTPResponse
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener, install_opener

import pyoxigraph as ox
from SPARQLWrapper import JSON, POST, TURTLE, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import (
    EndPointInternalError,
    QueryBadFormed,
    SPARQLWrapperException,
)

from urnmeta.errors import InvalidQuery, LimitExceeded, Unavailable
from urnmeta.registry.graph.terms import BASE
from urnmeta.services.sparql.guard import check_for_other_store
from urnmeta.services.sparql.prefixes import PREFIXES
from urnmeta.services.sparql.query import OWN_BASE, Query
from urnmeta.services.sparql.syntax import declares
from urnmeta.services.sparql.writing import Results

_STORE = "The remote SPARQL endpoint"


class _Redirects(HTTPRedirectHandler):
    """urllib would drop the query from a redirected POST, or not follow at all."""

    def redirect_request(
        self, req: Request, fp: Any, code: int, msg: str, headers: Any, newurl: str
    ) -> Request:
        target = urlsplit(newurl)._replace(fragment="")
        if target.scheme not in (req.type, "https"):
            raise Unavailable(f"{_STORE} redirects from {req.type} to {target.scheme}.")
        form = req.data.decode() if isinstance(req.data, bytes) else urlsplit(req.full_url).query
        if req.data and code != 303:
            return Request(target.geturl(), req.data, req.headers)
        # 303 asks for a GET, be it of a stored result or of an endpoint that has moved.
        return Request(target._replace(query=target.query or form).geturl(), None, req.headers)


class RemoteStore:
    def __init__(self, endpoint: str):
        self._endpoint = endpoint
        install_opener(build_opener(_Redirects))  # SPARQLWrapper takes no opener of its own.
        warnings.simplefilter("ignore")  # SPARQLWrapper's, on queries that it cannot classify.

    def evaluate(self, query: Query) -> Results:
        """The answer is parsed, so that clients get the same formats from any store."""
        check_for_other_store(query.text)
        with _failures_explained(), self._send(query) as response:
            _refuse_partial(response)
            body = response.read()
            media_type = response.headers.get_content_type()
        if query.builds_graph:
            if syntax := ox.RdfFormat.from_media_type(media_type):
                return (quad.triple for quad in ox.parse(body, syntax, base_iri=BASE))
        elif table := ox.QueryResultsFormat.from_media_type(media_type):
            results = ox.parse_query_results(body, table)
            if query.form == "ASK" and isinstance(results, ox.QuerySolutions):
                return _boolean(any(True for _ in results))  # Virtuoso: one row for yes.
            return results
        raise Unavailable(f"{_STORE} answered with {media_type}, which is not a query result.")

    def _send(self, query: Query) -> HTTPResponse:
        client = SPARQLWrapper(self._endpoint, agent="urnmeta")
        client.setMethod(POST)
        client.setOnlyConneg(True)
        client.setQuery(_with_prologue(query.text))
        client.queryType = query.form  # Its own guess is misled by comments and prefix names.
        client.setReturnFormat(TURTLE if query.builds_graph else JSON)
        for graph in query.default_graphs:
            client.addParameter("default-graph-uri", graph)
        for graph in query.named_graphs:
            client.addParameter("named-graph-uri", graph)
        return client.query().response


def _with_prologue(text: str) -> str:
    """Our base and prefixes. They add no line, so the store's line numbers stay right."""
    used = set(re.findall(r"(?<![\w-])[a-z][a-z0-9]*(?=:)", text))
    missing = [name for name in PREFIXES if name in used and not declares(text, name)]
    prefixes = "".join(f"PREFIX {name}: <{PREFIXES[name]}> " for name in missing)
    # SPARQL 1.0, and so Virtuoso, allows one BASE and wants it first.
    own = OWN_BASE.match(text)
    return f"{own[0]} {prefixes}{text[own.end() :]}" if own else f"BASE <{BASE}> {prefixes}{text}"


def _boolean(value: bool) -> Results:
    return ox.parse_query_results(str(value).lower(), ox.QueryResultsFormat.TSV)


def _refuse_partial(response: HTTPResponse) -> None:
    """Virtuoso cuts a result short with status 200, and owns up at most in these headers."""
    if rows := response.headers.get("X-SPARQL-MaxRows"):
        message = f"{_STORE} cut the result short at its own limit of {rows} rows."
        raise LimitExceeded(message, "sparql_endpoint")
    if response.headers.get("X-SQL-State") == "S1TAT":
        message = f"{_STORE} cut the result short at its own time limit."
        raise LimitExceeded(message, "sparql_endpoint")


@contextmanager
def _failures_explained() -> Iterator[None]:
    """The messages reach the public, so they leave out the endpoint's address."""
    try:
        yield
    except QueryBadFormed as error:
        raise InvalidQuery(f"{_STORE} refused the query: {_words(error)}") from None
    except EndPointInternalError as error:
        raise Unavailable(f"{_STORE} failed: {_words(error)}") from None
    except (SPARQLWrapperException, HTTPError) as error:
        status = getattr(error.__context__ or error, "code", "")
        raise Unavailable(f"{_STORE} answered with status {status}.") from None
    except (OSError, HTTPException) as error:
        reason = getattr(error, "reason", error)
        raise Unavailable(f"{_STORE} gave no whole answer: {reason}.") from None


def _words(error: SPARQLWrapperException) -> str:
    """The first line of the body, which SPARQLWrapper keeps only as the repr of its bytes."""
    body = str(error).partition("Response:\n")[2][2:-1]
    return body.partition("\\n")[0].replace("\\'", "'")[:300] or "it gave no reason."
