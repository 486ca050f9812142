"""Check formats and elements that are in memory, before they are written anywhere."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cache

import pyoxigraph as ox

from urnmeta.core.model import Catalogue, Element
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.registry.graph import schema
from urnmeta.registry.graph.describe import describe_element, describe_format, linkset_iri
from urnmeta.registry.graph.terms import Description, Object, Text, expand
from urnmeta.registry.validation.report import Violation


def check_catalogue(catalogue: Catalogue, urns: Collection[str] | None = None) -> list[Violation]:
    """The violations and warnings of the formats, and of all elements or those named.

    Other elements count only as context. A fault in a page or a linkset is reported
    on each element that refers to it, with the IRI of that thing as the value.
    """
    from urnmeta.registry.validation.shacl import check_triples  # Slow to import.

    chosen = catalogue.elements if urns is None else {urn: catalogue.elements[urn] for urn in urns}
    neighbours = _neighbours(catalogue, chosen)
    triples = _Triples()
    for format in catalogue.formats.values():
        triples.add(describe_format(format))
    for element in (*chosen.values(), *neighbours.values()):
        triples.add_element(element)
    for description in _shared_nodes(catalogue, chosen.values()):
        triples.add(description)
    found = [*triples.refused, *check_triples(triples.store)]
    found = [violation for violation in found if violation.focus not in neighbours]
    return sorted(set(_on_elements(found, chosen.values())))


class _Triples:
    """A store, and the statements that could not even become triples."""

    def __init__(self) -> None:
        self.store = ox.Store()
        self.refused: list[Violation] = []
        self._iri = cache(ox.NamedNode)
        self._predicate = cache(lambda name: ox.NamedNode(expand(name)))

    def add_element(self, element: Element) -> None:
        if _is_urn_like(element.urn):
            mappings = [mapping for mapping in element.mappings if _is_urn_like(mapping.object)]
            self.add(describe_element(replace(element, mappings=mappings)))
            for mapping in set(element.mappings).difference(mappings):
                self.add({element.urn: {mapping.relation: [mapping.object]}})
        else:
            self.refused.append(Violation(element.urn, "", "", "This is not a URN:META."))

    def add(self, description: Description) -> None:
        for subject, statements in description.items():
            try:
                node = self._iri(subject)
            except ValueError as error:
                self.refused.append(Violation(subject, "", "", _not_an_iri(error)))
                continue
            for name, objects in statements.items():
                for item in objects:
                    try:
                        self.store.add(ox.Quad(node, self._predicate(name), self._term(item)))
                    except ValueError as error:
                        self.refused.append(_refusal(subject, name, item, error))

    def _term(self, item: Object) -> ox.NamedNode | ox.Literal:
        if isinstance(item, str):
            return self._iri(item)
        if isinstance(item, Text):
            return ox.Literal(item.value, language=item.language or None)
        return ox.Literal(item)


def _is_urn_like(text: str) -> bool:
    """Whether a format code can be cut out of it, which describing takes for granted."""
    return text.startswith(SCHEME) and "-" in text


def _not_an_iri(error: ValueError) -> str:
    return f"This is not a valid IRI ({error})."


def _refusal(subject: str, path: str, item: Object, error: ValueError) -> Violation:
    if not isinstance(item, Text):
        return Violation(subject, path, str(item), _not_an_iri(error))
    try:
        item.value.encode()
    except UnicodeError:
        return Violation(subject, path, ascii(item.value), "The text is not valid Unicode.")
    return Violation(subject, path, item.value, f"{item.language!r} is not a BCP 47 language tag.")


def _neighbours(catalogue: Catalogue, chosen: dict[str, Element]) -> dict[str, Element]:
    """The other elements that the verdict depends on, with only the facts that it depends on."""
    identifiers = {iri for element in chosen.values() for iri in element.same_as}
    waiting = [
        urn for urn, other in catalogue.elements.items() if identifiers.intersection(other.same_as)
    ]
    for element in chosen.values():
        waiting += element.related
    found: dict[str, Element] = {}
    while waiting:
        urn = waiting.pop()
        if urn not in chosen and urn not in found and (other := catalogue.elements.get(urn)):
            found[urn] = Element(urn, other.kind, parent=other.parent, same_as=other.same_as)
            waiting.append(other.parent or "")
    return found


def _shared_nodes(catalogue: Catalogue, chosen: Iterable[Element]) -> Iterator[Description]:
    """All that anyone says of these elements' pages and linksets.

    A description keeps only one account of each, which would hide a contradiction.
    """
    wanted = {iri for element in chosen for _, iri in _referred(element)}
    elements = catalogue.elements.values()
    for link in {link for element in elements for link in element.links if link.url in wanted}:
        yield {link.url: schema.statements_of(link, schema.LINK)}
    for linkset, publisher in {(iri, by) for each in elements for _, iri, by in _linksets(each)}:
        if linkset in wanted:
            yield {linkset: {"dcterms:publisher": [Text(publisher)]}}


def _linksets(element: Element) -> Iterator[tuple[str, str, str]]:
    for mapping in element.mappings:
        if _is_urn_like(mapping.subject) and _is_urn_like(mapping.object):
            iri = linkset_iri(code_of(mapping.subject), mapping.relation, code_of(mapping.object))
            yield mapping.relation.value, iri, mapping.publisher


def _referred(element: Element) -> Iterator[tuple[str, str]]:
    """(path, IRI) of each node that the element may share with others."""
    yield from (("rdfs:seeAlso", link.url) for link in element.links)
    yield from ((path, iri) for path, iri, _ in _linksets(element))


def _on_elements(found: list[Violation], chosen: Iterable[Element]) -> Iterator[Violation]:
    foci = {violation.focus for violation in found if not violation.focus.startswith(SCHEME)}
    referrers = defaultdict(list)
    for element in chosen if foci else ():
        for path, iri in _referred(element):
            if iri in foci:
                referrers[iri].append((element.urn, path))
    for violation in found:
        if violation.focus not in referrers:
            yield violation
        for urn, path in referrers.get(violation.focus, ()):
            yield replace(violation, focus=urn, path=path, value=violation.focus)
