"""`/api/elements/{urn}`, and a format as CSV or Avram."""

from dataclasses import asdict

from flask import Blueprint, Response, jsonify, request

from urnmeta.core.language import Preference, parse_accept_language
from urnmeta.services.export.avram import avram_schema
from urnmeta.services.export.outline import outline
from urnmeta.services.export.table import format_table
from urnmeta.web.resolution import requested_urn
from urnmeta.web.service import base_url, current_snapshot

blueprint = Blueprint("export", __name__)


@blueprint.get("/api/elements/<urn:name>")
def element(name: str) -> Response:
    found = outline(current_snapshot(), requested_urn(name), _preference(), base_url())
    return jsonify(asdict(found))


@blueprint.get("/dump/<code>.csv")
def table(code: str) -> Response:
    content = format_table(current_snapshot(), code, _preference(), base_url())
    return Response(content, mimetype="text/csv")


@blueprint.get("/dump/<code>.avram.json")
def avram(code: str) -> Response:
    record_type = request.args.get("type")
    return jsonify(avram_schema(current_snapshot(), code, record_type, _preference(), base_url()))


def _preference() -> Preference:
    return parse_accept_language(request.args.get("lang") or request.headers.get("Accept-Language"))
