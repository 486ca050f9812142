"""Build the index: every element's record, pages and prepared answers."""

import pickle
import sqlite3
import zlib
from collections import Counter, defaultdict
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import Any

from urnmeta.core.model import Catalogue, Mapping
from urnmeta.core.resolver import Offer, documented_by
from urnmeta.core.urn import code_of
from urnmeta.registry.graph.describe import describe_element, describe_mappings
from urnmeta.registry.graph.jsonld import JsonLdWriter
from urnmeta.registry.graph.turtle import write_turtle_body
from urnmeta.registry.snapshot.inputs import Inputs

_TABLES = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE page (slot INTEGER PRIMARY KEY, urn TEXT, offer INT, urls TEXT);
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


def first_slot(urn: str) -> int:
    """Pages are filed by hash: with integer keys a look-up is one read at any size."""
    return zlib.crc32(urn.encode(errors="replace")) << 16


def write_index(inputs: Inputs, context: dict[str, Any], folder: Path) -> None:
    catalogue = inputs.load()
    try:
        with closing(sqlite3.connect(folder / "index.sqlite")) as database:
            database.executescript(_TABLES)
            offers = _write_names(database, catalogue)
            _write_elements(database, catalogue, JsonLdWriter(context))
            database.executescript(_INDEXES)
    except sqlite3.OperationalError as error:
        raise OSError(f"The snapshot could not be written: {error}") from error
    formats = dict(sorted(catalogue.formats.items(), key=lambda item: item[0].split(":")))
    counted = Counter(map(code_of, catalogue.elements))
    counts = {prefix: counted[prefix] for prefix in formats if ":" not in prefix}
    (folder / "head.pickle").write_bytes(pickle.dumps((formats, counts, offers)))


def _write_names(database: sqlite3.Connection, catalogue: Catalogue) -> list[Offer]:
    offers: dict[Offer, int] = {}
    pages: dict[int, tuple[int, str, int, str]] = {}
    names = []
    for urn in sorted(catalogue.elements):
        element, folded = catalogue.elements[urn], urn.lower()
        links = documented_by(element, catalogue.elements)
        offer = offers.setdefault(tuple((link.language, link.view) for link in links), len(offers))
        slot = next(slot for slot in count(first_slot(urn)) if slot not in pages)
        pages[slot] = (slot, urn, offer, " ".join(link.url for link in links))
        names.append((urn, element.format_code, element.parent, folded, folded.partition("-")[2]))
    database.executemany("INSERT INTO page VALUES (?, ?, ?, ?)", sorted(pages.values()))
    database.executemany("INSERT INTO name VALUES (?, ?, ?, ?, ?)", names)
    return list(offers)


def _write_elements(
    database: sqlite3.Connection,
    catalogue: Catalogue,
    jsonld: JsonLdWriter,
) -> None:
    incoming: dict[str, list[Mapping]] = defaultdict(list)
    for element in catalogue.elements.values():
        for mapping in element.mappings:
            if mapping.object != element.urn:
                incoming[mapping.object].append(mapping)
    for urn in sorted(catalogue.elements):
        element, into = catalogue.elements[urn], incoming.get(urn, [])
        description = describe_element(element) | describe_mappings(into)
        records = (urn, pickle.dumps(element), pickle.dumps(into))
        database.execute("INSERT INTO element VALUES (?, ?, ?)", records)
        turtle = write_turtle_body(description).encode()
        database.execute("INSERT INTO turtle VALUES (?, ?)", (urn, turtle))
        body = jsonld.write_body(description).encode()
        database.execute("INSERT INTO jsonld VALUES (?, ?)", (urn, body))
