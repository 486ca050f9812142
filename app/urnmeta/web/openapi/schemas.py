"""JSON Schemas of the JSON answers."""

from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]

TEXT: Json = {"type": "string"}
_MAYBE_TEXT: Json = {"type": ["string", "null"]}
_COUNT: Json = {"type": "integer", "minimum": 0}
_FLAG: Json = {"type": "boolean"}
_STATUS: Json = {"enum": ["known", "withdrawn", "local", "unknown", "wrapper"]}


def named(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


def list_of(item: Json) -> Json:
    return {"type": "array", "items": item}


def record(required: Json, optional: Json | None = None) -> Json:
    """Further members are allowed, since later versions may add some."""
    return {"type": "object", "required": list(required), "properties": required | (optional or {})}


_LABELLED = {"urn": TEXT, "label": _MAYBE_TEXT, "language": _MAYBE_TEXT}
_TERM = _LABELLED | {"documentation": TEXT}
_SOURCED = _TERM | {"label_source": _MAYBE_TEXT}
_SUCCESSORS = {"successors": list_of(record(_SOURCED))}
_OWNED = {"local": _FLAG, "owner": TEXT}
_MATCH = _LABELLED | {"format": TEXT, "notation": TEXT, "context": TEXT, "deprecated": _FLAG}
_WHY = record({"kind": TEXT, "text": TEXT, "language": _MAYBE_TEXT, "urn": _MAYBE_TEXT})
_RESULTS = {"results": list_of(record(_MATCH, {"label_source": TEXT, "why": _WHY}))}
_UNLISTED = list_of(record({"name": TEXT, "count": _COUNT, "status": _STATUS}))
_FORMAT = {
    **dict.fromkeys(("code", "iri", "name", "agency", "homepage"), TEXT),
    **dict.fromkeys(("category", "edition", "resolver"), _MAYBE_TEXT),
    "ignore_case": _FLAG,
    "elements": _COUNT,
    "sub_namespaces": list_of(
        record({"prefix": TEXT, "name": TEXT, "resolver": _MAYBE_TEXT, "alias_of": _MAYBE_TEXT})
    ),
}
_SOURCE = dict.fromkeys(("id", "title", "publisher", "edition", "issued", "licence", "url"), TEXT)
_LINK_FAMILY = {
    **dict.fromkeys(("id", "title", "pattern"), TEXT),
    "languages": list_of(TEXT),
    "seen": _COUNT,
    "patterned": _COUNT,
}
_SECTION = {
    **dict.fromkeys(("mdtype", "language", "pid"), _MAYBE_TEXT),
    "formats": list_of(TEXT),
    "count": _COUNT,
}
_OUTCOME = {"enum": ["converted", "ignored", "not_attempted", "see_elsewhere", "not_mentioned"]}
_CONVERSION = {
    **dict.fromkeys(("from", "source_path", "format", "crosswalk", "publisher", "edition"), TEXT),
    **dict.fromkeys((*_LABELLED, "label_source", "path", "condition", "sets"), _MAYBE_TEXT),
    **dict.fromkeys(("relation", "notice", "row", "erratum", "prose"), _MAYBE_TEXT),
    **{"outcome": _OUTCOME, "model_labelled": _FLAG},
}
_FATE = {
    **dict.fromkeys((*_LABELLED, "label_source"), _MAYBE_TEXT),
    **dict.fromkeys(("targets", "paths", "rows"), list_of(TEXT)),
    **dict.fromkeys(("local", "coded", "certain"), _FLAG),
    **{"count": _COUNT, "outcome": _OUTCOME, "name": TEXT, "context": TEXT},
}
_BY_OUTCOME = {"type": "object", "additionalProperties": _COUNT}
_MIGRATION = {"to": TEXT, "uses": _BY_OUTCOME, "lost": _COUNT, "notes": list_of(TEXT)}

SCHEMAS: Json = {
    "Problem": record(
        {"type": TEXT, "title": TEXT, "status": _COUNT, "detail": TEXT},
        {
            "position": _COUNT | {"description": "Index of the fault in a malformed URN, from 0."},
            "correction": TEXT | {"description": "The URN that was probably meant."},
            "suggestions": list_of(TEXT) | {"description": "Near matches of an unknown name."},
            "line": _COUNT | {"description": "Line of the fault in a query, from 1."},
            "column": _COUNT | {"description": "Column of the fault in a query, from 1."},
            "available": list_of(TEXT) | {"description": "The media types on offer."},
            "limit": TEXT | {"description": "The setting whose limit was exceeded."},
        },
    ),
    "Formats": record({"formats": list_of(record(_FORMAT))}),
    "Format": record(
        {
            **_FORMAT,
            "gaps": list_of(TEXT),
            "sources": list_of(record(_SOURCE)),
            "link_families": list_of(record(_LINK_FAMILY)),
        }
    ),
    "Matches": record(_RESULTS),
    "SearchPage": record(
        _RESULTS | {"total": _COUNT, "offset": _COUNT, "did_you_mean": _MAYBE_TEXT}
    ),
    "Outline": record(
        {
            **_TERM,
            **dict.fromkeys(("kind", "notation", "code"), TEXT),
            "label_source": _MAYBE_TEXT,
            "repeatable": {"type": ["boolean", "null"]},
            "deprecated": _FLAG,
            "values": list_of(
                record(
                    {
                        "code": TEXT,
                        "label": _MAYBE_TEXT,
                        "language": _MAYBE_TEXT,
                        "deprecated": _FLAG,
                    }
                )
            ),
            "parts": list_of(named("Outline")),
        }
    ),
    "Conversions": record({"results": list_of(record(_CONVERSION))}),
    "Explanation": record(
        {
            "format": TEXT,
            "formats": list_of(TEXT),
            "records": _COUNT,
            "recognised": {"type": "number", "minimum": 0, "maximum": 1},
            "notes": list_of(TEXT),
            "warnings": list_of(TEXT),
            "elements": list_of(
                record(
                    _SOURCED | {"count": _COUNT, "name": TEXT, "withdrawn": _FLAG} | _SUCCESSORS,
                    _OWNED,
                )
            ),
            "unknown": _UNLISTED,
            "wrappers": _UNLISTED,
            "sections": list_of(record(_SECTION)),
            "broken": list_of(record({"number": _COUNT, "reason": TEXT})),
            "broken_count": _COUNT,
            "first_record": list_of(named("Node")),
        },
        {"migration": list_of(record(_FATE)), "migration_summary": record(_MIGRATION)},
    ),
    "Node": record(
        {"status": _STATUS},
        {
            **dict.fromkeys(("name", "value", "meaning", *_SOURCED), TEXT),
            **_SUCCESSORS,
            **_OWNED,
            "attributes": {"type": "object", "additionalProperties": TEXT},
            "children": list_of(named("Node")),
        },
    ),
    "Health": record(
        {
            "status": {"const": "ok"},
            "data_version": TEXT,
            "formats": _COUNT,
            "elements": _COUNT,
            "ready": {"type": "object", "additionalProperties": {"type": "boolean"}},
            "failed_reload": {"anyOf": [{"type": "null"}, record({"file": TEXT, "cause": TEXT})]},
        }
    ),
}
