"""`/about/{urn}`: all that is known of one element."""

import json
from collections import defaultdict
from typing import NamedTuple

from flask import redirect, request
from flask.typing import ResponseReturnValue

from urnmeta.core.media import HTML, JSON_LD, RDF_MEDIA, choose_media
from urnmeta.core.model import PART_KINDS, Element, Kind, Link
from urnmeta.core.resolver import bare_format, choose_page
from urnmeta.core.urn import code_of
from urnmeta.registry.snapshot import Snapshot
from urnmeta.web.resolution import requested_urn
from urnmeta.web.service import current_snapshot
from urnmeta.web.site import wording
from urnmeta.web.site.crosswalks import element_rules
from urnmeta.web.site.entries import Entry, entry_of
from urnmeta.web.site.hierarchy import hierarchy_of
from urnmeta.web.site.links import data_url, format_url
from urnmeta.web.site.locales import language_name
from urnmeta.web.site.reader import _, current_reader
from urnmeta.web.site.remembered import per_format
from urnmeta.web.site.rendering import render


class Translation(NamedTuple):
    language: str
    label: str
    pages: list[Link]


def element_page(name: str) -> ResponseReturnValue:
    snapshot = current_snapshot()
    if named := bare_format(snapshot, name):
        return redirect(format_url(named.prefix), 303)
    urn = requested_urn(name)
    media = choose_media(request.headers.get("Accept"), (HTML, *RDF_MEDIA))
    if media is not None and media is not HTML:
        return redirect(data_url(urn, media), 303)
    entry = entry_of(urn)
    element, format = entry.element, snapshot.formats[entry.element.format_code]
    is_xml = element.kind == Kind.XML_ELEMENT
    is_rdf = element.kind not in (Kind.FIELD, Kind.LEADER, Kind.XML_ELEMENT, *PART_KINDS)
    hierarchy = hierarchy_of(snapshot, element) if is_rdf else {}
    return render(
        "element.html",
        entry=entry,
        element=element,
        format=format,
        ancestors=_ancestors(element),
        definition=current_reader().choose(element.definitions, format.language),
        page=_readers_page(snapshot, element),
        translations=_translations(element, snapshot.links(urn)),
        parts=_parts(snapshot, urn),
        children=_children(snapshot, format.prefix).get(urn, []) if is_xml else [],
        hierarchy=hierarchy,
        mappings=_mappings(snapshot, element, hierarchy),
        crosswalks=element_rules(element),
        json_ld=json.loads(snapshot.rdf(urn, JSON_LD)),
    )


def _ancestors(element: Element) -> list[Entry]:
    """Outermost first."""
    found: dict[str, Entry] = {}
    while element.parent and element.parent not in found:
        entry = found[element.parent] = entry_of(element.parent)
        element = entry.element
    return list(reversed(found.values()))


def _readers_page(snapshot: Snapshot, element: Element) -> Link | None:
    """The page that the URN would send this reader to."""
    pages = snapshot.links(element.urn)
    offer = tuple((page.language, page.view) for page in pages)
    own = snapshot.formats[element.format_code].language
    place = choose_page(offer, current_reader().preference, "full", own)
    return None if place is None else pages[place]


def _translations(element: Element, pages: list[Link]) -> list[Translation]:
    languages = {*element.labels, *(page.language for page in pages)}
    pages = sorted(pages, key=lambda page: page.view != "full")
    return [
        Translation(tag, element.labels.get(tag, ""), [p for p in pages if p.language == tag])
        for tag in sorted(languages, key=language_name)
    ]


def _parts(snapshot: Snapshot, urn: str) -> dict[str, list[Element]]:
    """By heading, in the order of a manual."""
    groups = defaultdict(list)
    for part in snapshot.parts_of(urn):
        # A block such as marc-bd008b holds the positions of one kind of material.
        is_block = part.kind == Kind.POSITION and not part.urn.startswith(f"{urn}-")
        groups[_("Positions by material") if is_block else wording.parts(part.kind)].append(part)
    return groups


@per_format
def _children(snapshot: Snapshot, code: str) -> dict[str, list[str]]:
    children = defaultdict(list)
    for element in snapshot.elements(code):
        for parent in element.possible_parents:
            children[parent].append(element.urn)
    return children


def _mappings(
    snapshot: Snapshot, element: Element, hierarchy: dict[str, list[str]]
) -> dict[tuple[str, str], list[str]]:
    """The URNs at the other end by heading and publisher, if no other list has them."""
    groups = defaultdict(list)
    ends = [(mapping, True, mapping.object) for mapping in sorted(element.mappings)]
    ends += [(mapping, False, mapping.subject) for mapping in snapshot.mappings_into(element.urn)]
    for mapping, outgoing, urn in ends:
        if code_of(urn) == element.format_code:
            groups[mapping.relation, outgoing, mapping.publisher].append(urn)
    shown = {}
    for (relation, outgoing, publisher), urns in groups.items():
        heading = wording.relation(relation, outgoing)
        if others := [urn for urn in urns if urn not in hierarchy.get(heading, ())]:
            shown[heading, publisher] = others
    return shown
