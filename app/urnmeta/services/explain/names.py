"""From the names that records use (XML names, IRIs) to URNs. A part of the snapshot."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

from urnmeta.core.model import Element, Kind
from urnmeta.core.urn import SCHEME, code_of, prefix_of
from urnmeta.registry.snapshot import Part, Piece, Snapshot, writing

_TABLE = """
CREATE TABLE name (
    scope TEXT, name TEXT, urn TEXT, withdrawn INT, PRIMARY KEY (scope, name, urn)
) WITHOUT ROWID;
"""
# A scope is an XML namespace, "urn:meta:" and a prefix, or one of these.
_IRI, _ROOT, _COLUMN = " iri", " root", " column"
_MARC_KINDS = {Kind.FIELD, Kind.LEADER, Kind.SUBFIELD, Kind.INDICATOR, Kind.POSITION}
_RDA_VARIANT = re.compile(r"^(rdaregistry\.info/Elements/\w+/)(?:object|datatype)/")


def _build(piece: Piece, folder: Path) -> None:
    elements = (element for element in piece.elements() if element.kind not in _MARC_KINDS)
    rows = ((*key, each.urn, each.deprecated) for each in elements for key in _keys(each))
    with writing(folder / "names.sqlite", _TABLE) as database:
        database.executemany("INSERT OR IGNORE INTO name VALUES (?, ?, ?, ?)", rows)


_CODE = ("services/explain/names.py",)
NAMES = Part("names", "the index of names in records", _build, _CODE, by_piece=True)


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
        # Each file of an archive asks the same again.
        self._find = lru_cache(maxsize=4096)(self._look_up)
        self.columns = cache(self._columns)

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

    def _columns(self) -> dict[str, str]:
        """The URNs of Darwin Core's own properties, by their names in lower case."""
        return self._named("scope = ?", _COLUMN)

    def _look_up(self, scope: str, name: str) -> str | None:
        return self._named("scope = ? AND name = ?", scope, name).get(name)

    def _named(self, condition: str, *values: str) -> dict[str, str]:
        """Of two elements with one name, the one that is not withdrawn has it."""
        query = f"SELECT urn, name, withdrawn FROM name WHERE {condition}"
        rows = self._snapshot.rows(NAMES, query, *values)
        rows.sort(key=lambda row: (row[2], code_of(row[0]), row[0]), reverse=True)
        return {name: urn for urn, name, _ in rows}
