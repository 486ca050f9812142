"""One unchanging state of the registry, read from its compiled pieces."""

import heapq
import json
import os
from collections.abc import Iterator
from functools import cached_property
from operator import attrgetter
from pathlib import Path
from typing import Any, Self

from urnmeta.core.media import JSON_LD, TURTLE, Media
from urnmeta.core.model import Element, Kind, Link, Mapping
from urnmeta.core.resolver import Pages
from urnmeta.core.urn import code_of
from urnmeta.registry.graph.jsonld import document_head
from urnmeta.registry.graph.turtle import HEADER
from urnmeta.registry.snapshot.descriptions import (
    Blocks,
    conversions,
    outdated,
    read_graph,
    write_descriptions,
    write_graph,
)
from urnmeta.registry.snapshot.inputs import CONTEXT, Inputs, digest_of
from urnmeta.registry.snapshot.parts import Part
from urnmeta.registry.snapshot.piece import INDEX, Piece
from urnmeta.registry.snapshot.pieces import Pieces
from urnmeta.registry.snapshot.spelling import Spellings, near
from urnmeta.registry.snapshot.storage import Packed, restore

_TURTLE_HEAD = HEADER.encode()


class Snapshot(Pieces):
    """Safe to share between threads and across a fork. URNs given to it are canonical.

    A format is compiled when it is first read, and again if the cache is deleted or damaged.
    """

    def __init__(self, inputs: Inputs):
        super().__init__(inputs)
        self._pages: dict[str, Pages] = {}
        self._answers: dict[str, tuple[Packed, Packed]] = {}
        self._urns: dict[str, list[str]] = {}
        self._spellings: dict[str, Spellings] = {}

    @classmethod
    def open(cls, data: str | os.PathLike[str] | None = None, labels: str | None = None) -> Self:
        """The shipped registry, with the operator's folder `data` laid over it."""
        snapshot = cls(Inputs.read(Path(data) if data else None, labels))
        snapshot.formats  # noqa: B018 - a folder that is not valid must fail here, not later
        return snapshot

    def warm(self) -> None:
        """Load all that redirects and descriptions read. It then outlives the cache."""
        for code in self.codes:
            self._load(code)
        for piece in self.pieces():
            piece.load(DESCRIPTIONS, "answers")

    def count(self, code: str) -> int:
        """How many elements a format has."""
        return len(self._load(code))

    def urns(self, code: str, top_level: bool = False) -> list[str]:
        """A format's URNs in order; with `top_level`, only of elements that have no parent."""
        if not top_level:
            return list(self._load(code))
        found = ((piece, urn) for piece in self.pieces(code) for urn in piece.family.top_level)
        return sorted(u for piece, u in found if code_of(u) == code and not self.hides(piece, u))

    def element(self, urn: str) -> Element | None:
        piece = self.piece_of(urn)
        return piece.element(urn) if piece else None

    def elements(self, code: str | None = None) -> Iterator[Element]:
        """The elements of one format or of all, by URN."""
        for each in [code] if code else self.codes:
            shown = [self._shown(piece, each) for piece in self.pieces(each)]
            yield from heapq.merge(*shown, key=attrgetter("urn"))

    def parts_of(self, urn: str) -> list[Element]:
        """An element's parts in a manual's order: indicators, then letters, then digits."""
        if (piece := self.piece_of(urn)) is None:
            return []
        parts = filter(None, map(piece.element, piece.family.parts.get(urn, ())))

        def place(part: Element) -> tuple[bool, bool, str]:
            digit = part.kind == Kind.SUBFIELD and not part.urn[len(urn) + 1 :][:1].isalpha()
            return part.kind != Kind.INDICATOR, digit, part.urn

        return sorted(parts, key=place)

    def mappings_into(self, urn: str) -> list[Mapping]:
        mappings = [
            mapping
            for piece in self.mappers(code_of(urn))
            for mapping in piece.mappings_into(urn)
            if not self.hides(piece, mapping.subject)
        ]
        return sorted(mappings, key=attrgetter("subject", "relation", "publisher"))

    def mappers(self, code: str) -> list[Piece]:
        """The pieces that may have mappings into a format."""
        shipped = self._shipped_pieces
        return [*map(shipped.__getitem__, self.survey.mappers.get(code, ())), *self._own_pieces]

    def pages(self, urn: str) -> Pages | None:
        if (pages := self._pages.get(urn)) is None:
            self._load(code_of(urn))
            return self._pages.get(urn)
        return pages

    def links(self, urn: str) -> list[Link]:
        """The live pages that document an element, its field's included."""
        offer, urls = self.pages(urn) or ((), ())
        return [Link(url, *page) for url, page in zip(urls, offer, strict=True)]

    def rdf(self, urn: str, media: Media) -> bytes:
        """An element's description; empty if there is no such element."""
        if (answers := self._answers.get(urn) or self._load_answers(urn)) is None:
            return b""
        turtle, json_ld = answers
        if media is JSON_LD:
            return self._json_ld_head + json_ld.body(urn)
        if media is TURTLE:
            return _TURTLE_HEAD + turtle.body(urn)
        from urnmeta.registry.graph.convert import convert  # Oxigraph would slow every command.

        return convert(self.rdf(urn, TURTLE), media, self.context)

    def graph_file(self, code: str) -> Path:
        """The Turtle of a format's named graph."""
        if code in self.changed_codes:
            return self.part(GRAPHS) / f"{code}.ttl"
        return self.pieces(code)[0].part(DESCRIPTIONS) / f"{code}.ttl"

    def graph_files(self) -> dict[str, Path]:
        return {code: self.graph_file(code) for code in self.codes}

    def graph_change(self, code: str) -> tuple[Blocks, Blocks, Blocks]:
        """Of one of `changed_codes`: the shipped graph, what goes from it, and what comes."""
        *shipped, own = self.pieces(code)
        new: Blocks = own.read(DESCRIPTIONS, "graphs", restore)[code]
        if not shipped:
            return {}, {}, new
        graph = shipped[0].read(DESCRIPTIONS, f"{code}.ttl", read_graph)
        old = outdated(graph, shipped[0].read(DESCRIPTIONS, "users", restore), self.changed)
        return graph, old | {node: graph[node] for node in new if node in graph}, new

    def spelled_like(self, urn: str) -> list[str]:
        return self._spelled(code_of(urn.lower())).like(urn)

    def near(self, urn: str) -> list[str]:
        """Up to five that may have been meant. A server does not wait for other formats for it."""
        codes = [
            code
            for code in self.codes
            if code in self._urns
            or not self.builder
            or all(piece.has_part(INDEX) for piece in self.pieces(code))
        ]
        return near(urn, self._spelled(code_of(urn.lower())), map(self._spelled, codes))

    @cached_property
    def context(self) -> dict[str, Any]:
        """The JSON-LD context."""
        return dict(json.loads(self.inputs.content(CONTEXT))["@context"])

    @cached_property
    def targets(self) -> dict[str, set[str]]:
        """What each element converts to. It is read from the crosswalks' files, for compiling."""
        return conversions(self.inputs.crosswalks())

    @cached_property
    def _json_ld_head(self) -> bytes:
        return document_head(self.context).encode()

    def _load(self, code: str) -> list[str]:
        """Add a format's pages to the one table of them, and give its URNs."""
        if code not in self._urns and code in self.formats:
            pages: dict[str, Pages] = {}
            for piece in self.pieces(code):
                own = piece.pages
                pages |= own if piece.code else {u: own[u] for u in own if code_of(u) == code}
            self._pages.update(pages)
            self._urns[code] = sorted(pages)
        return self._urns.get(code, [])

    def _load_answers(self, urn: str) -> tuple[Packed, Packed] | None:
        """Note where the descriptions of an element are, and of the others in its piece."""
        if (piece := self.piece_of(urn)) is None or urn not in piece.pages:
            return None
        answers = piece.load(DESCRIPTIONS, "answers")
        self._answers |= {each: answers for each in piece.pages if not self.hides(piece, each)}
        return self._answers[urn]

    def _spelled(self, code: str) -> Spellings:
        if code not in self.formats:
            return Spellings([])
        if code not in self._spellings:
            self._spellings[code] = Spellings(self._load(code))
        return self._spellings[code]

    def _shown(self, piece: Piece, code: str) -> Iterator[Element]:
        if piece.code:
            return (element for element in piece.elements() if element.urn not in self.changed)
        return filter(None, (piece.element(urn) for urn in piece.pages if code_of(urn) == code))


def _build_descriptions(piece: Piece, folder: Path) -> None:
    snapshot: Snapshot = piece.owner
    write_descriptions(piece, folder, snapshot.context, snapshot.mappings_into, snapshot.targets)


def _described_from(piece: Piece) -> str:
    snapshot: Snapshot = piece.owner
    mappers = (other.key for other in snapshot.mappers(piece.code))
    return digest_of(
        piece.key, snapshot.inputs.digests[CONTEXT], snapshot.inputs.crosswalks_version, *mappers
    )


def _build_graphs(snapshot: Snapshot, folder: Path) -> None:
    for code in snapshot.changed_codes:
        graph, old, new = snapshot.graph_change(code)
        write_graph(folder / f"{code}.ttl", {n: graph[n] for n in graph if n not in old} | new)


DESCRIPTIONS = Part(
    "descriptions",
    "the descriptions",
    _build_descriptions,
    by_piece=True,
    made_from=_described_from,
)
GRAPHS = Part("graphs", "the graphs that the data folder changes", _build_graphs)
