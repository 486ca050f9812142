"""The classes, properties and concepts of an RDFS, OWL or SKOS vocabulary.

Options:
    namespaces       the URN prefix of each namespace to read
    prefix           instead of that, the URN prefix for the vocabulary's own namespace
    language         the language of untagged text; English unless given
    deprecated_when  further signs of deprecation: a regular expression for each property's IRI
    superseded       this is an earlier edition, so a term that only it has is deprecated
    hierarchy        keep sub-property and sub-class statements as mappings too
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from urllib.parse import unquote

from rdflib import DCTERMS, OWL, RDF, RDFS, SKOS, VANN, Graph, URIRef
from rdflib.namespace import DCAM
from rdflib.paths import MulPath
from rdflib.term import Node

from urnmeta.core.model import Element, Kind
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers import _rdf_terms
from urnmeta.maintenance.harvest.readers._rdf_terms import DEFINITIONS, LABELS, split_iri, texts_of
from urnmeta.maintenance.harvest.readers.rdf_mappings import add_mappings
from urnmeta.parsing.rdf import RELATIVE_BASE

# A term of several types takes the first kind that fits.
_TYPES = {
    Kind.DATATYPE: [RDFS.Datatype],
    Kind.ENCODING_SCHEME: [DCAM.VocabularyEncodingScheme],
    Kind.CLASS: [RDFS.Class, OWL.Class, OWL.DeprecatedClass],
    Kind.PROPERTY: [
        RDF.Property,
        OWL.AnnotationProperty,
        OWL.AsymmetricProperty,
        OWL.DatatypeProperty,
        OWL.DeprecatedProperty,
        OWL.FunctionalProperty,
        OWL.InverseFunctionalProperty,
        OWL.IrreflexiveProperty,
        OWL.ObjectProperty,
        OWL.ReflexiveProperty,
        OWL.SymmetricProperty,
        OWL.TransitiveProperty,
    ],
    Kind.TERM: [SKOS.Concept],
}
_STATEMENTS = {
    RDFS.domain: "domains",
    RDFS.range: "ranges",
    OWL.inverseOf: "inverses",
    DCAM.domainIncludes: "domain_includes",
    DCAM.rangeIncludes: "range_includes",
    **{
        URIRef(f"{scheme}://schema.org/{end}Includes"): f"{end}_includes"
        for scheme in ("http", "https")
        for end in ("domain", "range")
    },
}
_MEMBER = MulPath(RDF.rest, "*") / RDF.first
_DEPRECATED_WHEN = {
    str(OWL.deprecated): r"^\s*(true|1)\s*$",
    str(RDF.type): r"/owl#Deprecated(Class|Property)$",
    "http://www.w3.org/2003/06/sw-vocab-status/ns#term_status": "deprecated|archaic",
    "http://metadataregistry.org/uri/profile/regap/status": "RegStatus/1008$",
}
# Vocabularies often declare the few terms of these that they use.
_BORROWED = ("http://www.w3.org/", "http://purl.org/dc/", "http://xmlns.com/foaf/")


def read(reading: Reading, draft: Draft) -> int:
    options = reading.options
    graph = _rdf_terms.read_graph(reading)
    kinds = _typed_terms(graph)
    namespaces = options.get("namespaces") or dict.fromkeys(
        _own_namespaces(graph, kinds), options["prefix"]
    )
    urns = _name_terms(kinds, namespaces, draft)
    signs = {**_DEPRECATED_WHEN, **options.get("deprecated_when", {})}
    # A later edition, read first, has the last word.
    new = {term: urn for term, urn in urns.items() if urn not in draft.elements}
    for term in new:
        element = _add_term(draft, term, kinds[term], namespaces)
        _add_texts(element, graph, term, options.get("language", "en"))
        element.deprecated = options.get("superseded", False) or _shows(graph, term, signs)
        if element.deprecated:
            element.replaced_by = _successors(graph, term, urns)
    targets = _rdf_terms.by_iri(draft.known) | _rdf_terms.by_iri(draft.elements)
    targets |= {str(term): draft.elements[urn] for term, urn in urns.items()}
    for term, urn in new.items():
        for attribute, target in _statements(graph, term, kinds[term]):
            _rdf_terms.relate(draft.elements[urn], attribute, targets.get(str(target)))
    if options.get("hierarchy"):
        add_mappings(graph, reading, draft)
    return len(urns)


def _typed_terms(graph: Graph) -> dict[URIRef, Kind]:
    kinds: dict[URIRef, Kind] = {}
    for kind, types in _TYPES.items():
        for term in (term for type in types for term in graph.subjects(RDF.type, type)):
            if isinstance(term, URIRef) and split_iri(term)[1]:
                kinds.setdefault(term, kind)
    if not kinds:
        raise InvalidInput("The file declares no class, property or SKOS concept with an IRI.")
    return kinds


def _own_namespaces(graph: Graph, kinds: Mapping[URIRef, Kind]) -> list[str]:
    """The namespace that the vocabulary says is its own, or else that of most of its terms."""
    sizes = Counter(split_iri(term)[0].rstrip("#/") for term in kinds)
    preferred = {str(iri).rstrip("#/") for iri in graph.objects(None, VANN.preferredNamespaceUri)}
    headers = {
        str(iri).rstrip("#/")
        for type in (OWL.Ontology, SKOS.ConceptScheme)
        for iri in graph.subjects(RDF.type, type)
    }

    def claim(stem: str) -> tuple[bool, bool, bool, int]:
        return stem in preferred, stem in headers, not stem.startswith(_BORROWED), sizes[stem]

    stem = max(sorted(sizes), key=claim)
    return [stem, f"{stem}#", f"{stem}/", f"{stem}/#"]


def _name_terms(
    kinds: Mapping[URIRef, Kind], namespaces: Mapping[str, str], draft: Draft
) -> dict[URIRef, str]:
    terms: dict[str, URIRef] = {}
    for term in sorted(kinds):
        urn = _rdf_terms.urn_in(namespaces, term)
        if urn is None:
            draft.unplaced.append((str(term), "the term belongs to another vocabulary"))
        elif terms.setdefault(urn, term) != term:
            raise InvalidInput(f"<{terms[urn]}> and <{term}> would both be named {urn}.")
    if not terms:
        raise InvalidInput(f"The file declares no term in {' or '.join(namespaces)}.")
    return {term: urn for urn, term in terms.items()}


def _add_term(draft: Draft, term: URIRef, kind: Kind, namespaces: Mapping[str, str]) -> Element:
    namespace, name = split_iri(term)
    element = draft.add(namespaces[namespace], _rdf_terms.meta_string_of(name), kind, unquote(name))
    if not term.startswith(RELATIVE_BASE):
        if re.search(r'[\x00-\x20<>"{}|\\^`]', term):
            raise InvalidInput(f"The identifier {str(term)!r} is not a valid IRI.")
        element.same_as = [str(term)]
    return element


def _add_texts(element: Element, graph: Graph, term: URIRef, untagged: str) -> None:
    for language, label in texts_of(graph, term, LABELS, untagged):
        _rdf_terms.set_label(element, language, label)
    for language, definition in texts_of(graph, term, DEFINITIONS, untagged):
        set_text(element.definitions, language, definition)


def _statements(graph: Graph, term: URIRef, kind: Kind) -> Iterator[tuple[str, Node]]:
    """Each attribute of the model that relates the term to another, with that other."""
    broader = RDFS.subPropertyOf if kind == Kind.PROPERTY else RDFS.subClassOf
    for property, attribute in {broader: "broader", **_STATEMENTS}.items():
        for target in sorted(graph.objects(term, property), key=str):
            yield attribute, target
    # A union does not make any one of its members the domain or the range.
    for property, attribute in ((RDFS.domain, "domain_includes"), (RDFS.range, "range_includes")):
        members = graph.objects(term, property / OWL.unionOf / _MEMBER)
        yield from ((attribute, member) for member in sorted(members, key=str))


def _shows(graph: Graph, term: URIRef, signs: Mapping[str, str]) -> bool:
    return any(
        re.search(pattern, str(value), re.IGNORECASE)
        for property, pattern in signs.items()
        for value in graph.objects(term, URIRef(property))
    )


def _successors(graph: Graph, term: URIRef, urns: Mapping[URIRef, str]) -> list[str]:
    named = {*graph.objects(term, DCTERMS.isReplacedBy), *graph.subjects(DCTERMS.replaces, term)}
    return sorted(urns[iri] for iri in named - {term} if isinstance(iri, URIRef) and iri in urns)
