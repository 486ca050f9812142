"""Sub-property and sub-class statements from this format's elements to any in the registry.

Options:
    unchecked  the URN prefix of each namespace whose format is harvested after this one, so
               that its elements cannot be looked up yet; validation of the whole finds misses
"""

from rdflib import RDFS, Graph

from urnmeta.core.model import Mapping, Relation
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._rdf_terms import by_iri, read_graph, urn_in

_RELATIONS = {RDFS.subPropertyOf: Relation.SUB_PROPERTY_OF, RDFS.subClassOf: Relation.SUB_CLASS_OF}


def read(reading: Reading, draft: Draft) -> int:
    return add_mappings(read_graph(reading), reading, draft)


def add_mappings(graph: Graph, reading: Reading, draft: Draft) -> int:
    own = by_iri(draft.elements)
    urns = {iri: element.urn for iri, element in (by_iri(draft.known) | own).items()}
    count = 0
    for property, relation in _RELATIONS.items():
        for subject, broader in sorted(
            (str(s), str(o)) for s, o in graph.subject_objects(property)
        ):
            target = urns.get(broader) or urn_in(reading.options.get("unchecked", {}), broader)
            row = f"<{subject}> {relation} <{broader}>"
            if subject not in own:
                draft.unplaced.append((row, "the subject is not an element of this format"))
            elif target is None:
                draft.unplaced.append((row, "the target is not in the registry"))
            else:
                element = own[subject]
                element.mappings.append(Mapping(element.urn, relation, target, reading.publisher))
                count += 1
    return count
