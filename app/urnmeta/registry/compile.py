"""Build the index: every element's record, pages and prepared answers, and each format's graph."""

import gc
import json
import pickle
import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path

from urnmeta.core.model import Catalogue, Element, Mapping
from urnmeta.core.resolver import Offer, documented_by
from urnmeta.graph.describe import describe_all, describe_element
from urnmeta.graph.jsonld import JsonLdWriter
from urnmeta.graph.turtle import write_turtle, write_turtle_body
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


def build(snapshot: Snapshot, folder: Path) -> None:
    # Millions of small objects and no cycles: collecting would take a third of the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        catalogue = snapshot.inputs.load()
        by_code: dict[str, list[Element]] = {
            prefix: [] for prefix in sorted(catalogue.formats) if ":" not in prefix
        }
        for urn in sorted(catalogue.elements):
            element = catalogue.elements[urn]
            by_code[element.format_code].append(element)
        offers = _write_index(folder / "index.sqlite", catalogue, JsonLdWriter(snapshot.context))
        triples = _write_graphs(folder, catalogue, by_code)
    except sqlite3.OperationalError as error:
        raise OSError(f"The snapshot could not be written: {error}") from error
    finally:
        if collecting:
            gc.enable()
    counts = {code: len(elements) for code, elements in by_code.items()}
    formats = dict(sorted(catalogue.formats.items()))
    (folder / "head.pickle").write_bytes(pickle.dumps((formats, counts, offers)))
    (folder / "triples.json").write_text(json.dumps(triples))


def _write_index(path: Path, catalogue: Catalogue, jsonld: JsonLdWriter) -> list[Offer]:
    incoming: dict[str, list[Mapping]] = defaultdict(list)
    for element in catalogue.elements.values():
        for mapping in element.mappings:
            incoming[mapping.object].append(mapping)
    offers: dict[Offer, int] = {}
    with closing(sqlite3.connect(path)) as database:
        database.executescript(_TABLES)
        for urn in sorted(catalogue.elements):
            element, into = catalogue.elements[urn], incoming.get(urn, [])
            links = documented_by(element, catalogue.elements)
            offer = tuple((link.language, link.view) for link in links)
            description = describe_element(element, into)
            folded = urn.lower()
            rows = {
                "page": (offers.setdefault(offer, len(offers)), " ".join(x.url for x in links)),
                "name": (element.format_code, element.parent, folded, folded.partition("-")[2]),
                "element": (pickle.dumps(element), pickle.dumps(into)),
                "turtle": (write_turtle_body(description).encode(),),
                "jsonld": (jsonld.write_body(description).encode(),),
            }
            for table, row in rows.items():
                database.execute(f"INSERT INTO {table} VALUES (?{', ?' * len(row)})", (urn, *row))
        database.executescript(_INDEXES)
    return list(offers)


def _write_graphs(
    folder: Path, catalogue: Catalogue, by_code: dict[str, list[Element]]
) -> dict[str, int]:
    triples = {}
    for code, elements in by_code.items():
        formats = [f for f in catalogue.formats.values() if f.prefix.partition(":")[0] == code]
        description = describe_all(formats, elements)
        (folder / f"{code}.ttl").write_text(write_turtle(description), "utf-8")
        triples[code] = sum(len(o) for node in description.values() for o in node.values())
    return triples
