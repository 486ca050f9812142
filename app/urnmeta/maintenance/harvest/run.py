"""The harvest from end to end: choose the formats, get their files, read them, keep the result."""

import os
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory

from tqdm import tqdm

from urnmeta.core.model import Catalogue
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.edit.sources import submit_harvest
from urnmeta.maintenance.harvest.build import Harvested, build_format
from urnmeta.maintenance.harvest.checkout import update_data
from urnmeta.maintenance.harvest.crosswalks.run import choose_crosswalks, read_crosswalks
from urnmeta.maintenance.harvest.declarations import (
    FormatDeclaration,
    declared_codes,
    read_declaration,
)
from urnmeta.maintenance.harvest.download import download
from urnmeta.maintenance.harvest.local_files import find_root, other_editions, require_files
from urnmeta.maintenance.harvest.report import FormatHarvest, HarvestReport
from urnmeta.maintenance.harvest.suspects import find_suspects
from urnmeta.registry.graph.load import load_catalogue, parse_turtle
from urnmeta.registry.shipped import registry_files, shipped_root
from urnmeta.registry.snapshot.cache import cache_root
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
) -> HarvestReport:
    """Read the formats and crosswalks `codes`, or all that are shipped, from the agencies' files.

    The files are in the folder `source`, or else are downloaded. The result goes to the data
    folder `data`, or else replaces data/ of a checkout. After an error nothing has changed.
    """
    shipped = shipped_root()
    if not data and shipped.is_relative_to(Path(__file__).resolve().parents[2]):
        raise NeedsDataFolder("The registry of an installed package is not rewritten.")
    if not data and definitions:
        raise NeedsDataFolder("Definitions are the agencies' prose, and are not shipped.")
    names = [codes] if isinstance(codes, str) else list(codes)
    crosswalks, codes = choose_crosswalks(shipped, names)
    declarations = _choose(shipped, codes) if codes or not names else []
    if not data and (private := [each.code for each in declarations if not each.shipped]):
        raise NeedsDataFolder(f"The terms of {private[0]} do not let it be shipped.")
    lists = [*(s.files for d in declarations for s in d.sources), *(c.files for c in crosswalks)]
    files = list({file.path: file for each in lists for file in each}.values())
    with TemporaryDirectory() as scratch:
        if source is not None:
            root = find_root(Path(source), files, Path(scratch))
            require_files(root, files, Path(source))
        else:
            root = cache_root() / "sources"
            download(files, root)
        newer = other_editions(root, files)
        needs_existing = not data or crosswalks or any(each.needs for each in declarations)
        existing = Inputs.read().load() if needs_existing else Catalogue()
        formats = _build(declarations, root, existing, definitions)
        elements = existing.elements | {u: e for f in formats for u, e in f.elements.items()}
        rules, reports = read_crosswalks(crosswalks, root, elements, definitions)
    if data:
        changes = submit_harvest(data, [(each.format, each.elements) for each in formats], rules)
    else:
        changes = update_data(shipped / "data", existing, formats, rules)
    summaries = tuple(map(_summary, formats))
    return HarvestReport(
        formats=summaries, crosswalks=reports, other_editions=tuple(newer), changes=changes
    )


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
    declarations: list[FormatDeclaration], root: Path, existing: Catalogue, definitions: bool
) -> list[Harvested]:
    path = registry_files(shipped_root())[0]
    registered = load_catalogue(parse_turtle(path.read_bytes(), path.name)).formats
    elements, formats = dict(existing.elements), []
    with tqdm(declarations, desc="Reading", unit="format", leave=False, disable=None) as bar:
        for declaration in bar:
            code, needs = declaration.code, declaration.needs
            if code not in registered:
                raise InvalidData(f"{code} has sources, but is not in vocab/{path.name}.")
            bar.set_postfix_str(code)
            known = {urn: e for urn, e in elements.items() if needs and e.format_code in needs}
            formats.append(build_format(declaration, registered[code], root, known))
            elements |= formats[-1].elements
            if not definitions:
                for element in formats[-1].elements.values():
                    element.definitions = {}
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
