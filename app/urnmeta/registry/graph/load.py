"""From the registry's own Turtle back to the model."""

from functools import lru_cache
from typing import Any
from urllib.parse import unquote

import pyoxigraph as ox

from urnmeta.core.language import canonical_tag
from urnmeta.core.model import (
    Catalogue,
    CodedValue,
    Element,
    Format,
    Kind,
    Link,
    LinkFamily,
    Mapping,
    Relation,
    Source,
)
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.errors import InvalidData
from urnmeta.registry.graph import schema
from urnmeta.registry.graph.describe import linkset_iri
from urnmeta.registry.graph.schema import attributes_of
from urnmeta.registry.graph.terms import (
    UM,
    Description,
    Object,
    Statements,
    Text,
    abbreviate,
    expand,
)

_KINDS: dict[Object, Kind] = {UM + kind: kind for kind in Kind}
_RELATIONS = tuple(Relation)
_BOOLEAN, _INTEGER = (ox.NamedNode(expand(name)) for name in ("xsd:boolean", "xsd:integer"))
_predicate = lru_cache(maxsize=256)(abbreviate)


def parse_turtle(turtle: bytes, name: str) -> Description:
    """The statements of a Turtle document. `name` says which one in an error."""
    description: Description = {}
    try:
        for triple in ox.parse(turtle, ox.RdfFormat.TURTLE):
            subject: Any = triple.subject
            statements = description.setdefault(subject.value, {})
            objects = statements.setdefault(_predicate(triple.predicate.value), [])
            objects.append(_object(triple.object))
    except (SyntaxError, ValueError, AttributeError) as error:
        raise InvalidData(f"{name} is not valid Turtle: {error}") from None
    return description


def load_catalogue(description: Description) -> Catalogue:
    """Every format and element of a description that conforms to the shapes."""
    catalogue = Catalogue()
    for subject, statements in description.items():
        if subject.startswith(SCHEME):
            catalogue.elements[subject] = _element(subject, statements, description)
        elif "um:prefix" in statements:
            format = _format(statements, description)
            catalogue.formats[format.prefix] = format
    return catalogue


def _object(term: Any) -> Object:
    value: str = term.value
    if type(term) is not ox.Literal:
        return value
    if term.language:
        return Text(value, canonical_tag(term.language))
    datatype = term.datatype
    if datatype == _BOOLEAN:
        return value in ("true", "1")
    return int(value) if datatype == _INTEGER else Text(value)


def _element(urn: str, statements: Statements, description: Description) -> Element:
    element = Element(urn, **attributes_of(statements, schema.ELEMENT))
    for name in statements.get("rdf:type", ()):
        element.kind = _KINDS.get(name, element.kind)
    # RDF keeps no order, so the main notation is the one that the URN is made from.
    element.notations.sort(key=lambda notation: not urn.endswith(f"-{notation}"))
    for url, page in _referred(statements, "rdfs:seeAlso", description):
        element.links.append(Link(url, **attributes_of(page, schema.LINK)))
    for _, value in _referred(statements, "um:value", description):
        element.values.append(CodedValue(**attributes_of(value, schema.CODED_VALUE)))
    for _, labels in _referred(statements, "um:communityLabels", description):
        source = _id(schema.IRI.read(labels["dcterms:source"]))
        element.label_sources |= dict.fromkeys(
            schema.TEXTS.read(labels["um:labelLanguage"]), source
        )
    for relation in _RELATIONS:
        publishers: dict[str, str] = {}
        for target in map(str, statements.get(relation, ())):
            if (code := code_of(target)) not in publishers:
                linkset = description[linkset_iri(code_of(urn), relation, code)]
                publishers[code] = schema.TEXT.read(linkset["dcterms:publisher"])
            element.mappings.append(Mapping(urn, relation, target, publishers[code]))
    return element


def _format(statements: Statements, description: Description) -> Format:
    prefix = schema.TEXT.read(statements["um:prefix"])
    format = Format(prefix, **attributes_of(statements, schema.FORMAT_FACTS))
    for iri, source in _referred(statements, "dcterms:source", description):
        format.sources.append(Source(_id(iri), **attributes_of(source, schema.SOURCE)))
    for iri, family in _referred(statements, "um:linkFamily", description):
        attributes = attributes_of(family, schema.LINK_FAMILY)
        format.link_families.append(LinkFamily(_id(iri), **attributes))
    return format


def _referred(
    statements: Statements, predicate: str, description: Description
) -> list[tuple[str, Statements]]:
    return [(iri, description.get(iri, {})) for iri in map(str, statements.get(predicate, ()))]


def _id(iri: str) -> str:
    return unquote(iri.rpartition("/")[2])
