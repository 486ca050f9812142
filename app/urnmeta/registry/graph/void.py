"""The VoID description of a running service."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from urnmeta.core.model import Format
from urnmeta.core.urn import SCHEME
from urnmeta.registry.graph.describe import describe_format
from urnmeta.registry.graph.schema import TEXT
from urnmeta.registry.graph.terms import (
    BASE,
    ONTOLOGY,
    UM,
    Date,
    Description,
    Statements,
    Text,
    expand,
    format_iri,
)

# A source's licence is text as its publisher states it. These leave no doubt about the IRI.
_LICENCES = {
    "Apache-2.0": "https://www.apache.org/licenses/LICENSE-2.0",
    "CC BY 4.0": "https://creativecommons.org/licenses/by/4.0/",
    "CC0 1.0": "https://creativecommons.org/publicdomain/zero/1.0/",
}
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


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
            "rdfs:seeAlso": [ONTOLOGY, f"{BASE}shapes"],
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
        facts = describe_format(format)
        for source in map(str, facts[format_iri(format.prefix)].get("dcterms:source", ())):
            description[format_iri(format.prefix)].setdefault("dcterms:source", []).append(source)
            description[source] = facts[source] | _licence_and_date(facts[source])
    return description


def _licence_and_date(source: Statements) -> Statements:
    """For machines, from what the source states in words."""
    rights, edition = (
        TEXT.read(source.get(name, [""])) for name in ("dcterms:rights", "um:edition")
    )
    statements: Statements = {}
    if licence := _LICENCES.get(rights.partition(". Copyright")[0]):
        statements["dcterms:license"] = [licence]
    if len(days := _DAY.findall(edition)) == 1:
        with suppress(ValueError):
            statements["dcterms:date"] = [Date(str(date.fromisoformat(days[0])))]
    return statements
