"""Which attribute of the model is which predicate. Writing and reading share these tables."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from urnmeta.registry.graph.terms import DCAM, UM, Object, Statements, Text, format_iri


class Codec(NamedTuple):
    """How an attribute's value becomes the objects of a predicate, and back."""

    write: Callable[[Any], list[Object]]
    read: Callable[[list[Any]], Any]


def _plain(item: Object) -> Any:
    return item.value if isinstance(item, Text) else item


def _one(write: Callable[[Any], Object], read: Callable[[Any], Any] = _plain) -> Codec:
    return Codec(
        lambda value: [] if value in ("", None) else [write(value)], lambda items: read(items[0])
    )


TEXT = _one(Text)
IRI = _one(str)
INTEGER = _one(int)
BOOLEAN = _one(bool)
FLAG = Codec(lambda value: [True] if value else [], lambda items: True in items)
VOCABULARY_TERM = _one(lambda name: UM + name, lambda iri: str(iri).removeprefix(UM))
FORMAT = _one(format_iri, lambda iri: str(iri).removeprefix(format_iri("")))
TEXTS = Codec(
    lambda values: [Text(value) for value in sorted(set(values))],
    lambda items: sorted(map(_plain, items)),
)
IRIS = Codec(lambda values: sorted(set(values)), lambda items: sorted(map(_plain, items)))
BY_LANGUAGE = Codec(
    lambda texts: [Text(texts[language], language) for language in sorted(texts)],
    lambda items: {item.language: item.value for item in items if isinstance(item, Text)},
)

Schema = Sequence[tuple[str, str, Codec]]

ELEMENT: Schema = (
    ("notations", "skos:notation", TEXTS),
    ("labels", "rdfs:label", BY_LANGUAGE),
    ("definitions", "skos:definition", BY_LANGUAGE),
    ("repeatable", "um:repeatable", BOOLEAN),
    ("local", "um:local", FLAG),
    ("owner", "dcterms:publisher", TEXT),
    ("deprecated", "owl:deprecated", FLAG),
    ("replaced_by", "dcterms:isReplacedBy", IRIS),
    ("parent", "dcterms:isPartOf", IRI),
    ("possible_parents", "um:possibleParent", IRIS),
    ("xml_namespaces", "um:xmlNamespace", TEXTS),
    ("same_as", "owl:sameAs", IRIS),
    ("narrower_matches", "skos:narrowMatch", IRIS),
    ("broader", "um:broader", IRIS),
    ("domains", "rdfs:domain", IRIS),
    ("ranges", "rdfs:range", IRIS),
    ("domain_includes", f"{DCAM}domainIncludes", IRIS),
    ("range_includes", f"{DCAM}rangeIncludes", IRIS),
    ("inverses", "owl:inverseOf", IRIS),
)
LINK: Schema = (
    ("language", "dcterms:language", TEXT),
    ("view", "um:view", VOCABULARY_TERM),
    ("dead", "um:dead", FLAG),
)
CODED_VALUE: Schema = (
    ("code", "um:code", TEXT),
    ("labels", "skos:prefLabel", BY_LANGUAGE),
    ("deprecated", "um:obsolete", FLAG),
)
FORMAT_FACTS: Schema = (
    ("name", "dcterms:title", TEXT),
    ("agency", "um:agency", TEXT),
    ("homepage", "foaf:homepage", IRI),
    ("category", "um:category", VOCABULARY_TERM),
    ("language", "um:ownLanguage", TEXT),
    ("resolver", "um:resolver", IRI),
    ("ignore_case", "um:ignoreCase", FLAG),
    ("alias_of", "um:aliasOf", FORMAT),
    ("notice", "um:notice", TEXT),
    ("edition", "um:edition", TEXT),
    ("gaps", "um:gap", TEXTS),
)
SOURCE: Schema = (
    ("title", "dcterms:title", TEXT),
    ("publisher", "dcterms:publisher", TEXT),
    ("edition", "um:edition", TEXT),
    ("issued", "dcterms:issued", TEXT),
    ("licence", "dcterms:rights", TEXT),
    ("url", "foaf:page", IRI),
)
LINK_FAMILY: Schema = (
    ("title", "dcterms:title", TEXT),
    ("languages", "um:linkLanguage", TEXTS),
    ("pattern", "um:urlPattern", TEXT),
    ("seen", "um:linksSeen", INTEGER),
    ("patterned", "um:linksPatterned", INTEGER),
)


def statements_of(thing: object, schema: Schema) -> Statements:
    return {
        predicate: objects
        for attribute, predicate, codec in schema
        if ((value := getattr(thing, attribute)) or value == 0) and (objects := codec.write(value))
    }


def attributes_of(statements: Statements, schema: Schema) -> dict[str, Any]:
    return {
        attribute: codec.read(statements[predicate])
        for attribute, predicate, codec in schema
        if predicate in statements
    }
