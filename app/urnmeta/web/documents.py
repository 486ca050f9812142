"""The table of formats, the model, and bulk data."""

from dataclasses import asdict, replace
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, jsonify, request, send_file
from flask.typing import ResponseReturnValue

from urnmeta.core.crosswalk import Crosswalk
from urnmeta.core.media import HTML, JSON, JSON_LD, RDF_MEDIA, TURTLE, Media
from urnmeta.core.model import Format
from urnmeta.core.resolver import unknown_format
from urnmeta.registry.crosswalk_graph import describe_crosswalk
from urnmeta.registry.graph.convert import convert
from urnmeta.registry.graph.describe import describe_all
from urnmeta.registry.graph.terms import ONTOLOGY, Description, format_iri
from urnmeta.registry.graph.turtle import write_turtle
from urnmeta.registry.graph.void import describe_dataset
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.dump import DUMP, FILE_NAME, triple_counts
from urnmeta.web import site
from urnmeta.web.negotiation import negotiate
from urnmeta.web.service import base_url, current_service, current_snapshot
from urnmeta.web.site.remembered import per_format

blueprint = Blueprint("documents", __name__)
_BY_EXTENSION = {media.extension: media for media in RDF_MEDIA}


@blueprint.get("/formats")
def formats() -> ResponseReturnValue:
    snapshot = current_snapshot()
    media = negotiate(HTML, JSON, *RDF_MEDIA)
    if media is HTML:
        return site.formats_page()
    if media is JSON:
        return jsonify(formats=[_summary(snapshot.formats[code]) for code in snapshot.codes])
    return rdf_response(write_turtle(describe_all(snapshot.formats.values(), ())).encode(), media)


@blueprint.get("/formats/<code>")
def format(code: str) -> ResponseReturnValue:
    found = format_named(code)
    media = negotiate(HTML, JSON, *RDF_MEDIA)
    if media is HTML:
        return site.format_page(found)
    if media is JSON:
        facts = asdict(found)
        details = {key: facts[key] for key in ("gaps", "sources", "link_families")}
        return jsonify(_summary(found) | details)
    return rdf_response(
        write_turtle(describe_all([found, *_sub_namespaces(found)], ())).encode(), media
    )


@blueprint.get("/vocab")
def vocab() -> ResponseReturnValue:
    media = negotiate(*RDF_MEDIA, HTML)
    if media is HTML:
        return site.vocabulary_page()
    return rdf_response(_shipped("vocab", "urnmeta.ttl").read_bytes(), media)


@blueprint.get(f"/vocab.<any({', '.join(_BY_EXTENSION)}):extension>")
def vocab_file(extension: str) -> Response:
    return rdf_response(_shipped("vocab", "urnmeta.ttl").read_bytes(), _BY_EXTENSION[extension])


@blueprint.get("/shapes")
def shapes() -> Response:
    turtle = b"\n".join(path.read_bytes() for path in sorted(_shipped("shapes").glob("*.ttl")))
    return _rdf_or_text(turtle)


@blueprint.get("/context.jsonld")
def context() -> Response:
    return Response(_shipped("vocab", "context.jsonld").read_bytes(), mimetype=JSON_LD.type)


@blueprint.get("/.well-known/void")
def void() -> Response:
    snapshot = current_snapshot()
    sizes = [(snapshot.formats[code], snapshot.count(code)) for code in snapshot.codes]
    others: Description = {ONTOLOGY: {"void:dataDump": [f"{base_url()}vocab.ttl"]}}
    for crosswalk in current_crosswalks().values():
        others |= describe_crosswalk(replace(crosswalk, rules=()))
    version, modified = snapshot.version, snapshot.inputs.modified
    triples = triple_counts(snapshot)
    description = describe_dataset(base_url(), version, modified, sizes, others, triples)
    return _rdf_or_text(write_turtle(description).encode())


@blueprint.get("/dump/<code>.ttl")
def dump(code: str) -> Response:
    code = format_named(code).prefix
    return _file(current_snapshot().graph_file(code), TURTLE.type)


@blueprint.get("/dump/all.nq.gz")
def dump_all() -> Response:
    return _file(current_snapshot().part(DUMP) / FILE_NAME, "application/gzip")


def format_named(code: str) -> Format:
    """The format of a code or of one of its sub-namespaces."""
    snapshot, prefix = current_snapshot(), code.lower()
    if prefix not in snapshot.formats:
        raise unknown_format(snapshot, prefix[:80])
    return snapshot.formats[prefix.partition(":")[0]]


def current_crosswalks() -> dict[str, Crosswalk]:
    """By id."""
    return _crosswalks(current_snapshot(), "all")


@per_format
def _crosswalks(snapshot: Snapshot, _: str) -> dict[str, Crosswalk]:
    return {crosswalk.id: crosswalk for crosswalk in snapshot.inputs.crosswalks()}


def _sub_namespaces(format: Format) -> list[Format]:
    formats = current_snapshot().formats
    return [formats[prefix] for prefix in formats if prefix.startswith(f"{format.prefix}:")]


def _summary(format: Format) -> dict[str, Any]:
    return {
        "code": format.prefix,
        "iri": format_iri(format.prefix),
        "name": format.name,
        "agency": format.agency,
        "homepage": format.homepage,
        "category": format.category or None,
        "edition": format.edition or None,
        "ignore_case": format.ignore_case,
        "resolver": format.resolver or None,
        "elements": current_snapshot().count(format.prefix),
        "sub_namespaces": [
            {
                "prefix": sub.prefix,
                "name": sub.name,
                "resolver": sub.resolver or None,
                "alias_of": sub.alias_of or None,
            }
            for sub in _sub_namespaces(format)
        ],
    }


def _shipped(*path: str) -> Path:
    return current_snapshot().inputs.root.joinpath(*path)


def _rdf_or_text(turtle: bytes) -> Response:
    """A document that has no page. Browsers show Turtle only if it is called plain text."""
    media = negotiate(*RDF_MEDIA, HTML)
    return Response(turtle, mimetype="text/plain") if media is HTML else rdf_response(turtle, media)


def rdf_response(turtle: bytes, media: Media) -> Response:
    return dated(Response(_converted(turtle, media), content_type=media.content_type))


def dated(response: Response) -> Response:
    response.last_modified = _modified()
    return response


def _modified() -> datetime:
    """The data's date, on which replicas agree. The request's is dropped unless it is proof."""
    inputs = current_snapshot().inputs
    # A later date may be from before a rollback, and a folder can be changed by hand.
    if inputs.folder or request.if_modified_since != inputs.modified:
        request.environ.pop("HTTP_IF_MODIFIED_SINCE", None)
    return inputs.modified


@lru_cache(maxsize=32)
def _converted(turtle: bytes, media: Media) -> bytes:
    return convert(turtle, media, current_snapshot().context)


def _file(path: Path, media_type: str) -> Response:
    tag = f"{current_snapshot().version}-{path.parent.name}-{path.name}"
    seconds = current_service().settings.cache_seconds
    # Werkzeug refuses several ranges, or another unit. RFC 9110 would have the whole file sent.
    asked = request.environ.get("HTTP_RANGE", "")
    if "," in asked or not asked.lower().startswith("bytes="):
        request.environ.pop("HTTP_RANGE", None)
    return send_file(path, media_type, etag=tag, last_modified=_modified(), max_age=seconds)
