"""Errors: a page for browsers, and RFC 9457 problem details for everyone else."""

import json
import sqlite3
from collections.abc import Callable
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException

from urnmeta.core.media import HTML, Media, choose_media
from urnmeta.errors import (
    InvalidQuery,
    InvalidUrn,
    LimitExceeded,
    NotFound,
    Unavailable,
    UrnmetaError,
)
from urnmeta.web.answers import NotAcceptable
from urnmeta.web.service import current_service

PROBLEM_JSON = Media("problem", "application/problem+json", ("application/json",))
# A query that ran into a limit would do so again, so its status must not invite a retry.
_LIMIT_STATUS = {
    "max_urn_length": 414,
    "max_query_bytes": 413,
    "max_upload_bytes": 413,
    "max_reconcile_batch": 413,
}


@dataclass(frozen=True)
class Problem:
    """`members` are the extra members of the JSON form; `error` is the cause, if it is ours."""

    status: int
    detail: str
    members: dict[str, Any] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    error: UrnmetaError | None = None

    @property
    def title(self) -> str:
        return HTTPStatus(self.status).phrase

    def as_json(self) -> bytes:
        document = {"title": self.title, "status": self.status, "detail": self.detail}
        return json.dumps({"type": "about:blank", **document, **self.members}).encode() + b"\n"


def problem_of(error: UrnmetaError | HTTPException) -> Problem:
    if isinstance(error, HTTPException):
        headers = {name: value for name, value in error.get_headers() if name != "Content-Type"}
        return Problem(error.code or 500, error.description or error.name, headers=headers)
    status, headers = 400, {}
    members: dict[str, Any] = {}
    if isinstance(error, InvalidUrn):
        members = {"position": error.position, "correction": error.correction}
    elif isinstance(error, InvalidQuery):
        members = {"line": error.line, "column": error.column}
    elif isinstance(error, NotFound):
        status, members = 404, {"suggestions": list(error.suggestions)}
    elif isinstance(error, NotAcceptable):
        status, members = 406, {"available": error.types}
    elif isinstance(error, LimitExceeded):
        status, members = _LIMIT_STATUS.get(error.setting, 422), {"limit": error.setting}
    elif isinstance(error, Unavailable):
        status, headers = 503, {"Retry-After": "2"}
    members = {name: value for name, value in members.items() if value is not None}
    return Problem(status, str(error), members, headers, error)


def register(app: Flask, page: Callable[[Problem], str]) -> None:
    """`page` shows a problem to a browser."""

    def respond(error: UrnmetaError | HTTPException) -> Response:
        problem = problem_of(error)
        headers = {"Cache-Control": "no-store", **problem.headers}
        if choose_media(request.headers.get("Accept"), (PROBLEM_JSON, HTML)) is HTML:
            return Response(page(problem), problem.status, headers, mimetype=HTML.type)
        return Response(problem.as_json(), problem.status, headers, mimetype=PROBLEM_JSON.type)

    def respond_to_damage(error: sqlite3.DatabaseError) -> Response:
        app.logger.error("The cache cannot be read: %s", error)
        current_service().compile(mending=True)
        return respond(Unavailable("The registry's cache is being rebuilt. Try again shortly."))

    app.register_error_handler(UrnmetaError, respond)
    app.register_error_handler(HTTPException, respond)
    app.register_error_handler(sqlite3.DatabaseError, respond_to_damage)
