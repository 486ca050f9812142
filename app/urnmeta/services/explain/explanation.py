"""What explaining a file gives. Names and values come from the file: escape them for display."""

from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from urnmeta.services.crosswalk.report import Migration


class Status(StrEnum):
    """What the registry says of a name in a file."""

    KNOWN = "known"
    WITHDRAWN = "withdrawn"
    LOCAL = "local"
    UNKNOWN = "unknown"
    # Packaging and not metadata: METS, OAI-PMH, an RDF subject, a row of a table.
    WRAPPER = "wrapper"


@dataclass(frozen=True, slots=True)
class Term:
    """A registered element as this reader sees it. `language` is the label's.

    `label_source` names the source of a community's label, here and in `Node` and `UsedElement`.
    """

    urn: str
    label: str | None
    language: str | None
    documentation: str
    label_source: str | None = None


@dataclass(slots=True)
class Node:
    """One element of the record shown. `name` is the file's own spelling, such as "$a".

    `meaning` is the label of a coded value. Only known and withdrawn elements have a `urn`.
    A `local` one is not the agency's but a library's, which `owner` names if it is known.
    """

    name: str
    value: str | None = None
    status: Status = Status.WRAPPER
    urn: str | None = None
    label: str | None = None
    language: str | None = None
    documentation: str | None = None
    successors: tuple[Term, ...] = ()
    meaning: str | None = None
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)
    label_source: str | None = None
    local: bool = False
    owner: str = ""


@dataclass(frozen=True, slots=True)
class UsedElement:
    """A registered element and how often the file uses it. `name` is such as "245 $a"."""

    urn: str
    label: str | None
    language: str | None
    documentation: str
    count: int
    name: str
    withdrawn: bool = False
    successors: tuple[Term, ...] = ()
    label_source: str | None = None
    local: bool = False
    owner: str = ""


class Use(NamedTuple):
    """How often an element occurs in one context. What does not apply to it is empty.

    `indicators` (a blank is "#") and the sorted subfield `codes` are those of its MARC field, and
    `leader` is the record's leader/06-07. `path` leads to an XML element, as in
    `("mods", 'titleInfo type="uniform"', "title")`.
    """

    urn: str
    indicators: str = ""
    leader: str = ""
    count: int = 0  # type: ignore[assignment]
    codes: str = ""
    path: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class UnlistedName:
    """A name that has no URN, and how often the file uses it."""

    name: str
    count: int
    status: Status = Status.UNKNOWN


@dataclass(frozen=True, slots=True)
class Section:
    """Sections of a wrapper that are alike: their METS attributes, and the formats inside."""

    mdtype: str | None
    language: str | None
    pid: str | None
    formats: tuple[str, ...]
    count: int


@dataclass(frozen=True, slots=True)
class BrokenRecord:
    """A record that could not be read. The first in the file has the number 1."""

    number: int
    reason: str


@dataclass(frozen=True, slots=True)
class Explanation:
    """A file's first record in full, and counts over all its records.

    `format` describes the file in words; `formats` are the codes of the elements found, the most
    used first. `records` counts those explained and `broken_count` the others, of which `broken`
    lists the first thousand. `notes` say what was assumed, `warnings` what looks wrong.
    `uses` divide the counts of `elements` by context, where that was asked for.
    """

    format: str
    formats: tuple[str, ...]
    records: int
    first_record: tuple[Node, ...]
    elements: tuple[UsedElement, ...]
    unknown: tuple[UnlistedName, ...]
    wrappers: tuple[UnlistedName, ...] = ()
    sections: tuple[Section, ...] = ()
    broken: tuple[BrokenRecord, ...] = ()
    broken_count: int = 0
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    uses: tuple[Use, ...] = ()
    migration: Migration | None = None

    @property
    def recognised(self) -> float:
        """The share of all uses of elements, from 0 to 1, that have a URN. Wrappers are apart."""
        known = sum(element.count for element in self.elements)
        if uses := known + sum(name.count for name in self.unknown):
            return known / uses
        # A table with no rows has only its headings.
        return len(self.elements) / (len(self.elements) + len(self.unknown) or 1)

    def as_json(self) -> dict[str, Any]:
        """The answer of `POST /api/explain`, ready for `json.dumps`."""
        return {
            "format": self.format,
            "formats": list(self.formats),
            "records": self.records,
            "recognised": round(self.recognised, 4),
            "notes": list(self.notes),
            "warnings": list(self.warnings),
            "elements": [_plain(element) for element in self.elements],
            "unknown": [_plain(name) for name in self.unknown],
            "wrappers": [_plain(name) for name in self.wrappers],
            "sections": [_plain(section) for section in self.sections],
            "broken": [_plain(record) for record in self.broken],
            "broken_count": self.broken_count,
            "first_record": [_node(node) for node in self.first_record],
            **(self.migration.as_json() if self.migration else {}),
        }


def _plain(item: UsedElement | UnlistedName | Section | BrokenRecord) -> dict[str, Any]:
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in asdict(item).items()
    }


def _node(node: Node) -> dict[str, Any]:
    """Members that would be null or empty are left out."""
    members = {name: getattr(node, name) for name in Node.__slots__}
    members["successors"] = [asdict(term) for term in node.successors]
    members["children"] = [_node(child) for child in node.children]
    return {name: value for name, value in members.items() if value}
