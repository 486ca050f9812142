"""The VoID description of a running service."""

from collections.abc import Sequence

from urnmeta.core.model import Format
from urnmeta.core.urn import SCHEME
from urnmeta.registry.graph.terms import UM, Description, Text, expand, format_iri


def describe_dataset(
    base: str, version: str, sizes: Sequence[tuple[Format, int, int]]
) -> Description:
    """`sizes` holds each format with its number of elements and of triples."""
    document = f"{base}.well-known/void"
    dataset = f"{document}#registry"
    description: Description = {
        document: {
            "rdf:type": [expand("void:DatasetDescription")],
            "foaf:primaryTopic": [dataset],
        },
        dataset: {
            "rdf:type": [expand("void:Dataset")],
            "dcterms:title": [Text("URN:META registry", "en")],
            "owl:versionInfo": [Text(version)],
            "foaf:homepage": [base],
            "void:uriSpace": [Text(SCHEME)],
            "void:uriLookupEndpoint": [base],
            "void:sparqlEndpoint": [f"{base}sparql"],
            "void:dataDump": [f"{base}dump/all.nq.gz"],
            "void:vocabulary": [UM],
            "void:entities": [sum(elements for _, elements, _ in sizes)],
            "void:triples": [sum(triples for _, _, triples in sizes)],
            "void:subset": [format_iri(format.prefix) for format, _, _ in sizes],
        },
    }
    for format, elements, triples in sizes:
        description[format_iri(format.prefix)] = {
            "rdf:type": [expand("void:Dataset")],
            "dcterms:title": [Text(format.name)],
            "void:entities": [elements],
            "void:triples": [triples],
            "void:dataDump": [f"{base}dump/{format.prefix}.ttl"],
        }
    return description
