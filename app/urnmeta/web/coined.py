"""The IRIs that the registry coins, each at the path that it has after `BASE`."""

from collections import Counter
from dataclasses import replace
from urllib.parse import quote, unquote

from flask import Blueprint, Response, request

from urnmeta.core.media import HTML, JSON_LD, RDF_MEDIA
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.errors import NotFound
from urnmeta.registry.crosswalk_graph import (
    crosswalk_iri,
    describe_crosswalk,
    describe_rule,
    rule_iri,
)
from urnmeta.registry.graph.describe import (
    describe_all,
    describe_element,
    describe_mappings,
    linkset_iri,
)
from urnmeta.registry.graph.jsonld import JsonLdWriter, document_head
from urnmeta.registry.graph.terms import BASE, Description, format_iri
from urnmeta.registry.graph.turtle import write_turtle
from urnmeta.registry.snapshot import Snapshot
from urnmeta.web.documents import current_crosswalks, dated, format_named, rdf_response
from urnmeta.web.negotiation import negotiate
from urnmeta.web.service import base_url, current_snapshot
from urnmeta.web.site.links import element_url, format_url
from urnmeta.web.site.remembered import per_format

blueprint = Blueprint("coined", __name__)


def answer(description: Description, page_url: str) -> Response:
    """As for an element: the description, or for a browser the way to a page."""
    media = negotiate(HTML, *RDF_MEDIA)
    if media is HTML:
        return Response(status=303, headers={"Location": page_url})
    if media is JSON_LD:  # Converting the Turtle would take seconds for a crosswalk.
        context = current_snapshot().context
        document = document_head(context) + JsonLdWriter(context).write_body(description)
        return dated(Response(document, mimetype=media.type))
    return rdf_response(write_turtle(description).encode(), media)


@blueprint.get("/format/<prefix>")
def format(prefix: str) -> Response:
    """With its sub-namespaces, sources, families of links and linksets."""
    snapshot, code, prefix = current_snapshot(), format_named(prefix).prefix, prefix.lower()
    within = [
        each for name, each in snapshot.formats.items() if f"{name}:".startswith(f"{prefix}:")
    ]
    description = describe_all(within, ())
    if prefix == code and (linksets := _linksets(snapshot, code)):
        description[format_iri(code)]["void:subset"] = [*linksets]
        description |= linksets
    return answer(description, format_url(code))


@blueprint.get("/format/<prefix>/source/<path:name>")
@blueprint.get("/format/<prefix>/links/<path:name>")
def provenance(prefix: str, name: str) -> Response:
    code = format_named(prefix).prefix
    description = describe_all([current_snapshot().formats[prefix.lower()]], ())
    if "/" in name:
        description |= _label_sets(current_snapshot(), code)
    return answer(_requested(description), format_url(code, _anchor="sources"))


@blueprint.get("/value/<path:name>")
def value(name: str) -> Response:
    # The path comes decoded, so a percent sign in the URN has to be put back.
    named = SCHEME + name.rpartition("/code-")[0]
    spellings = (named, quote(named, safe="!$&'()*+,;=:@/"), quote(named, safe="!$&'()*+,;=:@"))
    element = next(filter(None, map(current_snapshot().element, spellings)), None)
    if element is None:
        raise _not_coined()
    return answer(_requested(describe_element(element)), element_url(element.urn))


@blueprint.get("/mappings/<code>/<relation>/<target>")
def linkset(code: str, relation: str, target: str) -> Response:
    code = format_named(code).prefix
    return answer(_requested(_linksets(current_snapshot(), code)), format_url(code))


@blueprint.get("/crosswalk/<id>")
@blueprint.get("/crosswalk/<id>/<rule>")
def crosswalk(id: str, rule: str = "") -> Response:
    """A crosswalk with the IRIs of its rules, or one rule."""
    if (found := current_crosswalks().get(id)) is None:
        raise _not_coined()
    rules = {rule_iri(id, each): each for each in reversed(found.rules)}  # The first of twins.
    if not rule:
        description = describe_crosswalk(replace(found, rules=()))
        description |= {iri: {"um:crosswalk": [crosswalk_iri(id)]} for iri in sorted(rules)}
        return answer(description, f"{base_url()}crosswalks/{found.source}/{found.target}")
    if (iri := f"{crosswalk_iri(id)}/{rule}") not in rules:
        raise _not_coined()
    return answer({iri: describe_rule(id, rules[iri])}, element_url(rules[iri].source))


def _not_coined() -> NotFound:
    return NotFound(f"The registry has coined no IRI {BASE}{request.path[1:200]}.")


def _requested(description: Description) -> Description:
    """The node that the request's path names, and the statement that leads to it."""
    for iri, statements in description.items():
        if unquote(iri) == BASE + request.path[1:]:
            return {iri: statements} | {
                subject: {predicate: [iri]}
                for subject, node in description.items()
                for predicate in node
                if iri in node[predicate]
            }
    raise _not_coined()


@per_format
def _linksets(snapshot: Snapshot, code: str) -> Description:
    """Those of the mappings out of a format, with their sizes."""
    sizes: Counter[str] = Counter()
    samples = {}
    for element in snapshot.elements(code):
        for mapping in element.mappings:
            iri = linkset_iri(code, mapping.relation, code_of(mapping.object))
            sizes[iri] += 1
            samples[iri] = mapping
    described = describe_mappings(samples.values())
    return {iri: described[iri] | {"void:triples": [sizes[iri]]} for iri in sorted(sizes)}


@per_format
def _label_sets(snapshot: Snapshot, code: str) -> Description:
    """The nodes that say which of an element's labels come from which community."""
    samples = {frozenset(each.label_sources.items()): each for each in snapshot.elements(code)}
    nodes: Description = {}
    for element in samples.values():
        description = describe_element(element)
        for iri in map(str, description[element.urn].get("um:communityLabels", ())):
            nodes[iri] = description[iri]
    return nodes
