"""`/api/map`, and crosswalks as files."""

from flask import Blueprint, Response, jsonify, request, send_file

from urnmeta.services.crosswalk.conversions import map_element
from urnmeta.services.crosswalk.downloads import download_path
from urnmeta.services.crosswalk.pairs import pair
from urnmeta.services.crosswalk.sheets import MEDIA_TYPES
from urnmeta.web.service import current_service, current_snapshot

blueprint = Blueprint("crosswalks", __name__)


@blueprint.get("/api/map")
def map_identifier() -> Response:
    found = map_element(
        current_snapshot(),
        request.args.get("id", ""),
        to=request.args.get("to"),
        language=request.args.get("lang") or request.headers.get("Accept-Language"),
    )
    return jsonify(results=[each.as_json() for each in found])


@blueprint.get("/crosswalks/<source>/<target>.csv", defaults={"extension": "csv"})
@blueprint.get("/crosswalks/<source>/<target>.xlsx", defaults={"extension": "xlsx"})
@blueprint.get("/crosswalks/<source>/<target>.sssom.tsv", defaults={"extension": "sssom.tsv"})
def download(source: str, target: str, extension: str) -> Response:
    snapshot = current_snapshot()
    first = pair(snapshot, source, target)[0]
    return send_file(
        download_path(snapshot, first.source, first.target, extension),
        MEDIA_TYPES[extension],
        as_attachment=True,
        download_name=f"{first.source}-to-{first.target}.{extension}",
        max_age=current_service().settings.cache_seconds,
    )
