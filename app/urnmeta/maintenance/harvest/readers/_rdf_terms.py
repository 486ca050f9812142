"""What the readers of RDF-based formats share: from IRIs to elements, and from literals to text."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from urllib.parse import quote

from rdflib import DCTERMS, RDFS, SKOS, Graph, Literal, URIRef
from rdflib.term import Node

from urnmeta.core.language import TAG
from urnmeta.core.model import Element
from urnmeta.core.urn import Urn
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.parsing.rdf import parse_rdf

# Where a term has several, the first of these that it has in a language wins.
LABELS = (SKOS.prefLabel, RDFS.label)
DEFINITIONS = (SKOS.definition, RDFS.comment, DCTERMS.description)

# The RDA Registry has also "(Deprecated" and "(Deprecate)".
_STATUS_NOTE = re.compile(r"\(deprecated?(?:\)|\s*$)", re.IGNORECASE)


def read_graph(reading: Reading) -> Graph:
    """All of a source's files as one graph."""
    graph = Graph()
    for path in reading.paths:
        content = reading.read_bytes(path)
        try:
            graph += parse_rdf(content)
        except InvalidInput as error:
            raise InvalidInput(f"{path}: {error}") from None
    return graph


def split_iri(iri: str) -> tuple[str, str]:
    """An IRI's namespace and local name.

    >>> split_iri("http://purl.org/dc/terms/ISO639-2")
    ('http://purl.org/dc/terms/', 'ISO639-2')
    """
    iri = str(iri)
    end = iri.find("#") + 1 or iri.rfind("/") + 1 or iri.rfind(":") + 1
    return iri[:end], iri[end:]


def meta_string_of(name: str) -> str:
    """A local name with whatever a URN cannot hold percent-encoded."""
    return re.sub("%(?![0-9A-Fa-f]{2})", "%25", quote(name, safe="%!$&'()*+,;=:@"))


def urn_in(namespaces: Mapping[str, str], iri: str) -> str | None:
    """The URN of an IRI, given the URN prefix of each namespace."""
    namespace, name = split_iri(iri)
    if name and namespace in namespaces:
        return Urn(namespaces[namespace], meta_string_of(name)).canonical
    return None


def by_iri(elements: Mapping[str, Element]) -> dict[str, Element]:
    """Elements by the identifier that their agency uses."""
    return {iri: element for element in elements.values() for iri in element.same_as}


def relate(element: Element, attribute: str, target: Element | None) -> None:
    """Keep a statement of the element's vocabulary, unless it leads out of the registry."""
    urns: list[str] = getattr(element, attribute)
    if target and target.urn not in urns and (target is not element or attribute == "inverses"):
        urns.append(target.urn)


def texts_of(
    graph: Graph, term: Node, properties: Sequence[URIRef], untagged: str
) -> Iterator[tuple[str, str]]:
    """(language, text) pairs, best first, in an order that does not depend on the parser."""
    for property in properties:
        literals = [value for value in graph.objects(term, property) if isinstance(value, Literal)]
        for literal in sorted(literals, key=lambda value: (not value.language, str(value))):
            if TAG.fullmatch(language := literal.language or untagged):
                yield language, str(literal)


def set_label(element: Element, language: str, label: str) -> None:
    """Keep a label, less the note of its status that some publishers append."""
    set_text(element.labels, language, _STATUS_NOTE.sub("", label))


def count_labels(draft: Draft) -> int:
    return sum(len(element.labels) for element in draft.elements.values())


def add_pages(element: Element, languages: Iterable[str], reading: Reading, draft: Draft) -> None:
    """Link to the pages of the family that the option `links` names, if it names one.

    Besides `{name}` and `{language}`, its pattern may have `{set}`, the prefix's last segment.
    """
    if family := reading.options.get("links"):
        urn = Urn.parse(element.urn)
        parts = {"name": urn.meta_string, "set": urn.prefix.rpartition(":")[2]}
        for language in languages:
            url = draft.families[family].pattern.format(language=language, **parts)
            draft.link(element, family, url, language)
