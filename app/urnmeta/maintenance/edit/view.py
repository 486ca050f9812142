"""The registry with a folder laid over it, one element at a time, so that nothing is compiled."""

import os
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import Self, TypeAlias

from urnmeta.core.crosswalk import Crosswalk
from urnmeta.core.model import Element, Format
from urnmeta.core.resolver import Index, Pages, registered
from urnmeta.core.urn import code_of, prefix_of
from urnmeta.errors import InvalidInput
from urnmeta.registry.crosswalks import crosswalk_files, read_crosswalk
from urnmeta.registry.folder.contents import Contents, crosswalk_file
from urnmeta.registry.folder.facts import KIND, is_format
from urnmeta.registry.folder.ledger import Entry, entry_for
from urnmeta.registry.folder.overlay import Overlay
from urnmeta.registry.shipped import shipped_root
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
        shipped = shipped or Snapshot.open(labels="all")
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
        language = self.language_of(element.urn)
        # The shipped label counts where the folder hides it, or has reworded what is obsolete.
        may_differ = not earlier and (element.deprecated or not element.official_labels)
        if may_differ and (shipped := self.shipped.element(element.urn)):
            earlier = entry_for(shipped, language)
        return entry_for(element, language, earlier)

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

    def affected(self) -> set[str]:
        """At least the elements that differ from the shipped ones."""
        return self.overlay.stated.union(self._shipped_with(self.overlay.affects))

    def crosswalk(self, id: str) -> Crosswalk | None:
        """The folder's crosswalk with this id, or else the shipped one."""
        if content := self.overlay.contents.crosswalks.get(id):
            return read_crosswalk(content, crosswalk_file(id))
        for path in crosswalk_files(shipped_root()):
            if path.stem == id:
                return read_crosswalk(path.read_bytes(), path.name)
        return None

    def pages(self, urn: str) -> Pages | None:
        """Only tells whether the element exists, which is all that identifying it takes."""
        return ((), ()) if urn in self else None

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
        """The shipped elements that have such a page or identifier."""
        for piece in self.shipped.pieces():
            for iri, urns in piece.mentions().items():
                yield from urns if is_wanted(iri) else ()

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
