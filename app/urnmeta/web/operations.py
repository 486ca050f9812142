"""`/healthz`, `/readyz` and `/metrics`."""

import re
from contextlib import suppress

from flask import Blueprint, Response, jsonify

from urnmeta.errors import Unavailable
from urnmeta.web import metrics as prometheus
from urnmeta.web.service import NotReady, current_service, current_snapshot

blueprint = Blueprint("operations", __name__)
_FOLDER_FILE = re.compile(r"[\w.-]+\.(?:tsv|txt)\b")


@blueprint.get("/healthz")
def health() -> Response:
    service, snapshot = current_service(), current_snapshot()
    elements = 0
    for code in snapshot.codes:
        with suppress(NotReady):
            elements += snapshot.count(code)
    return jsonify(
        status="ok",
        data_version=snapshot.version,
        formats=len(snapshot.codes),
        elements=elements,
        ready=service.readiness(),
        failed_reload=_failed_reload(),
    )


@blueprint.get("/readyz")
def ready() -> Response:
    if not current_service().is_ready():
        raise Unavailable("The registry is being compiled; /healthz says what is ready.")
    return jsonify(status="ready")


@blueprint.get("/metrics")
def metrics() -> Response:
    text = current_service().metrics.exposition(_failed_reload())
    return Response(text, content_type=prometheus.CONTENT_TYPE)


def _failed_reload() -> dict[str, str] | None:
    if not (cause := current_service().reload_error):
        return None
    file = _FOLDER_FILE.search(cause)
    return {"file": file[0] if file else "", "cause": " ".join(cause.split())[:1000]}


@blueprint.after_request
def _never_cached(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response
