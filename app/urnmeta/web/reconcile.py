"""`/reconcile`: the Reconciliation Service API 0.2, for OpenRefine and its like."""

import json
import re
from importlib.metadata import version
from urllib.parse import urlencode

from flask import Blueprint, Response, jsonify, request
from werkzeug.exceptions import RequestEntityTooLarge

from urnmeta.core.media import HTML
from urnmeta.core.resolver import identify
from urnmeta.core.urn import SCHEME, Urn
from urnmeta.errors import InvalidInput, LimitExceeded
from urnmeta.registry.graph.terms import UM
from urnmeta.services.find.reconcile import Json, Reconciler
from urnmeta.web.finder import reader_language, whole_number
from urnmeta.web.service import base_url, current_service, current_snapshot
from urnmeta.web.site.entries import entry_of
from urnmeta.web.site.rendering import render

# Unlike the site's pages, a preview is made to be shown in another program's frame.
_PREVIEW_POLICY = {"Content-Security-Policy": "default-src 'none'; style-src 'self'"}
_CALLBACK = re.compile(r"[A-Za-z_$][\w$.]{0,99}", re.ASCII)
_LANGUAGE_SETTING = {
    "name": "lang",
    "label": "Language",
    "type": "text",
    "default": "",
    "help_text": "Of labels and documentation, such as fi",
}

blueprint = Blueprint("reconcile", __name__, url_prefix="/reconcile")


@blueprint.before_request
def check_callback() -> None:
    if (name := request.args.get("callback")) and not _CALLBACK.fullmatch(name):
        raise InvalidInput("The callback must be the name of a JavaScript function.")


@blueprint.after_request
def pad(response: Response) -> Response:
    """JSONP, which clients from before CORS ask for. All that is here is public."""
    name = request.args.get("callback")
    if name and response.status_code == 200 and response.is_json:
        response.set_data(f"/**/{name}({response.get_data(as_text=True)});")
        response.mimetype = "text/javascript"
    return response


@blueprint.route("", methods=["GET", "POST"], strict_slashes=False)
def service() -> Response:
    if (queries := _parameter("queries")) is not None:
        return jsonify(_reconciler().reconcile(queries))
    if (extension := _parameter("extend")) is not None:
        return jsonify(_reconciler().extend(extension))
    if request.method == "POST":
        raise InvalidInput("Send a form with the field `queries` or `extend`, which holds JSON.")
    return jsonify(_manifest())


@blueprint.get("/suggest/<any(entity, type, property):kind>")
def suggest(kind: str) -> Response:
    prefix, type = request.args.get("prefix", ""), request.args.get("type", "")
    cursor = whole_number("cursor", 0)
    return jsonify(result=_reconciler().suggest(kind, prefix, cursor, type))


@blueprint.get("/properties")
def propose_properties() -> Response:
    type, limit = request.args.get("type", ""), whole_number("limit", 0)
    return jsonify(type=type, properties=_reconciler().properties(type.lower())[: limit or None])


@blueprint.get("/preview")
def preview() -> Response:
    urn = identify(current_snapshot(), Urn.parse(request.args.get("id", "")))
    page = render("preview.html", entry=entry_of(urn))
    return Response(page, headers=_PREVIEW_POLICY, mimetype=HTML.type)


def _manifest() -> Json:
    service, chosen = f"{base_url()}reconcile", request.args.get("lang")
    language = f"&{urlencode({'lang': chosen})}" if chosen else ""
    return {
        "versions": ["0.2"],
        "name": "URN:META",
        "serviceVersion": version("urnmeta"),
        "identifierSpace": SCHEME,
        "schemaSpace": UM,
        "batchSize": current_service().settings.max_reconcile_batch,
        "defaultTypes": _reconciler().types(),
        "view": {"url": base_url() + "about/{{id}}" + language.replace("&", "?")},
        "preview": {"url": service + "/preview?id={{id}}" + language, "width": 420, "height": 150},
        "suggest": {
            kind: {"service_url": service, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "type", "property")
        },
        "extend": {
            "propose_properties": {"service_url": service, "service_path": "/properties"},
            "property_settings": [_LANGUAGE_SETTING],
        },
    }


def _parameter(name: str) -> object:
    """The JSON in a field of the form or of the query; None if there is no such field."""
    request.max_content_length = most = current_service().settings.max_query_bytes
    try:
        text = request.values.get(name)
        return None if text is None else json.loads(text)
    except RequestEntityTooLarge:
        raise LimitExceeded(f"A batch may be {most} bytes long.", "max_query_bytes") from None
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"`{name}` is not valid JSON: {error}.") from None


def _reconciler() -> Reconciler:
    batch = current_service().settings.max_reconcile_batch
    return Reconciler(current_snapshot(), reader_language(), base_url(), batch)
