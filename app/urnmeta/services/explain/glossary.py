"""The registry's elements in one reader's language."""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

from urnmeta.core.language import choose_text, parse_accept_language
from urnmeta.core.model import CodedValue, Element
from urnmeta.core.resolver import documentation_url
from urnmeta.core.urn import code_of
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.explain.dublin_core import DublinCore
from urnmeta.services.explain.explanation import Node, Status, Term
from urnmeta.services.explain.names import Names


class Entry(NamedTuple):
    """A name as it is counted. `status` applies only where there is no URN."""

    name: str
    urn: str | None = None
    status: Status = Status.UNKNOWN


class Glossary:
    """Lives for one file, and remembers what it has looked up."""

    def __init__(self, snapshot: Snapshot, language: str | None, base_url: str):
        self.snapshot = snapshot
        self.names = Names(snapshot)
        self.element = lru_cache(maxsize=4096)(snapshot.element)
        self._preference = parse_accept_language(language)
        self._base_url = base_url.rstrip("/") + "/"
        self._terms: dict[str, Term] = {}

    @cached_property
    def dublin_core(self) -> DublinCore:
        return DublinCore(self.snapshot)

    def term(self, urn: str) -> Term:
        if urn not in self._terms:
            element = self.element(urn)
            label, language = self._choose(element.labels if element else {}, urn)
            page = documentation_url(self.snapshot, urn, self._preference, "full", self._base_url)
            source = element.label_sources.get(language or "") if element else None
            self._terms[urn] = Term(urn, label, language, page, source)
        return self._terms[urn]

    def successors(self, element: Element) -> tuple[Term, ...]:
        return tuple(self.term(urn) for urn in element.replaced_by if self.element(urn))

    def node(self, entry: Entry, name: str, value: str | None = None) -> Node:
        element = self.element(entry.urn) if entry.urn else None
        if element is None:
            return Node(name, value, entry.status)
        term = self.term(element.urn)
        status = Status.WITHDRAWN if element.deprecated else Status.KNOWN
        about = (term.urn, term.label, term.language, term.documentation)
        node = Node(name, value, status, *about, self.successors(element))
        node.local, node.owner = element.local, element.owner
        node.label_source = term.label_source
        return node

    def meaning(self, urn: str | None, code: str) -> str | None:
        """The label of a coded value. Some positions hold several codes of one character."""
        element = self.element(urn) if urn else None
        if element is None:
            return None
        values = [_coded(element, code)]
        if not values[0]:
            values = [_coded(element, each) for each in dict.fromkeys(code.strip("#") or "#")]
        labels = [self._choose(value.labels, element.urn)[0] if value else None for value in values]
        return "; ".join(dict.fromkeys(filter(None, labels))) if all(labels) else None

    def format_name(self, code: str) -> str:
        return self.snapshot.formats[code].name

    def _choose(self, labels: Mapping[str, str], urn: str) -> tuple[str | None, str | None]:
        return choose_text(labels, self._preference, self.snapshot.formats[code_of(urn)].language)


def _coded(element: Element, code: str) -> CodedValue | None:
    """A code that was withdrawn and given out again has its present meaning."""
    for value in sorted(element.values, key=lambda value: (value.deprecated, value.code != code)):
        low, _, high = value.code.partition("-")
        in_range = code.isdigit() and low.isdigit() and len(low) == len(high) == len(code)
        if value.code == code or (in_range and low <= code <= high):
            return value
    return None
