"""`/healthz` and `/metrics`."""

from flask import Blueprint, Response, jsonify

from urnmeta.web import metrics as prometheus
from urnmeta.web.service import current_service, current_snapshot

blueprint = Blueprint("operations", __name__)


@blueprint.get("/healthz")
def health() -> Response:
    snapshot = current_snapshot()
    # A read from the index, so that a snapshot that cannot be used is not called healthy.
    snapshot.pages("")
    elements = sum(map(snapshot.count, snapshot.codes))
    return jsonify(
        status="ok", data_version=snapshot.version, formats=len(snapshot.codes), elements=elements
    )


@blueprint.get("/metrics")
def metrics() -> Response:
    return Response(current_service().metrics.exposition(), content_type=prometheus.CONTENT_TYPE)


@blueprint.after_request
def _never_cached(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response
