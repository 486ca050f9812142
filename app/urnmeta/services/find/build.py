"""The part of a snapshot that search and lookup read."""

import sqlite3
from array import array
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from weakref import WeakKeyDictionary

from urnmeta.core.model import PART_KINDS, Element, Kind
from urnmeta.registry.snapshot import Part, Snapshot
from urnmeta.services.find import names, shelves
from urnmeta.services.find.match import full_notation, lineage_of, standing
from urnmeta.services.find.shelves import INITIALS, NOTATIONS, Hit, Shelf
from urnmeta.services.find.words import fold, initials, spellings

_TABLES = f"""
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE element (place INTEGER PRIMARY KEY, urn TEXT);
CREATE INDEX element_urn ON element (urn COLLATE NOCASE);
{names.TABLE};
{shelves.TABLE};
"""


def build(snapshot: Snapshot, folder: Path) -> None:
    elements = sorted(snapshot.elements(), key=lambda e: (standing(e.urn), e.deprecated, e.urn))
    try:
        with closing(sqlite3.connect(folder / "search.sqlite")) as database, database:
            database.executescript(_TABLES)
            urns = enumerate(element.urn for element in elements)
            database.executemany("INSERT INTO element VALUES (?, ?)", urns)
            database.executemany("INSERT INTO name VALUES (?, ?, ?, ?, ?, ?)", _names(elements))
            rows = (shelf.row() for shelf in _shelves(elements))
            database.executemany("INSERT INTO shelf VALUES (?, ?, ?, ?, ?, ?)", rows)
    except sqlite3.OperationalError as error:
        raise OSError(f"The search index could not be written: {error}") from error


SEARCH = Part("search", "the search index", build, ("services/find/*.py",))


def named(snapshot: Snapshot, sort: names.Sort, text: str) -> list[tuple[str, bool]]:
    """(URN, whether the letter case agrees too) of the elements with a name, best first."""
    query = "SELECT urn, name FROM name WHERE sort = ? AND folded = ? ORDER BY loose, place"
    rows = snapshot.database(SEARCH).execute(query, (sort, text.lower()))
    return [(urn, name == text) for urn, name in rows]


_loaded: WeakKeyDictionary[Snapshot, list[Shelf]] = WeakKeyDictionary()


def shelves_of(snapshot: Snapshot) -> list[Shelf]:
    """Read once, and kept for as long as the snapshot is."""
    if (shelves := _loaded.get(snapshot)) is None:
        rows = snapshot.database(SEARCH).execute("SELECT * FROM shelf")
        shelves = _loaded[snapshot] = [
            Shelf(code, language, text, *(array("I", each) for each in numbers))
            for code, language, text, *numbers in rows
        ]
    return shelves


def _names(elements: list[Element]) -> Iterator[tuple[int, str, bool, int, str, str]]:
    by_urn = {element.urn: element for element in elements}
    for place, element in enumerate(elements):
        notation = full_notation(lineage_of(element.urn, by_urn.get))
        for sort, text, loose in set(names.names_of(element, notation)):
            yield int(sort), text.lower(), loose, place, text, element.urn


def _shelves(elements: list[Element]) -> Iterator[Shelf]:
    lines: dict[tuple[str, str], list[tuple[Hit, str]]] = defaultdict(list)
    for place, element in enumerate(elements):
        is_part = element.kind in PART_KINDS
        texts = [(language, fold(label)) for language, label in element.labels.items()]
        # A part's own notation, such as "a", says nothing without its field's. Lookup reads both.
        for notation in () if is_part else element.notations or [element.notation]:
            texts += [(NOTATIONS, text) for text in spellings(notation)]
        if element.kind == Kind.FIELD and (short := initials(element.labels.get("en", ""))):
            texts.append((INITIALS, short))
        code, handicap = element.format_code, _handicap(element)
        for language, text in texts:
            hit = Hit(element.deprecated, is_part, len(text) + handicap, place)
            lines[code, language].append((hit, text))
    return (Shelf.of(code, language, each) for (code, language), each in lines.items())


def _handicap(element: Element) -> int:
    """Short labels rank first, being the closest. This many characters are added to each."""
    group, _, record_type = standing(element.urn)
    return (20 if group > 1 else 0) + (10 if record_type else 0)
