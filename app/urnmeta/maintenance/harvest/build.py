"""Run a format's readers and link patterns, giving its elements and their provenance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from urnmeta.core.model import Element, Format, LinkFamily
from urnmeta.core.urn import prefix_of
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.harvest.declarations import (
    FamilyDeclaration,
    FormatDeclaration,
    SourceDeclaration,
)
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.errata import Errata, Erratum
from urnmeta.maintenance.harvest.suspects import untranslated


@dataclass(frozen=True)
class Harvested:
    """A format as its sources give it. `unplaced` holds (row, reason)."""

    format: Format
    elements: dict[str, Element]
    unplaced: list[tuple[str, str]]
    stale_errata: list[Erratum]


def build_format(
    declaration: FormatDeclaration,
    format: Format,
    root: Path,
    known: Mapping[str, Element],
    start: Mapping[str, Element] | None = None,
) -> Harvested:
    """Read every source of a format from the folder `root`, with definitions, on top of `start`."""
    draft = Draft(declaration.code, declaration.families, known)
    draft.elements |= start or {}
    for source in declaration.sources:
        if not source.community:
            _read(source, root, draft)
    _require(len(draft.elements), declaration.at_least, declaration.code)
    for family in declaration.families:
        if family.prefix:
            _apply_pattern(family, draft)
    errata = Errata(declaration.errata)
    errata.mend(draft.elements)
    for source in declaration.sources:
        if source.community:
            _read_community(source, root, draft)
            errata.mend(draft.elements, source.id)
    described = replace(
        format,
        edition=declaration.edition,
        gaps=list(declaration.gaps),
        sources=[source.credit() for source in declaration.sources],
        link_families=[_count(family, draft, declaration.seen) for family in declaration.families],
    )
    return Harvested(described, draft.elements, draft.unplaced, list(errata.unmatched))


def _read_community(source: SourceDeclaration, root: Path, draft: Draft) -> None:
    """Note which labels the source adds. Those that are plainly not translated are left out."""
    before = {urn: set(element.labels) for urn, element in draft.elements.items()}
    _read(source, root, draft)
    for urn, languages in before.items():
        element = draft.elements[urn]
        for language in element.labels.keys() - languages:
            if untranslated(element.labels[language], language, element.labels.get("en", "")):
                del element.labels[language]
            else:
                element.label_sources[language] = source.id


def _read(source: SourceDeclaration, root: Path, draft: Draft) -> None:
    name = f"{draft.code}, source {source.id}"
    module = f"{__package__}.readers.{source.reader}"
    if not source.reader.isidentifier() or not find_spec(module):
        raise InvalidData(f"{name}: there is no reader named {source.reader!r}.")
    reading = Reading(root, tuple(f.path for f in source.files), source.options, source.publisher)
    try:
        count = import_module(module).read(reading, draft)
    except InvalidInput as error:
        raise InvalidData(f"{name}: {error}") from error
    except Exception as error:
        # No reader can foresee every way in which a publisher may reshape a file.
        raise InvalidData(
            f"{name}: a file is not of the shape that the reader {source.reader} and its options "
            f"expect ({type(error).__name__}: {error})."
        ) from error
    _require(count, source.at_least, f"{name},")


def _require(count: int, least: int, what: str) -> None:
    if count < least:
        raise InvalidData(f"{what} yielded {count:,}, but at least {least:,} were expected.")


def _apply_pattern(family: FamilyDeclaration, draft: Draft) -> None:
    for element in draft.elements.values():
        name = element.urn.partition("-")[2]
        if (
            prefix_of(element.urn) != family.prefix
            or (family.kinds and element.kind not in family.kinds)
            or (family.only and name not in family.only)
            or (family.pages and name not in family.pages)
            or name in family.skip
            or (family.current_only and element.deprecated)
        ):
            continue
        languages = set(element.labels) - {"en"} if family.language == "*" else {family.language}
        for language in languages:
            url = _filled(family, name, language)
            draft.link(element, family.id, url, language)
            if family.same_as:
                element.same_as.append(url)


def _filled(family: FamilyDeclaration, name: str, language: str) -> str:
    page = family.pages.get(name)
    try:
        return family.pattern.format(name=name, lower=name.lower(), language=language, page=page)
    except (LookupError, ValueError) as error:
        raise InvalidData(f"The pattern of the links {family.id} is not valid: {error}") from None


def _count(family: FamilyDeclaration, draft: Draft, seen: frozenset[str]) -> LinkFamily:
    links = draft.links[family.id]
    count = sum(family.from_source or link.url in seen for link in links)
    languages = sorted({link.language for link in links})
    return LinkFamily(family.id, family.title, languages, family.pattern, count, len(links) - count)
