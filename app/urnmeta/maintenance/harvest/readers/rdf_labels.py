"""Translations, in RDF, of elements that an earlier source gave.

Options:
    keep_regions  the only tags whose region matters; where given, other tags lose theirs
    equivalents   the labels are those of another model's terms, and go to the elements that
                  it states to be equivalent; its definitions are left
    languages     with `equivalents`, the only languages to take
    namesakes     for a prefix, another whose elements lend it the labels that it lacks, where
                  both the name and the English label are the same
"""

from collections.abc import Iterator, Mapping

from rdflib import OWL, Graph
from rdflib.term import Node

from urnmeta.core.model import Element
from urnmeta.core.urn import Urn
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers import _rdf_terms
from urnmeta.maintenance.harvest.readers._documents import language_tag
from urnmeta.maintenance.harvest.readers._rdf_terms import DEFINITIONS, LABELS, texts_of


def read(reading: Reading, draft: Draft) -> int:
    before = _rdf_terms.count_labels(draft)
    graph = _rdf_terms.read_graph(reading)
    elements = _rdf_terms.by_iri(draft.elements)
    if reading.options.get("equivalents"):
        for term, element in _equivalents(graph, elements, draft):
            for language, label in texts_of(graph, term, LABELS, ""):
                if language in reading.options.get("languages", [language]):
                    _rdf_terms.set_label(element, language, label)
    else:
        _translate(graph, elements, reading, draft)
    _lend_to_namesakes(draft, reading.options.get("namesakes", {}))
    return _rdf_terms.count_labels(draft) - before


def _translate(
    graph: Graph, elements: Mapping[str, Element], reading: Reading, draft: Draft
) -> None:
    for term in sorted(graph.subjects(unique=True), key=str):
        labels = list(texts_of(graph, term, LABELS, ""))
        if element := elements.get(str(term)):
            for language, label in labels:
                _rdf_terms.set_label(element, language_tag(language, reading), label)
            for language, definition in texts_of(graph, term, DEFINITIONS, ""):
                set_text(element.definitions, language_tag(language, reading), definition)
        elif labels and _rdf_terms.split_iri(str(term))[1]:
            draft.unplaced.append((str(term), "the translated term is not an element"))


def _equivalents(
    graph: Graph, elements: Mapping[str, Element], draft: Draft
) -> Iterator[tuple[Node, Element]]:
    """Each element with its one equivalent. Between several labels there is no telling."""
    equivalents: dict[str, list[Node]] = {}
    for term, target in graph.subject_objects(OWL.equivalentClass | OWL.equivalentProperty):
        equivalents.setdefault(str(target), []).append(term)
    for iri in sorted(equivalents.keys() & elements.keys()):
        if len(equivalents[iri]) == 1:
            yield equivalents[iri][0], elements[iri]
        else:
            draft.unplaced.append((iri, "several terms are stated to be its equivalent"))


def _lend_to_namesakes(draft: Draft, lenders: Mapping[str, str]) -> None:
    for element in draft.elements.values():
        urn = Urn.parse(element.urn)
        if urn.prefix in lenders:
            lender = draft.elements.get(Urn(lenders[urn.prefix], urn.meta_string).canonical)
            if lender and lender.labels.get("en") == element.labels.get("en"):
                element.labels = lender.labels | element.labels
