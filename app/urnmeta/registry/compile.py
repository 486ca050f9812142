"""Build the index: every element's record, pages and prepared answers, and each format's graph."""

import gc
import json
import pickle
import sqlite3
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from urnmeta.core.model import Catalogue, Mapping
from urnmeta.core.resolver import Offer, documented_by
from urnmeta.graph.describe import describe_element, describe_format, describe_mappings
from urnmeta.graph.jsonld import JsonLdWriter
from urnmeta.graph.terms import Description
from urnmeta.graph.turtle import HEADER, write_blocks
from urnmeta.registry.snapshot import Snapshot

_TABLES = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE page (urn TEXT PRIMARY KEY, offer INT, urls TEXT) WITHOUT ROWID;
CREATE TABLE name (urn TEXT PRIMARY KEY, code TEXT, parent TEXT, folded TEXT, local TEXT)
    WITHOUT ROWID;
CREATE TABLE element (urn TEXT PRIMARY KEY, record BLOB, incoming BLOB);
CREATE TABLE turtle (urn TEXT PRIMARY KEY, body BLOB);
CREATE TABLE jsonld (urn TEXT PRIMARY KEY, body BLOB);
"""
_INDEXES = """
CREATE INDEX name_code ON name (code);
CREATE INDEX name_parent ON name (parent);
CREATE INDEX name_folded ON name (folded);
CREATE INDEX name_local ON name (local);
"""


@dataclass
class _Graph:
    """A format's named graph, put together from the text of its descriptions."""

    blocks: dict[str, str] = field(default_factory=dict)
    triples: int = 0
    elements: int = 0

    def add(self, description: Description) -> str:
        blocks = write_blocks(description)
        for subject in blocks:
            if subject not in self.blocks:
                self.triples += sum(map(len, description[subject].values()))
        self.blocks |= blocks
        return "".join(blocks.values())


def build(snapshot: Snapshot, folder: Path) -> None:
    # Millions of small objects and no cycles: collecting would take a third of the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        _compile(snapshot.inputs.load(), JsonLdWriter(snapshot.context), folder)
    except sqlite3.OperationalError as error:
        raise OSError(f"The snapshot could not be written: {error}") from error
    finally:
        if collecting:
            gc.enable()


def _compile(catalogue: Catalogue, jsonld: JsonLdWriter, folder: Path) -> None:
    formats = dict(sorted(catalogue.formats.items(), key=lambda item: item[0].split(":")))
    graphs: dict[str, _Graph] = defaultdict(_Graph)
    for prefix, format in formats.items():
        graphs[prefix.partition(":")[0]].add(describe_format(format))
    with closing(sqlite3.connect(folder / "index.sqlite")) as database:
        database.executescript(_TABLES)
        offers = _write_names(database, catalogue)
        _write_elements(database, catalogue, jsonld, graphs)
        database.executescript(_INDEXES)
    for code, graph in graphs.items():
        (folder / f"{code}.ttl").write_text(HEADER + "".join(graph.blocks.values()), "utf-8")
    counts = {code: graph.elements for code, graph in graphs.items()}
    triples = {code: graph.triples for code, graph in graphs.items()}
    (folder / "head.pickle").write_bytes(pickle.dumps((formats, counts, offers)))
    (folder / "triples.json").write_text(json.dumps(triples))


def _write_names(database: sqlite3.Connection, catalogue: Catalogue) -> list[Offer]:
    """First and apart, so that what redirects read lies close together."""
    offers: dict[Offer, int] = {}
    pages, names = [], []
    for urn in sorted(catalogue.elements):
        element, folded = catalogue.elements[urn], urn.lower()
        links = documented_by(element, catalogue.elements)
        offer = offers.setdefault(tuple((link.language, link.view) for link in links), len(offers))
        pages.append((urn, offer, " ".join(link.url for link in links)))
        names.append((urn, element.format_code, element.parent, folded, folded.partition("-")[2]))
    database.executemany("INSERT INTO page VALUES (?, ?, ?)", pages)
    database.executemany("INSERT INTO name VALUES (?, ?, ?, ?, ?)", names)
    return list(offers)


def _write_elements(
    database: sqlite3.Connection,
    catalogue: Catalogue,
    jsonld: JsonLdWriter,
    graphs: dict[str, _Graph],
) -> None:
    incoming: dict[str, list[Mapping]] = defaultdict(list)
    for element in catalogue.elements.values():
        for mapping in element.mappings:
            if mapping.object != element.urn:
                incoming[mapping.object].append(mapping)
    for urn in sorted(catalogue.elements):
        element, into = catalogue.elements[urn], incoming.get(urn, [])
        own, others = describe_element(element), describe_mappings(into)
        others = {subject: others[subject] for subject in others if subject not in own}
        graph = graphs[element.format_code]
        graph.elements += 1
        turtle = graph.add(own) + "".join(write_blocks(others).values())
        records = (urn, pickle.dumps(element), pickle.dumps(into))
        database.execute("INSERT INTO element VALUES (?, ?, ?)", records)
        database.execute("INSERT INTO turtle VALUES (?, ?)", (urn, turtle.encode()))
        body = jsonld.write_body(own | others).encode()
        database.execute("INSERT INTO jsonld VALUES (?, ?)", (urn, body))
