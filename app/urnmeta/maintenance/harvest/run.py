"""The harvest from end to end: choose the formats, get their files, read them, keep the result."""

import os
from collections.abc import Collection, Iterable
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory

from tqdm import tqdm

from urnmeta.core.model import Catalogue
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.edit.sources import as_harvested, submit_harvest
from urnmeta.maintenance.edit.values import plain_text
from urnmeta.maintenance.edit.view import PathName
from urnmeta.maintenance.harvest.batch import Batch
from urnmeta.maintenance.harvest.build import Harvested, build_format
from urnmeta.maintenance.harvest.checkout import update_data
from urnmeta.maintenance.harvest.crosswalks.run import choose_crosswalks, read_crosswalks
from urnmeta.maintenance.harvest.declarations import (
    FormatDeclaration,
    declared_codes,
    read_declaration,
)
from urnmeta.maintenance.harvest.local_files import missing, other_editions
from urnmeta.maintenance.harvest.report import FormatHarvest, HarvestReport
from urnmeta.maintenance.harvest.suspects import find_suspects
from urnmeta.maintenance.harvest.update import in_shipped_order, update_format
from urnmeta.registry.graph.load import load_catalogue, parse_turtle
from urnmeta.registry.shipped import registry_files, shipped_root
from urnmeta.registry.snapshot.inputs import Inputs


class NeedsDataFolder(InvalidInput):
    """What was asked for can go only into the operator's own folder."""

    def __init__(self, reason: str):
        super().__init__(f"{reason} Name your own data folder with --data DIR.")


def harvest(
    codes: Iterable[str] = (),
    *,
    source: str | os.PathLike[str] | None = None,
    data: str | os.PathLike[str] | None = None,
    definitions: bool = False,
    edition: str | None = None,
    dry_run: bool = False,
) -> HarvestReport:
    """Read the formats and crosswalks `codes`, or all that are shipped, from the agencies' files.

    The files are in the folder `source`, or else are downloaded. The result goes to the data
    folder `data`, or else replaces data/ of a checkout. After an error nothing has changed.

    With `data`, `source` may be one file, or a folder with only some: what the others said then
    stays. `edition` is what the publisher calls the new files of one format or crosswalk.
    """
    shipped = shipped_root()
    if not data and shipped.is_relative_to(Path(__file__).resolve().parents[2]):
        raise NeedsDataFolder("The registry of an installed package is not rewritten.")
    if not data and definitions:
        raise NeedsDataFolder("Definitions are the agencies' prose, and are not shipped.")
    if not data and edition:
        raise NeedsDataFolder("The shipped editions are those in the lists of sources.")
    names = [codes] if isinstance(codes, str) else list(codes)
    crosswalks, codes = choose_crosswalks(shipped, names)
    declarations = _choose(shipped, codes) if codes or not names else []
    if not data and (private := [each.code for each in declarations if not each.shipped]):
        raise NeedsDataFolder(f"The terms of {private[0]} do not let it be shipped.")
    with TemporaryDirectory() as scratch:
        batch = Batch.fetch(declarations, crosswalks, source, Path(scratch))
        if data and not names and batch.present:
            batch = batch.narrowed()
        if needed := batch.needed(in_part=bool(data)):
            raise missing(needed, Path(source or batch.root))
        if edition and len(batch.formats) + len(batch.crosswalks) > 1:
            raise InvalidInput("An edition is that of one format or crosswalk. Name only that.")
        return _take_up(batch, data, definitions, plain_text(edition or ""), dry_run)


def _take_up(
    batch: Batch, data: PathName | None, definitions: bool, edition: str, dry_run: bool
) -> HarvestReport:
    newer = other_editions(batch.root, [f for f in batch.files if f.path in batch.present])
    partial = [each.code for each in batch.formats if batch.lacks(each)]
    current = as_harvested(data, partial) if data and partial else Catalogue()
    needs_existing = not data or batch.crosswalks or any(each.needs for each in batch.formats)
    existing = Inputs.read(labels="all").load() if needs_existing else Catalogue()
    formats = _build(batch, existing, current, definitions)
    if not newer:
        formats = [
            in_shipped_order(f, current) if f.format.prefix in partial else f for f in formats
        ]
    elements = existing.elements | {u: e for f in formats for u, e in f.elements.items()}
    crosswalks = batch.crosswalks
    if edition:
        changed = newer or batch.present
        formats = [_in_edition(f, batch.formats[0], changed, edition) for f in formats]
        crosswalks = [
            replace(c, crosswalk=replace(c.crosswalk, edition=edition)) for c in crosswalks
        ]
    rules, reports = read_crosswalks(crosswalks, batch.root, elements, definitions)
    if data:
        harvests = [(each.format, each.elements) for each in formats]
        changes = submit_harvest(data, harvests, rules, based_on=current, dry_run=dry_run)
    else:
        changes = update_data(shipped_root() / "data", existing, formats, rules, dry_run)
    if data and newer and not edition:
        warning = "The edition that is shown was not changed. Name the new one with --edition."
        changes = replace(changes, warnings=(*changes.warnings, warning))
    return HarvestReport(
        formats=tuple(map(_summary, formats)),
        crosswalks=reports,
        other_editions=tuple(newer),
        not_read=tuple(batch.lacks(*batch.formats)),
        changes=changes,
    )


def _in_edition(
    harvested: Harvested, declaration: FormatDeclaration, paths: Collection[str], edition: str
) -> Harvested:
    """With the edition on the format, and on the sources that have these files."""
    ids = {s.id for s in declaration.sources if any(file.path in paths for file in s.files)}
    sources = [replace(s, edition=edition) if s.id in ids else s for s in harvested.format.sources]
    return replace(harvested, format=replace(harvested.format, edition=edition, sources=sources))


def _choose(shipped: Path, codes: list[str]) -> list[FormatDeclaration]:
    """The declarations, each after those that it needs."""
    folder = shipped / "data" / "sources"
    named = sorted({code.lower() for code in codes})
    listed = [read_declaration(folder, code) for code in named or declared_codes(folder)]
    chosen = {each.code: each for each in listed if each.shipped or named}
    try:
        order = list(TopologicalSorter({c: d.needs for c, d in chosen.items()}).static_order())
    except CycleError as error:
        raise InvalidData(f"These formats need each other: {', '.join(error.args[1])}.") from None
    return [chosen[code] for code in order if code in chosen]


def _build(
    batch: Batch, existing: Catalogue, current: Catalogue, definitions: bool
) -> list[Harvested]:
    """`current` has the formats of which only some files are there."""
    path = registry_files(shipped_root())[0]
    registered = load_catalogue(parse_turtle(path.read_bytes(), path.name)).formats
    elements, formats = dict(existing.elements), []
    with tqdm(batch.formats, desc="Reading", unit="format", leave=False, disable=None) as bar:
        for declaration in bar:
            code, needs = declaration.code, declaration.needs
            if code not in registered:
                raise InvalidData(f"{code} has sources, but is not in vocab/{path.name}.")
            bar.set_postfix_str(code)
            known = {urn: e for urn, e in elements.items() if needs and e.format_code in needs}
            if code in current.formats:
                built = update_format(
                    declaration, batch.root, batch.present, known, current, definitions
                )
            else:
                built = build_format(declaration, registered[code], batch.root, known)
                for element in () if definitions else built.elements.values():
                    element.definitions = {}
            formats.append(built)
            elements |= built.elements
    return formats


def _summary(harvested: Harvested) -> FormatHarvest:
    elements = harvested.elements.values()
    return FormatHarvest(
        code=harvested.format.prefix,
        elements=len(elements),
        mappings=sum(len(set(element.mappings)) for element in elements),
        definitions=sum(bool(element.definitions) for element in elements),
        unplaced=tuple(harvested.unplaced),
        suspects=tuple(find_suspects(elements)),
        stale_errata=tuple(map(str, harvested.stale_errata)),
    )
