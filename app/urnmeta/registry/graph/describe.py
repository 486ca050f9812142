"""From the model to statements."""

from collections.abc import Iterable
from functools import lru_cache
from operator import attrgetter
from urllib.parse import quote

from urnmeta.core.model import Element, Format, Link, Mapping
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.registry.graph import schema
from urnmeta.registry.graph.schema import statements_of
from urnmeta.registry.graph.terms import BASE, UM, Description, Statements, Text, expand, format_iri

VALUES = f"{BASE}value/"
LINKSET = expand("void:Linkset")
_MAPPING_FIELDS = attrgetter("subject", "relation", "object", "publisher")
_code = lru_cache(maxsize=8192)(code_of)  # Each end of a mapping is that of many others.


def describe_element(element: Element) -> Description:
    """The element, its links and coded values, and the mappings out of it."""
    statements: Statements = {
        "rdf:type": [UM + "Element", UM + element.kind],
        "um:format": [format_iri(element.format_code)],
        **statements_of(element, schema.ELEMENT),
    }
    description = {element.urn: statements}
    for link in sorted(set(element.links), key=lambda link: (link.language, link.url)):
        statements.setdefault("rdfs:seeAlso", []).append(link.url)
        description[link.url] = describe_page(link.language, link.view, link.dead)
    for value in sorted(element.values, key=lambda value: value.code):
        iri = f"{VALUES}{element.urn[len(SCHEME) :]}/code-{quote(value.code, safe='')}"
        statements.setdefault("um:value", []).append(iri)
        description[iri] = statements_of(value, schema.CODED_VALUE)
    for source in sorted(set(element.label_sources.values())):
        # Elements with the same languages share the node, which spares a triple for each label.
        tags = sorted(tag for tag, id in element.label_sources.items() if id == source)
        origin = f"{format_iri(element.format_code)}/source/{quote(source, safe='')}"
        statements.setdefault("um:communityLabels", []).append(iri := f"{origin}/{','.join(tags)}")
        description[iri] = {"dcterms:source": [origin], "um:labelLanguage": list(map(Text, tags))}
    outgoing = describe_mappings(element.mappings)
    statements |= outgoing.pop(element.urn, {})
    return description | outgoing


@lru_cache(maxsize=512)
def describe_page(language: str, view: str, dead: bool) -> Statements:
    """Pages are many and alike, so they share their statements, which must not be changed."""
    return statements_of(Link("", language, view, dead), schema.LINK)


def describe_mappings(mappings: Iterable[Mapping]) -> Description:
    """The mappings by subject, then the linksets that name their publishers."""
    description: Description = {}
    publishers = {}
    for subject, relation, object, publisher in sorted(set(map(_MAPPING_FIELDS, mappings))):
        description.setdefault(subject, {}).setdefault(str(relation), []).append(object)
        publishers[_code(subject), relation, _code(object)] = publisher
    for (subjects, relation, objects), publisher in publishers.items():
        description[linkset_iri(subjects, relation, objects)] = {
            "rdf:type": [LINKSET],
            "void:subjectsTarget": [format_iri(subjects)],
            "void:linkPredicate": [expand(relation)],
            "void:objectsTarget": [format_iri(objects)],
            "dcterms:publisher": [Text(publisher)],
        }
    return description


def describe_format(format: Format) -> Description:
    """A registered prefix with its sources and its families of links."""
    iri = format_iri(format.prefix)
    description: Description = {iri: {}}
    statements = description[iri]
    statements["rdf:type"] = [UM + ("SubNamespace" if format.is_sub_namespace else "Format")]
    statements["um:prefix"] = [Text(format.prefix)]
    if format.is_sub_namespace:
        statements["um:subNamespaceOf"] = [format_iri(format.prefix.partition(":")[0])]
    statements |= statements_of(format, schema.FORMAT_FACTS)
    for source in sorted(format.sources, key=lambda source: source.id):
        node = f"{iri}/source/{quote(source.id, safe='')}"
        statements.setdefault("dcterms:source", []).append(node)
        description[node] = {"rdf:type": [UM + "Source"]}
        description[node] |= statements_of(source, schema.SOURCE)
    for family in sorted(format.link_families, key=lambda family: family.id):
        node = f"{iri}/links/{quote(family.id, safe='')}"
        statements.setdefault("um:linkFamily", []).append(node)
        description[node] = {
            "rdf:type": [UM + "LinkFamily"],
            "um:evidence": [UM + ("patterned" if family.patterned else "seen")],
        }
        description[node] |= statements_of(family, schema.LINK_FAMILY)
    return description


def describe_all(formats: Iterable[Format], elements: Iterable[Element]) -> Description:
    """Formats, then elements, then the pages and values that they refer to; each sorted."""
    head: Description = {}
    for format in sorted(formats, key=lambda format: format.prefix):
        head |= describe_format(format)
    rest: Description = {}
    for element in sorted(elements, key=lambda element: element.urn):
        description = describe_element(element)
        head[element.urn] = description.pop(element.urn)
        rest |= description
    return head | {subject: rest[subject] for subject in sorted(rest)}


def linkset_iri(subjects: str, relation: str, objects: str) -> str:
    """All mappings of one strength between two format codes have one publisher, named here."""
    return f"{BASE}mappings/{subjects}/{relation.partition(':')[2]}/{objects}"
