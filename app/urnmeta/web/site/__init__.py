"""The pages for people. Each has a module here and a template of the same name."""

from flask import Blueprint, Response, jsonify, send_from_directory, url_for

from urnmeta.core.media import HTML
from urnmeta.web.openapi import describe_api
from urnmeta.web.service import base_url, current_service
from urnmeta.web.site.crosswalks import crosswalk_page, crosswalks_page
from urnmeta.web.site.element import element_page
from urnmeta.web.site.explain import explain_page
from urnmeta.web.site.formats import format_page, formats_page
from urnmeta.web.site.home import home_page
from urnmeta.web.site.links import STATIC
from urnmeta.web.site.problem import problem_page
from urnmeta.web.site.query import query_page
from urnmeta.web.site.reader import current_reader
from urnmeta.web.site.search import search_page
from urnmeta.web.site.vocabulary import vocabulary_page

__all__ = [
    "blueprint",
    "format_page",
    "formats_page",
    "problem_page",
    "query_page",
    "vocabulary_page",
]

_PAGE_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "strict-origin-when-cross-origin",
    "X-Frame-Options": "DENY",
}

blueprint = Blueprint("site", __name__)
blueprint.get("/")(home_page)
blueprint.get("/search")(search_page)
blueprint.get("/about/<urn:name>")(element_page)
blueprint.get("/crosswalks")(crosswalks_page)
blueprint.get("/crosswalks/<source>/<target>")(crosswalk_page)
blueprint.route("/explain", methods=["GET", "POST"])(explain_page)


@blueprint.get("/openapi.json")
def openapi_document() -> Response:
    return jsonify(describe_api(base_url()))


@blueprint.get("/static/<name>")
def static_file(name: str) -> Response:
    return send_from_directory(STATIC, name, max_age=current_service().settings.cache_seconds)


@blueprint.get("/robots.txt")
def robots() -> Response:
    """Crawlers are welcome to the elements, but searches and queries have no end."""
    endless = (url_for("site.search_page"), url_for("sparql.endpoint"))
    rules = "".join(f"Disallow: {path}?\n" for path in endless)
    return Response(f"User-agent: *\n{rules}", mimetype="text/plain")


@blueprint.after_app_request
def _add_page_headers(response: Response) -> Response:
    if response.mimetype == HTML.type and "Content-Security-Policy" not in response.headers:
        response.headers.update(_PAGE_HEADERS)
        response.headers["Content-Language"] = current_reader().interface
    return response
