"""`/api/search` and `/api/lookup`."""

from dataclasses import asdict

from flask import Blueprint, Response, jsonify, request

from urnmeta.errors import InvalidInput
from urnmeta.services.find.lookup import lookup
from urnmeta.services.find.match import Match
from urnmeta.services.find.search import DEFAULT_LIMIT, MAX_LIMIT, search
from urnmeta.web.service import current_snapshot

blueprint = Blueprint("finder", __name__)


@blueprint.get("/api/search")
def search_elements() -> Response:
    text, code = request.args.get("q", ""), request.args.get("format")
    found = search(current_snapshot(), text, language=_language(), format=code, limit=_limit())
    return _results(found)


@blueprint.get("/api/lookup")
def lookup_identifier() -> Response:
    return _results(lookup(current_snapshot(), request.args.get("id", ""), language=_language()))


def _language() -> str | None:
    return request.args.get("lang") or request.headers.get("Accept-Language")


def _limit() -> int:
    try:
        return int(request.args.get("limit") or DEFAULT_LIMIT)
    except ValueError:
        raise InvalidInput(f"The limit must be a whole number from 1 to {MAX_LIMIT}.") from None


def _results(matches: list[Match]) -> Response:
    return jsonify(results=[asdict(match) for match in matches])
