"""The endpoint's description of itself, in the SPARQL 1.1 Service Description vocabulary."""

from collections.abc import Iterable

from urnmeta.registry.crosswalk_graph import crosswalk_iri
from urnmeta.registry.graph.terms import ONTOLOGY, Description, format_iri
from urnmeta.registry.graph.turtle import write_turtle

_SD = "http://www.w3.org/ns/sparql-service-description#"
_FORMATS = (
    *(f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")),
    *("Turtle", "JSON-LD", "RDF_XML", "N-Triples"),
)


def describe_service(base: str, codes: Iterable[str], crosswalks: Iterable[str]) -> bytes:
    """Turtle about the endpoint of the service at `base`, with a graph for each code and id."""
    endpoint = f"{base}sparql"
    graphs = {f"{endpoint}#graph-{code}": format_iri(code) for code in codes}
    graphs |= {f"{endpoint}#crosswalk-{id}": crosswalk_iri(id) for id in crosswalks}
    graphs[f"{endpoint}#ontology"] = ONTOLOGY
    description: Description = {
        endpoint: {
            "rdf:type": [f"{_SD}Service"],
            "sd:endpoint": [endpoint],
            "sd:supportedLanguage": [f"{_SD}SPARQL11Query"],
            "sd:resultFormat": [f"http://www.w3.org/ns/formats/{name}" for name in _FORMATS],
            "sd:feature": [f"{_SD}UnionDefaultGraph"],
            "sd:defaultDataset": [f"{endpoint}#dataset"],
            "rdfs:seeAlso": [f"{base}.well-known/void"],
        },
        f"{endpoint}#dataset": {
            "rdf:type": [f"{_SD}Dataset"],
            "sd:defaultGraph": [f"{base}.well-known/void#registry"],
            "sd:namedGraph": [*graphs],
        },
    }
    for node, name in graphs.items():
        description[node] = {"rdf:type": [f"{_SD}NamedGraph"], "sd:name": [name]}
    return f"@prefix sd: <{_SD}> .\n{write_turtle(description)}".encode()
