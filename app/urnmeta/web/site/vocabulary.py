"""`/vocab` for browsers: every term, at the anchor that its IRI ends in."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from urnmeta.registry.graph.load import parse_turtle
from urnmeta.registry.graph.schema import TEXT
from urnmeta.registry.graph.terms import UM, abbreviate
from urnmeta.web.service import current_snapshot
from urnmeta.web.site.rendering import render


class Term(NamedTuple):
    """`facts` are (predicate, prefixed name) pairs such as ("rdfs:range", "um:Format")."""

    name: str
    label: str
    comment: str
    facts: list[tuple[str, str]]


def vocabulary_page() -> str:
    groups = _terms(current_snapshot().inputs.root / "vocab" / "urnmeta.ttl")
    return render("vocabulary.html", namespace=UM, **groups)


@cache
def _terms(path: Path) -> dict[str, list[Term]]:
    groups: dict[str, list[Term]] = {"classes": [], "properties": [], "values": []}
    for iri, statements in parse_turtle(path.read_bytes(), path.name).items():
        if not iri.startswith(UM):
            continue
        facts = {name: abbreviate(TEXT.read(objects)) for name, objects in statements.items()}
        type = facts["rdf:type"]
        group = "properties" if type.endswith("Property") else "values"
        label, comment = facts.pop("rdfs:label", ""), facts.pop("rdfs:comment", "")
        term = Term(iri.removeprefix(UM), label, comment, list(facts.items()))
        groups["classes" if type == "owl:Class" else group].append(term)
    return groups
