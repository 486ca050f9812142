"""The VoID description of a running service."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime

from urnmeta.core.model import Format
from urnmeta.core.urn import SCHEME
from urnmeta.registry.graph.describe import describe_format
from urnmeta.registry.graph.schema import TEXT
from urnmeta.registry.graph.terms import (
    BASE,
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
    base: str,
    version: str,
    modified: datetime,
    sizes: Sequence[tuple[Format, int]],
    others: Description,
    triples: Mapping[str, int],
) -> Description:
    """`sizes` holds each format with its number of elements, and `triples` each named graph's.

    `others` describes the graphs that are no format's.
    """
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
            "dcterms:modified": [Date(modified.isoformat())],
            "foaf:homepage": [base],
            "void:uriSpace": [Text(SCHEME)],
            "void:uriLookupEndpoint": [base],
            "void:sparqlEndpoint": [f"{base}sparql"],
            "void:dataDump": [f"{base}dump/all.nq.gz"],
            "void:vocabulary": [UM],
            "rdfs:seeAlso": [f"{BASE}shapes"],
            "void:entities": [sum(elements for _, elements in sizes)],
            "void:triples": [sum(triples.values())],
            "void:subset": [*triples],
        },
    }
    for name, count in triples.items():
        facts = others.get(name, {})
        description[name] = facts | _licence_and_date(facts) | {"void:triples": [count]}
        description[name]["rdf:type"] = [expand("void:Dataset")]
    for format, elements in sizes:
        iri, nodes = format_iri(format.prefix), describe_format(format)
        description[iri] |= {
            "dcterms:title": [Text(format.name)],
            "void:entities": [elements],
            "void:dataDump": [f"{base}dump/{format.prefix}.ttl"],
        }
        for source in map(str, nodes[iri].get("dcterms:source", ())):
            description[iri].setdefault("dcterms:source", []).append(source)
            description[source] = nodes[source] | _licence_and_date(nodes[source])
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
