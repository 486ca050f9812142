"""The pieces that an operation's description is made of."""

from collections.abc import Iterable

from urnmeta.core.media import HTML, Media
from urnmeta.web.openapi.schemas import TEXT, Json, named
from urnmeta.web.problems import PROBLEM_JSON

_REDIRECTS = {
    303: "The answer is at another address.",
    307: "Another resolver answers for this prefix.",
}
_PROBLEMS = {
    400: "The request is malformed; `detail` names the fault.",
    404: "Nothing has that name; `suggestions` lists near matches.",
    406: "Nothing that Accept allows is on offer.",
    413: "The query or upload is larger than the limit.",
    414: "The URN is longer than the limit.",
    415: "The body's media type is not one that is read here.",
    416: "The range lies outside the file.",
    422: "The work went past the limit that `limit` names.",
    503: "The service is busy; try again after Retry-After.",
}
_WITHOUT_OWN_BODY = {206: "The range that was asked for.", 304: "Unchanged since that ETag."}

RESPONSES: Json = {
    **{str(status): {"description": text} for status, text in _WITHOUT_OWN_BODY.items()},
    **{
        str(status): {
            "description": text,
            "headers": {"Location": {"required": True, "schema": TEXT}},
        }
        for status, text in _REDIRECTS.items()
    },
    **{
        str(status): {
            "description": text,
            "content": {PROBLEM_JSON.type: {"schema": named("Problem")}, HTML.type: {}},
        }
        for status, text in _PROBLEMS.items()
    },
}


def content(*offers: Media | str, json: str = "") -> Json:
    """`json` names the schema of an application/json form."""
    types: Json = {offer if isinstance(offer, str) else offer.type: {} for offer in offers}
    return types | ({"application/json": {"schema": named(json)}} if json else {})


def in_path(name: str, description: str, schema: Json) -> Json:
    return in_query(name, description, schema) | {"in": "path", "required": True}


def in_query(name: str, description: str, schema: Json = TEXT) -> Json:
    return {"name": name, "in": "query", "description": description, "schema": schema}


def operation(
    name: str,
    summary: str,
    answer: Json,
    statuses: Iterable[int] = (),
    parameters: Iterable[Json] = (),
    body: Json | None = None,
) -> Json:
    """`answer` is the content of a 200, and `statuses` are the others that it can give."""
    others = {str(each): {"$ref": f"#/components/responses/{each}"} for each in sorted(statuses)}
    return {
        "operationId": name,
        "summary": summary,
        "parameters": list(parameters),
        **({"requestBody": {"required": True, "content": body}} if body else {}),
        "responses": {"200": {"description": summary, "content": answer}, **others},
    }
