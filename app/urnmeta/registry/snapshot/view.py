"""One unchanging state of the registry, read from its compiled index."""

import gc
import json
import os
import pickle
import sqlite3
import sys
import threading
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from urnmeta.core.media import JSON_LD, TURTLE, Media
from urnmeta.core.model import Element, Format, Kind, Link, Mapping
from urnmeta.core.resolver import Offer, Pages
from urnmeta.core.urn import SCHEME
from urnmeta.registry.graph.convert import convert
from urnmeta.registry.graph.jsonld import document_head
from urnmeta.registry.graph.turtle import HEADER
from urnmeta.registry.snapshot import cache
from urnmeta.registry.snapshot.compile import first_slot, write_index
from urnmeta.registry.snapshot.graphs import write_graphs
from urnmeta.registry.snapshot.inputs import Inputs
from urnmeta.registry.snapshot.parts import Part, code_digest

_TURTLE_HEAD = HEADER.encode()


class Snapshot:
    """Safe to share between threads and across a fork. URNs given to it are canonical.

    Its parts are built when first needed, and again if the cache is deleted under it.
    """

    def __init__(self, inputs: Inputs):
        self.inputs = inputs
        self.version = inputs.version
        self._folder = cache.cache_root() / "snapshots" / inputs.version
        self._lease = cache.Lease(self._folder)
        self._local = threading.local()
        # A server sets this, to have parts built by other processes and keep its own small.
        self.builder: Callable[[Snapshot, list[Part]], None] | None = None

    @classmethod
    def open(cls, data: str | os.PathLike[str] | None = None) -> Self:
        """The shipped registry, with the operator's folder `data` laid over it."""
        snapshot = cls(Inputs.read(Path(data) if data else None))
        snapshot.formats  # noqa: B018 - a folder that is not valid must fail here, not later
        return snapshot

    def part(self, part: Part, thorough: bool = False, quiet: bool = False) -> Path:
        """The folder of a part, built first if it is missing or damaged."""

        def build(folder: Path) -> None:
            if not quiet and sys.stderr and sys.stderr.isatty():
                print(f"Building {part.title}, once for this data…", file=sys.stderr)
            # Millions of small objects and no cycles: collecting would take a third of the time.
            collecting = gc.isenabled()
            gc.disable()
            try:
                part.build(self, folder)
            finally:
                if collecting:
                    gc.enable()
            self.inputs.check_unchanged()

        if self.builder and not self.has_part(part, thorough):
            self.builder(self, [part])
        return cache.ensure(self._part_folder(part), build, thorough)

    def has_part(self, part: Part, thorough: bool = False) -> bool:
        return cache.is_intact(self._part_folder(part), thorough)

    def database(self, part: Part) -> sqlite3.Connection:
        """This thread's read-only connection to the file `<name>.sqlite` of a part."""
        try:
            connection: sqlite3.Connection = self._local.__dict__[part.name]
        except KeyError:
            # An immutable database takes no locks, which also makes it harmless across a fork.
            address = (self.part(part) / f"{part.name}.sqlite").as_uri() + "?immutable=1"
            connection = self._local.__dict__[part.name] = sqlite3.connect(address, uri=True)
        return connection

    @cached_property
    def formats(self) -> dict[str, Format]:
        """Format codes and sub-namespaces by prefix, in order."""
        return self._head[0]

    @property
    def codes(self) -> list[str]:
        return list(self._head[1])

    def count(self, code: str) -> int:
        """How many elements a format has."""
        return self._head[1].get(code, 0)

    def element(self, urn: str) -> Element | None:
        row = self._row("SELECT record FROM element WHERE urn = ?", urn)
        element: Element | None = pickle.loads(row[0]) if row else None
        return element

    def elements(self, code: str | None = None) -> Iterator[Element]:
        """The elements of one format or of all, by URN."""
        for each in [code] if code else self.codes:
            query = "SELECT record FROM name JOIN element USING (urn) WHERE code = ? ORDER BY urn"
            for (record,) in self.database(INDEX).execute(query, (each,)):
                yield pickle.loads(record)

    def urns(self, code: str, top_level: bool = False) -> list[str]:
        """A format's URNs in order; with `top_level`, only of elements that have no parent."""
        condition = "AND +parent IS NULL" if top_level else ""
        return self._column(f"SELECT urn FROM name WHERE code = ? {condition} ORDER BY urn", code)

    def parts_of(self, urn: str) -> list[Element]:
        """An element's parts in a manual's order: indicators, then letters, then digits."""
        query = "SELECT record FROM name JOIN element USING (urn) WHERE parent = ?"
        parts: list[Element] = [pickle.loads(record) for record in self._column(query, urn)]

        def place(part: Element) -> tuple[bool, bool, str]:
            digit = part.kind == Kind.SUBFIELD and not part.urn[len(urn) + 1 :][:1].isalpha()
            return part.kind != Kind.INDICATOR, digit, part.urn

        return sorted(parts, key=place)

    def mappings_into(self, urn: str) -> list[Mapping]:
        row = self._row("SELECT incoming FROM element WHERE urn = ?", urn)
        return sorted(pickle.loads(row[0])) if row else []

    def pages(self, urn: str) -> Pages | None:
        query = "SELECT offer, urls FROM page WHERE slot BETWEEN ?1 AND ?1 + 65535 AND urn = ?2"
        row = self.database(INDEX).execute(query, (first_slot(urn), urn)).fetchone()
        return None if row is None else (self._head[2][row[0]], row[1].split())

    def links(self, urn: str) -> list[Link]:
        """The live pages that document an element, its field's included."""
        offer, urls = self.pages(urn) or ((), [])
        return [Link(url, *page) for url, page in zip(urls, offer, strict=True)]

    def rdf(self, urn: str, media: Media) -> bytes:
        """An element's description; empty if there is no such element."""
        if media is JSON_LD:
            row = self._row("SELECT body FROM jsonld WHERE urn = ?", urn)
            return self._json_ld_head + row[0] if row else b""
        row = self._row("SELECT body FROM turtle WHERE urn = ?", urn)
        turtle: bytes = _TURTLE_HEAD + row[0] if row else b""
        if media is TURTLE or not turtle:
            return turtle
        return convert(turtle, media, self.context)

    def graph_files(self) -> dict[str, Path]:
        """The Turtle of each format's named graph, by code."""
        return {path.stem: path for path in sorted(self.part(GRAPHS).glob("*.ttl"))}

    def spelled_like(self, urn: str) -> list[str]:
        return self._column("SELECT urn FROM name WHERE folded = ? ORDER BY urn", urn.lower())

    def near(self, urn: str) -> list[str]:
        """Up to five: other letter case, the same name elsewhere, then close spellings."""
        folded = urn.lower()[:200]
        prefix, _, local = folded.partition("-")
        code = prefix[len(SCHEME) :].partition(":")[0]
        elsewhere = "SELECT urn FROM name WHERE local = ? ORDER BY code != ?, urn LIMIT 5"
        namesakes = self._column(elsewhere, local, code)
        # Only neighbours in the alphabet are compared, so that a flood of mistakes stays cheap.
        neighbours = self._column(
            "SELECT * FROM (SELECT urn FROM name WHERE folded < ?1 ORDER BY folded DESC LIMIT 60)"
            " UNION "
            "SELECT * FROM (SELECT urn FROM name WHERE folded > ?1 ORDER BY folded LIMIT 60)",
            folded,
        )
        names = {n.lower()[len(prefix) :]: n for n in neighbours if n.startswith(f"{prefix}-")}
        close = [names[name] for name in get_close_matches(f"-{local}", names, 5, 0.7)]
        field = self.spelled_like(folded.rpartition("-")[0])
        own = [name for name in namesakes if name.startswith((f"{SCHEME}{code}:", prefix + "-"))]
        ranked = (*self.spelled_like(folded), *own, *field, *close, *namesakes)
        return list(dict.fromkeys(ranked))[:5]

    @cached_property
    def context(self) -> dict[str, Any]:
        """The JSON-LD context."""
        document = json.loads((self.inputs.root / "vocab" / "context.jsonld").read_bytes())
        return dict(document["@context"])

    @cached_property
    def _json_ld_head(self) -> bytes:
        return document_head(self.context).encode()

    @cached_property
    def _head(self) -> tuple[dict[str, Format], dict[str, int], list[Offer]]:
        formats, counts, offers = pickle.loads((self.part(INDEX) / "head.pickle").read_bytes())
        return formats, counts, offers

    def _part_folder(self, part: Part) -> Path:
        return self._folder / f"{part.name}-{code_digest(part.code):08x}"

    def _row(self, query: str, urn: str) -> Any:
        return self.database(INDEX).execute(query, (urn,)).fetchone()

    def _column(self, query: str, *parameters: str) -> list[Any]:
        return [row[0] for row in self.database(INDEX).execute(query, parameters)]


def _build_index(snapshot: Snapshot, folder: Path) -> None:
    write_index(snapshot.inputs, snapshot.context, folder)


def _build_graphs(snapshot: Snapshot, folder: Path) -> None:
    write_graphs(snapshot.inputs, folder)


INDEX = Part("index", "the index of elements", _build_index)
GRAPHS = Part("graphs", "each format's graph", _build_graphs)
