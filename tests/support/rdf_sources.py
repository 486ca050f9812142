"""Small sources for the readers of RDF-based formats."""

from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers import rdf_vocabulary

NS = "http://example.org/shelf/"
PREFIXES = f"""
@prefix : <{NS}> .
@prefix other: <http://example.org/other#> .
@prefix dcterms: <http://purl.org/dc/terms/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""


def reading(folder, text, **options):
    (folder / "source").write_text(text, "utf-8")
    return Reading(folder, ("source",), options, "Shelf Society")


def vocabulary(folder, turtle, draft=None, **options):
    """The draft after reading some Turtle, whose own namespace has the prefix "shelf"."""
    draft = draft or Draft("shelf")
    rdf_vocabulary.read(reading(folder, PREFIXES + turtle, prefix="shelf", **options), draft)
    return draft


def named(draft):
    return {urn.partition("-")[2]: element for urn, element in draft.elements.items()}


def reasons(draft):
    return sorted(reason for _, reason in draft.unplaced)
