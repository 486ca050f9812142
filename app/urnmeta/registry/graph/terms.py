"""The pieces that descriptions are made of, light enough to make by the million."""

from typing import NamedTuple, TypeAlias

BASE = "https://w3id.org/urnmeta/"

PREFIXES = {
    "dcterms": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "um": f"{BASE}vocab#",
    "void": "http://rdfs.org/ns/void#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
UM = PREFIXES["um"]
DCAM = "http://purl.org/dc/dcam/"
# The ontology's IRI, which also names its graph.
ONTOLOGY = f"{BASE}vocab"


class Text(NamedTuple):
    """A string literal."""

    value: str
    language: str = ""


class Date(Text):
    """A day, or with a "T" a moment, as ISO 8601 writes it."""


# A plain str is an IRI.
Object: TypeAlias = str | Text | bool | int
# Objects by predicate; a predicate is a prefixed name such as "rdfs:label", or
# its IRI where no prefix fits.
Statements: TypeAlias = dict[str, list[Object]]
# Statements by subject IRI.
Description: TypeAlias = dict[str, Statements]


def expand(name: str) -> str:
    prefix, _, local = name.partition(":")
    return PREFIXES[prefix] + local if prefix in PREFIXES else name


def abbreviate(iri: str) -> str:
    """The prefixed name of an IRI, or the IRI itself where no prefix fits."""
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri[len(namespace) :]}"
    return iri


def format_iri(prefix: str) -> str:
    """A format's IRI, which also names its graph."""
    return f"{BASE}format/{prefix}"
