"""Lay what a data folder says over the shipped registry."""

import re
from collections.abc import Callable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from typing import Self

from urnmeta.core.model import Element, Format, Kind, Link
from urnmeta.core.urn import SCHEME, prefix_of
from urnmeta.registry.community import keep_community_labels
from urnmeta.registry.folder.contents import Contents
from urnmeta.registry.folder.facts import (
    KIND,
    OWNER,
    PARENT,
    REPLACED_BY,
    STATUS,
    element_facts,
    element_from,
    format_facts,
    format_from,
    is_format,
)
from urnmeta.registry.graph.terms import format_iri

_AGENCY = ("agency", "")
# MARC 21 and UNIMARC leave the tags and the subfield with a 9 to each library.
_LOCAL_USE = re.compile(r"urn:meta:(?:uni)?marc-[a-z]{2}(?:9\d\d|\d9\d|\d\d9|\d{3}-9$)")


class Overlay:
    """Gives a shipped element or format as a folder has it.

    A later release may give another element an identifier that the operator has used, give another
    language to one of the operator's pages, or turn a whole and its part the other way round. The
    folder must still open, so its claims stand.
    """

    def __init__(self, contents: Contents, shipped: Callable[[str], Element | None]):
        self.contents = contents
        self._circling = set(_circling(contents, shipped))
        # The elements that differ from the shipped ones, besides those with an IRI that it affects.
        self.stated = {s for s in contents.subjects() if not is_format(s)} | self._circling
        self._claims: dict[tuple[str, str], str] = {}
        for subjects in contents.layers.values():
            for subject, facts in subjects.items():
                for (name, key), value in facts.items():
                    if name == "same_as":
                        self._claims[name, value] = subject
                    elif name == "link":
                        self._claims[name, contents.moved(value)] = key

    def copy(self) -> Self:
        """A copy to change. What is added to it makes no claims, and so conflicts are seen."""
        other = copy(self)
        other.contents = self.contents.copy()
        return other

    def formats(self, shipped: Mapping[str, Format]) -> dict[str, Format]:
        own = {s.removeprefix(SCHEME) for s in self.contents.subjects() if is_format(s)}
        formats = {}
        for prefix in sorted({*shipped, *own}):
            facts = format_facts(shipped.get(prefix)) | self.contents.facts(SCHEME + prefix)
            formats[prefix] = format = format_from(prefix, facts)
            for family in format.link_families:
                family.pattern = self.contents.moved(family.pattern)
        return formats

    def element(self, urn: str, shipped: Element | None) -> Element | None:
        """None unless it is shipped or the folder mints it, by stating its kind."""
        element = shipped and self._unclaimed(shipped)
        if (own := self.contents.facts(urn)) and (element or KIND in own):
            if element and own.get(KIND) == Kind.TERM:
                del own[KIND]  # It means "not known", and a later release has come to know.
            if own.get(STATUS) == "current":
                own.setdefault(REPLACED_BY, "")  # A later release may have named a successor.
            element = element_from(urn, element_facts(element) | own)
            if shipped:
                keep_community_labels(element, shipped, [t for name, t in own if name == "label"])
            elif not element.owner:
                self._mark_local(element)
        if element and element.links and (self.contents.moves or self.contents.dead):
            element = replace(element, links=[self._link(link) for link in element.links])
        return element

    def affects(self, iri: str) -> bool:
        """Whether a shipped page or identifier is moved, dead or claimed by the folder."""
        claimed = ("same_as", iri) in self._claims or ("link", iri) in self._claims
        return claimed or iri in self.contents.dead or self.contents.moved(iri) != iri

    def _mark_local(self, element: Element) -> None:
        """An element belongs to the owner of its field, or to the agency of its sub-namespace."""
        facts, prefix = self.contents.facts, prefix_of(element.urn)
        agency = facts(SCHEME + prefix, ("edited",)).get(_AGENCY, "")
        is_apart = agency != facts(SCHEME + element.format_code).get(_AGENCY)
        element.owner = facts(element.parent or "").get(OWNER) or (agency if is_apart else "")
        harvested = KIND in self.contents.facts(element.urn, ("harvested",))
        element.local = bool(element.owner or (_LOCAL_USE.match(element.urn) and not harvested))

    def _unclaimed(self, element: Element) -> Element:
        if element.urn in self._circling:
            element = replace(element, parent=None)
        if not self._claims:
            return element
        same_as = [iri for iri in element.same_as if self._is_free("same_as", iri, element.urn)]
        links = [
            link
            for link in element.links
            if self._is_free("link", self.contents.moved(link.url), f"{link.language} {link.view}")
        ]
        return replace(element, same_as=same_as, links=links)

    def _is_free(self, name: str, iri: str, holder: str) -> bool:
        return self._claims.get((name, iri), holder) == holder

    def _link(self, link: Link) -> Link:
        url = self.contents.moved(link.url)
        return Link(url, link.language, link.view, url in self.contents.dead)


def _circling(contents: Contents, shipped: Callable[[str], Element | None]) -> Iterator[str]:
    """For each circle that the folder's parents lead into, the last element with a shipped one."""
    own = {
        urn: facts[PARENT]
        for subjects in contents.layers.values()
        for urn, facts in subjects.items()
        if PARENT in facts
    }
    seen = {""}
    for urn in sorted(own):
        path = []
        while urn not in seen:
            seen.add(urn)
            path.append(urn)
            urn = own[urn] if urn in own else (shipped(urn) or Element(urn)).parent or ""
        if urn in path:
            yield from [each for each in path[path.index(urn) :] if each not in own][-1:]


def subject_of(focus: str) -> str:
    """The subject under which a folder files a node of the graph."""
    if focus.startswith(format_iri("")):
        return SCHEME + focus.removeprefix(format_iri("")).partition("/")[0]
    return focus
