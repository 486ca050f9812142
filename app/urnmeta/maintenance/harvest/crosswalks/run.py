"""The crosswalks' share of a harvest."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from urnmeta.core.model import Element
from urnmeta.errors import UnknownFormat
from urnmeta.maintenance.harvest.crosswalks.build import build_crosswalk
from urnmeta.maintenance.harvest.crosswalks.declarations import (
    Declaration,
    declared_crosswalks,
    read_declaration,
)
from urnmeta.maintenance.harvest.crosswalks.report import CrosswalkHarvest
from urnmeta.registry.crosswalks import crosswalk_files, write_crosswalk
from urnmeta.registry.shipped import shipped_root

ALL = "crosswalks"


def choose_crosswalks(shipped: Path, names: Sequence[str]) -> tuple[list[Declaration], list[str]]:
    """The crosswalks named, or all if nothing is, and the other names: those of formats."""
    paths, named = declared_crosswalks(shipped), {name.lower() for name in names}
    # No format code has a hyphen.
    if unknown := sorted(name for name in named - paths.keys() if "-" in name):
        raise UnknownFormat(f"No crosswalk {unknown[0]!r} is listed. Listed: {', '.join(paths)}.")
    chosen = [path for id, path in paths.items() if not named or named & {id, ALL}]
    return list(map(read_declaration, chosen)), sorted(named - {*paths, ALL})


def read_crosswalks(
    declarations: Sequence[Declaration], root: Path, elements: Mapping[str, Element], prose: bool
) -> tuple[dict[str, bytes], tuple[CrosswalkHarvest, ...]]:
    """Each one's new file by its id, empty where the shipped file is the same, and its report."""
    shipped = {path.stem: path for path in crosswalk_files(shipped_root())}
    files, reports = {}, []
    for each in tqdm(declarations, desc="Reading", unit="crosswalk", leave=False, disable=None):
        crosswalk, report = build_crosswalk(each, root, elements, prose)
        content, old = write_crosswalk(crosswalk), shipped.get(crosswalk.id)
        files[crosswalk.id] = b"" if old and old.read_bytes() == content else content
        reports.append(replace(report, as_shipped=not files[crosswalk.id]))
    return files, tuple(reports)
