"""Records in RDF. The elements are the properties and classes that the triples use."""

import re
from collections import Counter
from functools import cache
from typing import Any

import pyoxigraph as ox

from urnmeta.parsing.rdf import RELATIVE_BASE, read_quads
from urnmeta.registry.graph.terms import PREFIXES
from urnmeta.services.explain.explanation import Node, Status
from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.tally import MAX_SHOWN_DEPTH, Tally

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_TYPE = _RDF + "type"
# How RDF itself says that something has a name, a value or members.
_STRUCTURE = {f"{_RDF}{name}" for name in ("value", "first", "rest", "Seq", "Bag", "Alt", "List")}
_STRUCTURE.add("http://www.w3.org/2000/01/rdf-schema#label")
# The file is decoded before it is parsed, so what it says of its encoding is no longer true.
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")

# Each subject's properties and their values, in the order of the file.
_Subjects = dict[Any, dict[tuple[str, Any], None]]


def read_rdf(text: str, syntax: str, tally: Tally, max_depth: int) -> None:
    """A record is a group of subjects that are linked to one another."""
    subjects: _Subjects = {}
    content = _DECLARATION.sub("", text).encode(errors="replace")
    for quad in read_quads(content, syntax=syntax, max_depth=max_depth):
        subjects.setdefault(quad.subject, {})[quad.predicate.value, quad.object] = None
    reader = _Reader(subjects, tally)
    used = Counter(_term(*pair) for pairs in subjects.values() for pair in pairs)
    tally.count({reader.entry(iri): count for iri, count in used.items()})
    for record in _records(subjects):
        if tally.showing:
            reader.show(record)
        tally.end_record()


def _term(property: str, value: Any) -> str:
    term: str = value.value if property == _TYPE and isinstance(value, ox.NamedNode) else property
    return term


def _records(subjects: _Subjects) -> list[list[Any]]:
    leaders = {subject: subject for subject in subjects}

    def leader(subject: Any) -> Any:
        while leaders[subject] != subject:
            leaders[subject] = leaders[leaders[subject]]
            subject = leaders[subject]
        return subject

    for subject, pairs in subjects.items():
        for _, value in pairs:
            if value in subjects:
                leaders[leader(value)] = leader(subject)
    records: dict[Any, list[Any]] = {}
    for subject in subjects:
        records.setdefault(leader(subject), []).append(subject)
    return list(records.values())


class _Reader:
    def __init__(self, subjects: _Subjects, tally: Tally):
        self.entry = cache(self._entry)
        self._subjects = subjects
        self._tally = tally
        self._shown: set[Any] = set()

    def show(self, record: list[Any]) -> None:
        """A blank node is shown where it is first used."""
        values = {value for subject in record for _, value in self._subjects[subject]}
        inner = {value for value in values if isinstance(value, ox.BlankNode)}
        for subject in sorted(record, key=inner.__contains__):
            if subject not in self._shown and self._tally.showing:
                name = _spelled(subject) or "[]"
                node = self._tally.show(self._tally.tree, Entry(name, None, Status.WRAPPER), name)
                self._describe(node, subject, 1)

    def _describe(self, node: Node, subject: Any, depth: int) -> None:
        self._shown.add(subject)
        for property, value in self._subjects[subject]:
            entry = self.entry(_term(property, value))
            if _term(property, value) != property:
                self._tally.show(node.children, entry, f"a {entry.name}")
                continue
            child = self._tally.show(node.children, entry, entry.name, _spelled(value))
            if isinstance(value, ox.Literal) and value.language:
                child.attributes = {"xml:lang": value.language}
            inner = isinstance(value, ox.BlankNode) and value in self._subjects
            if inner and value not in self._shown and depth < MAX_SHOWN_DEPTH:
                self._describe(child, value, depth + 1)

    def _entry(self, iri: str) -> Entry:
        structure = iri in _STRUCTURE or iri.startswith(f"{_RDF}_")
        status = Status.WRAPPER if structure else Status.UNKNOWN
        return Entry(_short(iri), self._tally.glossary.names.by_iri(iri), status)


def _spelled(term: Any) -> str | None:
    if isinstance(term, ox.NamedNode):
        return f"<{term.value.removeprefix(RELATIVE_BASE)}>"
    return None if isinstance(term, ox.BlankNode) else getattr(term, "value", str(term))


def _short(iri: str) -> str:
    """Only RDF's own terms are abbreviated: a file's prefixes are gone once it is parsed."""
    for prefix in ("rdf", "rdfs"):
        if iri.startswith(PREFIXES[prefix]):
            return f"{prefix}:{iri.removeprefix(PREFIXES[prefix])}"
    return iri.removeprefix(RELATIVE_BASE)
