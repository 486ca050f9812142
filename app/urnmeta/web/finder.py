"""`/api/search` and `/api/lookup`."""

from flask import Blueprint, Response, jsonify, request

from urnmeta.errors import InvalidInput
from urnmeta.services.find.lookup import lookup
from urnmeta.services.find.search import DEFAULT_LIMIT, MAX_LIMIT, search_page
from urnmeta.web.service import current_snapshot

_MOST_DIGITS = 18

blueprint = Blueprint("finder", __name__)


@blueprint.get("/api/search")
def search_elements() -> Response:
    page = search_page(
        current_snapshot(),
        request.args.get("q", ""),
        language=reader_language(),
        format=request.args.get("format"),
        limit=whole_number("limit", DEFAULT_LIMIT, f"from 1 to {MAX_LIMIT}"),
        offset=whole_number("offset", 0),
    )
    return jsonify(page.as_json())


@blueprint.get("/api/lookup")
def lookup_identifier() -> Response:
    matches = lookup(current_snapshot(), request.args.get("id", ""), language=reader_language())
    return jsonify(results=[match.as_json() for match in matches])


def reader_language() -> str | None:
    return request.args.get("lang") or request.headers.get("Accept-Language")


def whole_number(name: str, default: int, bounds: str = "from 0") -> int:
    """A parameter of the request. `bounds` are for the message."""
    text = request.args.get(name, "").strip()
    if text and not text.isdecimal():
        raise InvalidInput(f"The {name} must be a whole number {bounds}.")
    return int(text.lstrip("0")[:_MOST_DIGITS] or 0) if text else default
