"""What the registry holds for each format, and what it lacks."""

from collections import Counter
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path

from urnmeta.core.model import LinkFamily, Source
from urnmeta.registry.snapshot import Part, Piece, Snapshot, save


@dataclass(frozen=True, kw_only=True)
class FormatCoverage:
    """One format, with its sub-namespaces.

    `labels`, `definitions` and `links` count elements by language, the largest first. A part
    counts as linked through its field's page, and `documented` is the number of elements with an
    outside page in any language. `links_seen` and `links_patterned` count the harvested URLs that
    were found written out in public, and those that only follow a pattern. Of `labels`,
    `community_labels` counts those that are a community's, which come from `community_sources`.
    """

    code: str
    name: str
    edition: str
    elements: int
    deprecated: int
    labelled: int
    documented: int
    mappings: int
    labels: dict[str, int]
    definitions: dict[str, int]
    links: dict[str, int]
    links_seen: int
    links_patterned: int
    gaps: tuple[str, ...]
    sources: tuple[Source, ...]
    link_families: tuple[LinkFamily, ...]
    community_labels: dict[str, int] = field(default_factory=dict)
    community_sources: tuple[str, ...] = ()


def coverage(snapshot: Snapshot) -> list[FormatCoverage]:
    """A row for each format code, in order."""
    rows = {code: row for piece in snapshot.pieces() for code, row in piece.load(COVERAGE, "rows")}
    return [deepcopy(rows[code]) for code in snapshot.codes]


def build(piece: Piece, folder: Path) -> None:
    codes = [piece.code] if piece.code else piece.owner.changed_codes
    save(folder / "rows", [(code, _count(piece.owner, code)) for code in codes])


_CODE = ("services/coverage/table.py",)
COVERAGE = Part("coverage", "the coverage table", build, _CODE, by_piece=True)


def _count(snapshot: Snapshot, code: str) -> FormatCoverage:
    format = snapshot.formats[code]
    elements = list(snapshot.elements(code))
    linked = [{link.language for link in snapshot.links(element.urn)} for element in elements]
    # A notice explains why a format is empty, so it lapses once an operator has filled it.
    notice = [format.notice] if format.notice and not elements else []
    return FormatCoverage(
        code=code,
        name=format.name,
        edition=format.edition,
        elements=len(elements),
        deprecated=sum(element.deprecated for element in elements),
        labelled=sum(bool(element.labels) for element in elements),
        documented=sum(map(bool, linked)),
        mappings=sum(len(element.mappings) for element in elements),
        labels=_by_language([set(element.labels) for element in elements]),
        definitions=_by_language([set(element.definitions) for element in elements]),
        links=_by_language(linked),
        links_seen=sum(family.seen for family in format.link_families),
        links_patterned=sum(family.patterned for family in format.link_families),
        gaps=(*notice, *format.gaps),
        sources=tuple(format.sources),
        link_families=tuple(format.link_families),
        community_labels=_by_language([set(element.label_sources) for element in elements]),
        community_sources=tuple(sorted({id for e in elements for id in e.label_sources.values()})),
    )


def _by_language(languages_of_each: list[set[str]]) -> dict[str, int]:
    counts = Counter(language for languages in languages_of_each for language in languages)
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))
