"""From the names that records use (XML names, IRIs) to URNs. A part of the snapshot."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from urnmeta.core.model import Element, Kind
from urnmeta.core.urn import SCHEME, prefix_of
from urnmeta.registry.snapshot import Part, Snapshot

_TABLE = """
PRAGMA journal_mode = OFF;
CREATE TABLE name (scope TEXT, name TEXT, urn TEXT, PRIMARY KEY (scope, name)) WITHOUT ROWID;
"""
# A scope is an XML namespace, "urn:meta:" and a prefix, or one of these.
_IRI, _ROOT, _COLUMN = " iri", " root", " column"
_MARC_KINDS = {Kind.FIELD, Kind.LEADER, Kind.SUBFIELD, Kind.INDICATOR, Kind.POSITION}
_RDA_VARIANT = re.compile(r"^(rdaregistry\.info/Elements/\w+/)(?:object|datatype)/")


def build(snapshot: Snapshot, folder: Path) -> None:
    # Of two elements with one name, the one that is not withdrawn comes first and stays.
    elements = [element for element in snapshot.elements() if element.kind not in _MARC_KINDS]
    elements.sort(key=lambda element: element.deprecated)
    rows = ((*key, element.urn) for element in elements for key in _keys(element))
    with closing(sqlite3.connect(folder / "names.sqlite")) as database:
        database.executescript(_TABLE)
        database.executemany("INSERT OR IGNORE INTO name VALUES (?, ?, ?)", rows)
        database.commit()


NAMES = Part("names", "the index of names in records", build, ("services/explain/names.py",))


def _keys(element: Element) -> Iterator[tuple[str, str]]:
    prefix, name = prefix_of(element.urn), element.urn.partition("-")[2]
    for iri in element.same_as:
        yield _IRI, _without_scheme(iri)
    if prefix == "dw" and name[0].islower():
        yield _COLUMN, name.lower()
    namespaces = [plain_namespace(namespace) for namespace in element.xml_namespaces if namespace]
    scopes = [SCHEME + prefix, *namespaces]
    if element.kind == Kind.XML_ELEMENT and not namespaces and not element.possible_parents:
        scopes.append(_ROOT)
    for scope in scopes:
        for notation in (name, *element.notations):
            yield scope, notation


def plain_namespace(namespace: str) -> str:
    """A namespace without the differences that are only slips: https, and a final slash."""
    return _without_scheme(namespace.strip()).rstrip("/")


def _without_scheme(iri: str) -> str:
    return iri.removeprefix("http://").removeprefix("https://")


class Names:
    """Look-ups that give a canonical URN, or None."""

    def __init__(self, snapshot: Snapshot):
        self._snapshot = snapshot

    def by_iri(self, iri: str) -> str | None:
        """Through `owl:sameAs`. A record may also use the URN itself."""
        if iri.startswith(SCHEME):
            return iri if self._snapshot.pages(iri) else None
        return self._find(_IRI, _RDA_VARIANT.sub(r"\1", _without_scheme(iri)))

    def in_namespace(self, namespace: str, name: str) -> str | None:
        return self._find(plain_namespace(namespace), name) or self.by_iri(namespace + name)

    def under_prefix(self, prefix: str, name: str) -> str | None:
        return self._find(SCHEME + prefix, name)

    def root(self, name: str) -> str | None:
        """The root element of an XML format that has no namespace."""
        return self._find(_ROOT, name)

    def columns(self) -> dict[str, str]:
        """The URNs of Darwin Core's own properties, by their names in lower case."""
        query = "SELECT name, urn FROM name WHERE scope = ?"
        return dict(self._snapshot.database(NAMES).execute(query, (_COLUMN,)))

    def _find(self, scope: str, name: str) -> str | None:
        query = "SELECT urn FROM name WHERE scope = ? AND name = ?"
        row = self._snapshot.database(NAMES).execute(query, (scope, name)).fetchone()
        return row[0] if row else None
