"""What the registry holds: formats, their elements, and what is known about each."""

from dataclasses import dataclass, field
from enum import StrEnum

from urnmeta.core.urn import code_of

VIEWS = ("full", "concise")


class Kind(StrEnum):
    """An element's narrower class; the value is the class's name in the ontology."""

    FIELD = "Field"
    LEADER = "Leader"
    SUBFIELD = "Subfield"
    INDICATOR = "Indicator"
    POSITION = "Position"
    PROPERTY = "Property"
    CLASS = "Class"
    DATATYPE = "Datatype"
    ENCODING_SCHEME = "EncodingScheme"
    XML_ELEMENT = "XmlElement"
    TERM = "Term"


# These are documented on the page of the field that they belong to.
PART_KINDS = frozenset({Kind.SUBFIELD, Kind.INDICATOR, Kind.POSITION})


class Relation(StrEnum):
    """The strength of a mapping; the value is its RDF predicate."""

    SUB_PROPERTY_OF = "rdfs:subPropertyOf"
    SUB_CLASS_OF = "rdfs:subClassOf"
    ENCODED_IN = "um:encodedIn"


@dataclass(frozen=True, order=True)
class Link:
    """A documentation page. A dead one is kept on record but passed over in resolution."""

    url: str
    language: str
    view: str = "full"
    dead: bool = False


@dataclass(frozen=True, order=True)
class Mapping:
    """One publisher's statement that relates two elements."""

    subject: str
    relation: Relation
    object: str
    publisher: str


@dataclass
class CodedValue:
    """A value that an indicator or a character position can hold. A blank is "#"."""

    code: str
    labels: dict[str, str] = field(default_factory=dict)
    deprecated: bool = False


@dataclass
class Element:
    """One named element. Other elements are referred to by canonical URN.

    `labels` and `definitions` map a BCP 47 tag to text. `notations` are what the format itself
    calls the element, the main one first. `mappings` are those of which it is the subject.
    A `local` element is not the agency's but a library's, which `owner` names if it is known.

    From `broader` on come the statements of the element's own RDF vocabulary: its superproperties
    or superclasses, then classes that its subjects and values must be of, or may be of.
    `label_sources` has, for each label that is a community's, the id of its format's source.
    """

    urn: str
    kind: Kind = Kind.TERM
    notations: list[str] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    definitions: dict[str, str] = field(default_factory=dict)
    repeatable: bool | None = None
    deprecated: bool = False
    replaced_by: list[str] = field(default_factory=list)
    parent: str | None = None
    possible_parents: list[str] = field(default_factory=list)
    xml_namespaces: list[str] = field(default_factory=list)
    same_as: list[str] = field(default_factory=list)
    narrower_matches: list[str] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    values: list[CodedValue] = field(default_factory=list)
    mappings: list[Mapping] = field(default_factory=list)
    broader: list[str] = field(default_factory=list)
    domains: list[str] = field(default_factory=list)
    ranges: list[str] = field(default_factory=list)
    domain_includes: list[str] = field(default_factory=list)
    range_includes: list[str] = field(default_factory=list)
    inverses: list[str] = field(default_factory=list)
    local: bool = False
    owner: str = ""
    label_sources: dict[str, str] = field(default_factory=dict)

    @property
    def format_code(self) -> str:
        return code_of(self.urn)

    @property
    def related(self) -> list[str]:
        """The URN of every element that this one refers to."""
        return [
            *filter(None, [self.parent]),
            *(*self.possible_parents, *self.replaced_by, *self.broader, *self.inverses),
            *(*self.domains, *self.ranges, *self.domain_includes, *self.range_includes),
            *(mapping.object for mapping in self.mappings),
        ]

    @property
    def official_labels(self) -> dict[str, str]:
        """The labels that are not a community's."""
        return {tag: text for tag, text in self.labels.items() if tag not in self.label_sources}

    @property
    def notation(self) -> str:
        """The main notation, or the meta-string where the format gives none."""
        return self.notations[0] if self.notations else self.urn.partition("-")[2]


@dataclass
class Source:
    """A publication that a format's facts were read from. `issued` is an EDTF date."""

    id: str
    title: str = ""
    publisher: str = ""
    edition: str = ""
    issued: str = ""
    licence: str = ""
    url: str = ""


@dataclass
class LinkFamily:
    """Documentation links of one origin: how many were seen in public, how many inferred."""

    id: str
    title: str = ""
    languages: list[str] = field(default_factory=list)
    pattern: str = ""
    seen: int = 0
    patterned: int = 0


@dataclass
class Format:
    """A registered prefix: a format code, or a sub-namespace of one such as "dc:terms".

    `language` is the format's own. `notice` explains why a format has no elements.
    """

    prefix: str
    name: str = ""
    agency: str = ""
    homepage: str = ""
    category: str = ""
    language: str = ""
    resolver: str = ""
    ignore_case: bool = False
    alias_of: str = ""
    notice: str = ""
    edition: str = ""
    gaps: list[str] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    link_families: list[LinkFamily] = field(default_factory=list)

    @property
    def is_sub_namespace(self) -> bool:
        return ":" in self.prefix


@dataclass
class Catalogue:
    """Formats by prefix and elements by canonical URN, all in memory."""

    formats: dict[str, Format] = field(default_factory=dict)
    elements: dict[str, Element] = field(default_factory=dict)
