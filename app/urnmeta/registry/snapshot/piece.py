"""One shipped format, or all that an operator's folder changes, and the index of its elements."""

import pickle
import weakref
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from urnmeta.core.model import Element, Format, Mapping, Relation
from urnmeta.core.resolver import Offer, Pages, documented_by
from urnmeta.core.urn import code_of
from urnmeta.registry.graph.describe import linkset_iri
from urnmeta.registry.snapshot.parts import Basis, Part, Workshop
from urnmeta.registry.snapshot.storage import Packed, restore, save

# Elements that a builder keeps beside the piece in hand. Unpacking is a tenth of its work.
_AT_HAND = 15_000


class Family(NamedTuple):
    """The elements that have no parent, and the parts of each of the others; all by URN."""

    top_level: list[str]
    parts: dict[str, list[str]]


class Piece(Basis):
    """`code` is its format's, or "" for the folder's piece, which mixes formats.

    With each element come its ancestors and all their descendants. `source` gives them by URN.
    `owner` is the snapshot, without the folder if this is a shipped piece.
    """

    def __init__(
        self,
        workshop: Workshop,
        code: str,
        key: str,
        formats: dict[str, Format],
        source: Callable[[], dict[str, Element]],
        owner: object,
    ):
        super().__init__(workshop, code or "folder", key)
        self.code = code
        self.formats = formats
        self.source = source
        self.owner: Any = weakref.proxy(owner)

    @property
    def pages(self) -> dict[str, Pages]:
        """The live pages of every element, in order of URN."""
        pages: dict[str, Pages] = self.load(INDEX, "pages")
        return pages

    @property
    def family(self) -> Family:
        family: Family = self.load(INDEX, "family")
        return family

    def element(self, urn: str) -> Element | None:
        record = self.load(INDEX, "elements").body(urn)
        element: Element | None = pickle.loads(record) if record else None
        return element

    def elements(self) -> Iterator[Element]:
        """In order of URN. A builder must not change them."""
        at_hand = self._workshop.at_hand
        if at_hand and self.key in at_hand:
            return iter(at_hand[self.key])
        elements = map(pickle.loads, self.load(INDEX, "elements").bodies())
        return elements if at_hand is None else iter(self.keep_at_hand(elements))

    @property
    def is_at_hand(self) -> bool:
        return self.key in (self._workshop.at_hand or ())

    def keep_at_hand(self, elements: Iterable[Element]) -> Iterable[Element]:
        if (at_hand := self._workshop.at_hand) is not None:
            while sum(map(len, at_hand.values())) > _AT_HAND:
                at_hand.popitem()
            elements = at_hand[self.key] = list(elements)
        return elements

    def mappings_into(self, urn: str) -> list[Mapping]:
        """Those that this piece's elements state."""
        rows = self.load(INDEX, "incoming").get(urn, ())
        return [Mapping(subject, relation, urn, by) for subject, relation, by in rows]

    def mentions(self) -> dict[str, list[str]]:
        """The elements by the IRI of each page, identifier and linkset that they have."""
        mentions: dict[str, list[str]] = self.read(INDEX, "mentions", restore)
        return mentions


def _build(piece: Piece, folder: Path) -> None:
    elements = dict(sorted(piece.source().items()))
    piece.keep_at_hand(elements.values())
    family = Family([], {})
    incoming: dict[str, list[tuple[str, Relation, str]]] = defaultdict(list)
    mentions: dict[str, list[str]] = defaultdict(list)
    for urn, element in elements.items():
        siblings = family.parts.setdefault(element.parent, []) if element.parent else None
        (family.top_level if siblings is None else siblings).append(urn)
        for mapping in element.mappings:
            if mapping.object != urn:
                incoming[mapping.object].append((urn, mapping.relation, mapping.publisher))
        for iri in {*element.same_as, *(link.url for link in element.links), *linksets(element)}:
            mentions[iri].append(urn)
    save(folder / "pages", _pages(elements))
    save(folder / "family", family)
    save(folder / "incoming", dict(incoming))
    save(folder / "mentions", dict(mentions))
    save(folder / "elements", Packed({urn: pickle.dumps(each) for urn, each in elements.items()}))


INDEX = Part("index", "the index of elements", _build, by_piece=True)


def linksets(element: Element) -> set[str]:
    kinds = {(mapping.relation, code_of(mapping.object)) for mapping in element.mappings}
    return {linkset_iri(element.format_code, *kind) for kind in kinds}


def _pages(elements: dict[str, Element]) -> dict[str, Pages]:
    """What is equal is one object, also when it is loaded: a field's parts cost next to nothing."""
    offers: dict[Offer, Offer] = {}
    shared: dict[Pages, Pages] = {}
    pages = {}
    for urn, element in elements.items():
        links = documented_by(element, elements)
        offer = tuple((link.language, link.view) for link in links)
        found = offers.setdefault(offer, offer), tuple(link.url for link in links)
        pages[urn] = shared.setdefault(found, found)
    return pages
