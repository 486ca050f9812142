"""The application: its routes, and what every answer carries."""

from flask import Flask, Response, g, request

from urnmeta.registry.snapshot import Snapshot
from urnmeta.settings import Settings
from urnmeta.web import (
    coined,
    crosswalks,
    documents,
    explain,
    export,
    finder,
    operations,
    problems,
    reconcile,
    resolution,
    site,
    sparql,
)
from urnmeta.web.answers import COMMON_HEADERS, VARY
from urnmeta.web.compression import compress
from urnmeta.web.origin import Origins
from urnmeta.web.service import Service, current_service


def create_app(settings: Settings | None = None) -> Flask:
    """The WSGI application, with the given settings or those of the environment."""
    settings = settings or Settings.from_environment()
    return build_app(Service(settings, Snapshot.open(settings.data, settings.labels)))


def build_app(service: Service) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["urnmeta"] = service
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.url_map.converters["urn"] = resolution.UrnConverter
    app.url_map.merge_slashes = False
    data = (resolution, documents, coined, export, sparql)
    for routes in (*data, finder, reconcile, crosswalks, explain, operations, site):
        app.register_blueprint(routes.blueprint)
    problems.register(app, site.problem_page)
    app.after_request(_finish)
    app.wsgi_app = Origins(service.settings).wrap(app.wsgi_app)  # type: ignore[method-assign,assignment]
    return app


def _finish(response: Response) -> Response:
    service = current_service()
    for name, value in (VARY, *COMMON_HEADERS):
        response.headers.setdefault(name.decode(), value.decode())
    if request.method == "OPTIONS" and response.status_code == 200:
        response.headers["Access-Control-Allow-Methods"] = response.headers.get("Allow", "")
        response.headers["Access-Control-Allow-Headers"] = "*"
        response.headers["Access-Control-Max-Age"] = "86400"
    elif request.method in ("GET", "HEAD") and response.status_code == 200:
        caching = f"public, max-age={service.settings.cache_seconds}"
        storable = response.headers.setdefault("Cache-Control", caching) != "no-store"
        if storable and response.is_sequence and "ETag" not in response.headers:
            response.add_etag()
            response.make_conditional(request)
    if "resolution" in g:
        service.metrics.count_resolution(g.resolution)
    else:
        route = request.url_rule.rule if request.url_rule else "none"
        service.metrics.count_request(route, response.status_code)
    return compress(response)
