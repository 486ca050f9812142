"""The registry with a folder laid over it, one element at a time, so that nothing is compiled."""

import os
import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import Self, TypeAlias

from urnmeta.core.model import Element, Format
from urnmeta.core.resolver import Index, Pages, registered
from urnmeta.core.urn import code_of, prefix_of
from urnmeta.errors import InvalidInput
from urnmeta.registry.folder.contents import Contents
from urnmeta.registry.folder.facts import KIND, is_format
from urnmeta.registry.folder.ledger import Entry, entry_for
from urnmeta.registry.folder.overlay import Overlay
from urnmeta.registry.snapshot import Snapshot

PathName: TypeAlias = str | os.PathLike[str]
# A file in which every URN is wrong must be refused as quickly as any other.
_MOST_SEARCHES = 50


class View:
    """A resolver's `Index` over one state of a folder, which must not change from then on."""

    def __init__(self, shipped: Snapshot, overlay: Overlay):
        self.shipped = shipped
        self.overlay = overlay
        self._elements: dict[str, Element | None] = {}
        self._searches = 0

    @classmethod
    def of(cls, files: Mapping[str, bytes], shipped: Snapshot | None = None) -> Self:
        """The registry that a folder with these files makes."""
        shipped = shipped or Snapshot.open()
        return cls(shipped, Overlay(Contents.parse(files), shipped.element))

    @cached_property
    def formats(self) -> dict[str, Format]:
        return self.overlay.formats(self.shipped.formats)

    def element(self, urn: str) -> Element | None:
        if urn not in self._elements:
            self._elements[urn] = self.overlay.element(urn, self.shipped.element(urn))
        return self._elements[urn]

    def __contains__(self, urn: object) -> bool:
        minted = KIND in self.overlay.contents.facts(str(urn))
        return minted or self.is_shipped(str(urn))

    def language_of(self, urn: str) -> str:
        """The own language of an element's format."""
        return next((f.language for f in registered(self, prefix_of(urn)) if f.language), "en")

    def meaning(self, element: Element) -> Entry:
        """An element's line in the ledger, whether or not it has been written there."""
        earlier = self.overlay.contents.ledger.get(element.urn)
        return entry_for(element, self.language_of(element.urn), earlier)

    def is_shipped(self, urn: str) -> bool:
        return self.shipped.pages(urn) is not None

    def urns(self, code: str | None = None) -> list[str]:
        """The URNs of one format or of all, in order."""
        codes = [code] if code else self.shipped.codes
        shipped = {urn for each in codes for urn in self.shipped.urns(each)}
        return sorted(shipped.union(urn for urn in self._own if code in (None, code_of(urn))))

    def elements(self, code: str | None = None) -> Iterator[Element]:
        return filter(None, map(self.element, self.urns(code)))

    def mentioning(self, iris: Collection[str]) -> Iterator[Element]:
        """The elements that have one of these as a page or an identifier."""
        if not iris:
            return
        moved = self.overlay.contents.moved
        candidates = {
            subject
            for subjects in self.overlay.contents.layers.values()
            for subject, facts in subjects.items()
            for (name, _), iri in facts.items()
            if name in ("link", "same_as") and (iri in iris or moved(iri) in iris)
        }
        candidates.update(self._shipped_with(lambda iri: iri in iris or moved(iri) in iris))
        for element in filter(None, map(self.element, candidates)):
            if any(iri in iris for iri in (*element.same_as, *(x.url for x in element.links))):
                yield element

    def with_other_links(self, other: Self) -> set[str]:
        """The elements whose pages or identifiers may differ there through no fact of their own."""
        ours, theirs = self.overlay, other.overlay
        if ours.link_rules == theirs.link_rules:
            return set()

        def is_affected(iri: str) -> bool:
            return ours.affects(iri) or theirs.affects(iri)

        return {*self._shipped_with(is_affected), *self._own}

    def pages(self, urn: str) -> Pages | None:
        """Only tells whether the element exists, which is all that identifying it takes."""
        return ((), []) if urn in self else None

    def spelled_like(self, urn: str) -> list[str]:
        return sorted({*self.shipped.spelled_like(urn), *self._own_folded.get(urn.lower(), ())})

    def near(self, urn: str) -> list[str]:
        self._searches += 1
        if self._searches > _MOST_SEARCHES:
            return []
        head = urn[: urn.index("-") + 1]
        place = bisect(self._own, urn)
        neighbours = self._own[max(0, place - 200) : place + 200]
        names = [other.removeprefix(head) for other in neighbours if other.startswith(head)]
        own = [head + name for name in get_close_matches(urn[len(head) :][:200], names, 3, 0.7)]
        return list(dict.fromkeys([*self.spelled_like(urn), *own, *self.shipped.near(urn)]))[:3]

    def count(self, code: str) -> int:
        return self.shipped.count(code) or self._own_counts[code]

    def _shipped_with(self, is_wanted: Callable[[str], bool]) -> Iterator[str]:
        """At least the shipped elements that have such a page or identifier."""
        # Searching a format's graph as text is many times quicker than loading its elements.
        for code in self.shipped.codes:
            turtle = self.shipped.graph_files()[code].read_text("utf-8")
            if any(map(is_wanted, set(re.findall(r"<(?!urn:meta:)([^<>\s]+)>", turtle)))):
                yield from self.shipped.urns(code)

    @cached_property
    def _own(self) -> list[str]:
        return sorted(s for s in self.overlay.contents.subjects() if not is_format(s))

    @cached_property
    def _own_counts(self) -> Counter[str]:
        return Counter(map(code_of, self._own))

    @cached_property
    def _own_folded(self) -> dict[str, list[str]]:
        folded: dict[str, list[str]] = {}
        for urn in self._own:
            folded.setdefault(urn.lower(), []).append(urn)
        return folded


def ignores_case(index: Index, prefix: str) -> bool:
    return any(format.ignore_case for format in registered(index, prefix))


def existing_folder(data: PathName) -> Path:
    if not Path(data).is_dir():
        raise InvalidInput(f"There is no data folder {os.fspath(data)}.")
    return Path(data)
