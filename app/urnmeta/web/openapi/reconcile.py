"""The routes of the Reconciliation Service API 0.2, whose own schemas describe the answers."""

from urnmeta.core.media import HTML, JSON
from urnmeta.web.openapi.operation import content, in_path, in_query, operation
from urnmeta.web.openapi.schemas import TEXT, record

_BATCHES = {
    "queries": TEXT | {"examples": ['{"q0": {"query": "245$a", "type": "marc"}}']},
    "extend": TEXT
    | {"examples": ['{"ids": ["urn:meta:bf-Work"], "properties": [{"id": "label"}]}']},
}
_COUNT = {"type": "integer", "minimum": 0}
_LANG = in_query("lang", "The language of names, which overrides Accept-Language.")
_TYPE = in_query("type", "A format code.")

RECONCILIATION = {
    "GET /reconcile": operation(
        "reconciliationService",
        "The manifest, or the answer to a batch. `?callback=` wraps it as JSONP.",
        content(JSON),
        (304, 400, 413),
        [
            *(in_query(name, "A batch, as JSON.", schema) for name, schema in _BATCHES.items()),
            _LANG,
        ],
    ),
    "POST /reconcile": operation(
        "reconcile",
        "Candidates for a batch of `queries`, or values for the ids of `extend`.",
        content(JSON),
        (400, 413),
        [_LANG],
        {"application/x-www-form-urlencoded": {"schema": record({}, _BATCHES)}},
    ),
    "GET /reconcile/suggest/{kind}": operation(
        "suggest",
        "Completions of what is being typed.",
        content(JSON),
        (304, 400, 404),
        [
            in_path("kind", "What to complete.", {"enum": ["entity", "type", "property"]}),
            in_query("prefix", "The text so far."),
            in_query("cursor", "How many to pass over.", _COUNT),
            _TYPE,
            _LANG,
        ],
    ),
    "GET /reconcile/properties": operation(
        "proposeProperties",
        "What elements can be extended with.",
        content(JSON),
        (304, 400),
        [_TYPE, in_query("limit", "The most to give.", _COUNT)],
    ),
    "GET /reconcile/preview": operation(
        "preview",
        "An element in a few lines, for a frame.",
        content(HTML),
        (304, 400, 404),
        [in_query("id", "A URN.", TEXT | {"examples": ["urn:meta:marc-bd245-a"]}), _LANG],
    ),
}
