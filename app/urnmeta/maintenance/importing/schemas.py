"""Import an XML Schema, an RDF vocabulary or an Avram file with the harvest's own readers."""

import re
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from urnmeta.core.crosswalk import Crosswalk, Rule
from urnmeta.core.model import Element, Kind, Mapping, Relation
from urnmeta.core.urn import SCHEME, code_of, prefix_of
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.sources import replace_imported
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.importing.crosswalks import identified, put_by_format
from urnmeta.registry.graph.terms import abbreviate

_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx")
_SCHEMA_ROOT = re.compile(r"<(?:[\w.-]+:)?schema\s[^>]*/2001/XMLSchema")
_RANGE = re.compile(r"\w-\w$")
_HIERARCHY = (Relation.SUB_PROPERTY_OF, Relation.SUB_CLASS_OF)
_SYMMETRIC = (
    *("owl:equivalentProperty", "owl:equivalentClass", "owl:sameAs"),
    *("skos:exactMatch", "skos:closeMatch", "skos:relatedMatch"),
)
_MAPPINGS = {*_HIERARCHY, *_SYMMETRIC, "skos:broadMatch", "skos:narrowMatch"}
_MAPPINGS |= {Relation.ENCODED_IN, "um:convertsTo"}


class _Triple(NamedTuple):
    subject: str
    predicate: str
    object: str


def reader_for(path: Path, content: bytes) -> str | None:
    """The name of the harvest reader for a file, or None if it can only be a table."""
    if path.suffix.lower() in _TABLE_SUFFIXES or content.startswith(b"PK\x03\x04"):
        return None
    from urnmeta.parsing.rdf import sniff_rdf  # Slow to import.

    # Markup is ASCII, so dropping all else reads it in UTF-8 and UTF-16 alike.
    head = content[: 2**17].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    if head.startswith("<") and _SCHEMA_ROOT.search(head):
        return "xml_schema"
    if head.startswith("{") and b'"fields"' in content.replace(b"\0", b"") and "@id" not in head:
        return "avram"
    if sniff_rdf(content):
        return "rdf_vocabulary"
    # These readers can best say what is wrong with other XML and JSON.
    return {"<": "xml_schema", "{": "avram"}.get(head[:1])


def import_schema(
    change: Change, reader: str, path: Path, prefix: str, record_type: str, about: Crosswalk
) -> None:
    """`about` describes the crosswalks that a vocabulary's mappings make, and names the owner."""
    if reader == "avram" and not record_type:
        shipped = change.before.shipped.elements(prefix)
        if field := next((element for element in shipped if element.kind == Kind.FIELD), None):
            raise InvalidInput(
                f"Fields of {prefix} have URNs such as {field.urn}. Give the letters before the "
                "tag with --record-type, such as bd for bibliographic records."
            )
    triples = list(_triples(path)) if reader == "rdf_vocabulary" else []
    urns = {iri: urn for iri, urn in _urns(change, triples).items() if prefix_of(urn) != prefix}
    known = {urn: each for urn in urns.values() if (each := change.before.element(urn))}
    draft = Draft(prefix.partition(":")[0], known=known)
    reading = Reading(path.parent, (path.name,), {"prefix": prefix, "start": record_type})
    import_module(f"urnmeta.maintenance.harvest.readers.{reader}").read(reading, draft)
    for element in draft.elements.values():
        element.owner = "" if change.before.is_shipped(element.urn) else about.publisher
    if reader == "avram":
        _drop_restated(change, draft)
    if reader == "rdf_vocabulary":
        _add_mappings(change, draft, triples, urns, about)
    replace_imported(change, f"{SCHEME}{prefix}-{record_type}", draft.elements)


def import_mappings(change: Change, path: Path, about: Crosswalk) -> None:
    """Take only the mappings of an RDF file, between elements that exist."""
    triples = [triple for triple in _triples(path) if triple.predicate in _MAPPINGS]
    if not (placed := _placed(change, triples, _urns(change, triples))):
        raise InvalidInput(f"{path.name} has no mapping between two elements of the registry.")
    put_by_format(change, about, map(_rule, placed))


def _drop_restated(change: Change, draft: Draft) -> None:
    """Avram cannot say that a page is concise, or that codes are a range, as what ships does."""
    for element in draft.elements.values():
        if shipped := change.before.shipped.element(element.urn):
            pages = {link.url for link in change.before.shipped.links(element.urn)}
            pages |= set(map(change.contents.moved, pages))
            element.links = [link for link in element.links if link.url not in pages]
            ranges = [
                (x.code[0], x.code[2], x.labels) for x in shipped.values if _RANGE.match(x.code)
            ]
            element.values = [
                value
                for value in element.values
                if not any(
                    low <= value.code <= high and value.labels.items() <= labels.items()
                    for low, high, labels in ranges
                )
            ]


def _add_mappings(
    change: Change, draft: Draft, triples: list[_Triple], urns: dict[str, str], about: Crosswalk
) -> None:
    """Keep what a vocabulary says of its terms and those of other vocabularies."""
    own: dict[str, Element] = {iri: e for e in draft.elements.values() for iri in e.same_as}
    outward = [
        _Triple(*reversed(each)) if each.object in own and each.predicate in _SYMMETRIC else each
        for each in triples
        if each.predicate in _MAPPINGS and (each.subject in own) != (each.object in own)
    ]
    agency = change.before.formats[draft.code].agency
    # A shipped format's mappings have their publisher, and a set of mappings has only one.
    is_own_format = draft.code not in change.before.shipped.formats
    rules = []
    for triple in _placed(change, outward, urns | {iri: e.urn for iri, e in own.items()}):
        source, predicate, target = triple
        is_ours = source in draft.elements and code_of(target) != draft.code
        if is_own_format and is_ours and predicate in _HIERARCHY:
            mapping = Mapping(source, Relation(predicate), target, agency)
            draft.elements[source].mappings.append(mapping)
        else:
            rules.append(_rule(triple))
    put_by_format(
        change, replace(about, publisher=about.publisher or agency * is_own_format), rules
    )


def _triples(path: Path) -> Iterator[_Triple]:
    """Those between two IRIs."""
    from rdflib import URIRef  # Slow to import.

    from urnmeta.maintenance.harvest.readers._rdf_terms import read_graph

    for subject, predicate, item in read_graph(Reading(path.parent, (path.name,))):
        if isinstance(subject, URIRef) and isinstance(item, URIRef):
            yield _Triple(str(subject), abbreviate(str(predicate)), str(item))


def _urns(change: Change, triples: list[_Triple]) -> dict[str, str]:
    """The elements that the triples name, by their URNs or by their agencies' IRIs."""
    iris = {iri for triple in triples for iri in (triple.subject, triple.object)}
    named = {iri: iri for iri in iris if iri.startswith(SCHEME) and iri in change.before}
    return identified(change.before, iris) | named


def _placed(change: Change, triples: list[_Triple], urns: dict[str, str]) -> list[_Triple]:
    """The mappings between elements, with their URNs. The others are told of."""
    if lost := sorted(x for x in triples if x.subject not in urns or x.object not in urns):
        change.warnings.append(
            f"Mappings that were left out, as they name no element of the registry: {len(lost):,}. "
            f"The first is {' '.join(lost[0])}"
        )
    return [
        _Triple(urns[subject], predicate, urns[item])
        for subject, predicate, item in sorted(set(triples).difference(lost))
        if urns[subject] != urns[item]
    ]


def _rule(triple: _Triple) -> Rule:
    return Rule(triple.subject, target=triple.object, row=triple.predicate)
