"""Check the files of crosswalks against their shapes and the registry's elements."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

import pyoxigraph as ox

from urnmeta.errors import InvalidData
from urnmeta.registry.crosswalk_graph import describe_crosswalk, rule_iri
from urnmeta.registry.crosswalks import read_crosswalk
from urnmeta.registry.graph.terms import UM
from urnmeta.registry.graph.turtle import write_turtle
from urnmeta.registry.validation.report import Violation


def check_crosswalks(files: Mapping[str, bytes], urns: Container[str]) -> Iterator[Violation]:
    """`files` are by name, which is the focus of what is found, with the rule's source and row."""
    from urnmeta.registry.validation.shacl import check_triples  # Slow to import.

    for name, content in files.items():
        try:
            crosswalk = read_crosswalk(content, name)
        except InvalidData as error:
            yield Violation(name, "", "", str(error))
            continue
        description = describe_crosswalk(crosswalk)
        places = {}
        for rule in crosswalk.rules:
            places[rule_iri(crosswalk.id, rule)] = f"{name} ({rule.row or rule.source})"
            for urn in rule.source, rule.target:
                if urn in urns:
                    description[urn] = {"rdf:type": [f"{UM}Element"]}
        store = ox.Store()
        try:
            store.extend(ox.parse(write_turtle(description), ox.RdfFormat.TURTLE))
        except SyntaxError as error:
            yield Violation(name, "", "", f"A URN or URL is not a valid IRI: {error.msg}")
            continue
        for found in check_triples(store, shapes="crosswalks"):
            yield replace(found, focus=places.get(found.focus, name))
