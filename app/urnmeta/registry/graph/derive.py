"""The statements that follow from the stored ones. They are served, but not kept in data/."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from urnmeta.core import model
from urnmeta.core.model import PART_KINDS, Element, Kind, Relation
from urnmeta.core.notation import full_notation, lineage_of
from urnmeta.core.resolver import documented_by
from urnmeta.registry.graph.describe import describe_element, describe_mappings, describe_page
from urnmeta.registry.graph.terms import Description, Statements, Text


def parts_by_parent(elements: Iterable[Element]) -> dict[str, list[str]]:
    parts = defaultdict(list)
    for element in elements:
        if element.parent:
            parts[element.parent].append(element.urn)
    return dict(parts)


def describe_derived(
    element: Element,
    elements: Mapping[str, Element],
    parts: Iterable[str] = (),
    converts_to: Iterable[str] = (),
) -> Statements:
    """What `describe_element` does not say. `elements` must hold the element's ancestors."""
    lineage = [element]
    statements: Statements = {}
    if element.kind in PART_KINDS:
        lineage += lineage_of(element.parent or "", elements.get)
        own = {link.url for link in element.links}
        pages = (link.url for link in documented_by(element, elements))
        statements["rdfs:seeAlso"] = [url for url in pages if url not in own]
    if element.broader:
        relation = broader_relation(element)
        mapped = {mapping.object for mapping in element.mappings if mapping.relation == relation}
        statements[relation.value] = [*sorted(set(element.broader) - mapped)]
    statements["um:fullNotation"] = [Text(full_notation(lineage))]
    statements["dcterms:hasPart"] = [*sorted(parts)]
    statements["um:convertsTo"] = [*sorted(set(converts_to))]
    return {predicate: objects for predicate, objects in statements.items() if objects}


def describe_whole(
    element: Element,
    elements: Mapping[str, Element],
    parts: Iterable[str] = (),
    incoming: Iterable[model.Mapping] = (),
    converts_to: Iterable[str] = (),
) -> Description:
    """The answer for one URN: all about the element and its pages, and the mappings into it."""
    description = describe_element(element)
    statements = description[element.urn]
    for predicate, objects in describe_derived(element, elements, parts, converts_to).items():
        statements.setdefault(predicate, []).extend(objects)
    if element.kind in PART_KINDS:
        for link in documented_by(element, elements):
            description[link.url] = describe_page(link.language, link.view, link.dead)
    return description | describe_mappings(incoming)


def broader_relation(element: Element) -> Relation:
    return Relation.SUB_PROPERTY_OF if element.kind == Kind.PROPERTY else Relation.SUB_CLASS_OF
