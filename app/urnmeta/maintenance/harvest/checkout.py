"""Write harvested formats to data/ of a checkout: all of them, or none."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from urnmeta.core.model import Catalogue, Element, Format
from urnmeta.core.urn import SCHEME
from urnmeta.errors import InvalidData
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.harvest.build import Harvested
from urnmeta.registry.community import community_files, write_community_labels
from urnmeta.registry.folder.ledger import Reconciled, read_ledger, reconcile, write_ledger
from urnmeta.registry.graph.describe import describe_all, describe_element, describe_format
from urnmeta.registry.graph.terms import Description
from urnmeta.registry.graph.turtle import write_turtle
from urnmeta.registry.validation import check_catalogue

_MOST_LISTED = 20


def update_data(
    folder: Path,
    existing: Catalogue,
    formats: Sequence[Harvested],
    crosswalks: Mapping[str, bytes],
    dry_run: bool = False,
) -> ChangeReport:
    """`existing` is what `folder` holds now. Only formats that change are validated and written."""
    catalogue = Catalogue(dict(existing.formats), dict(existing.elements))
    files: dict[Path, bytes] = {}
    changed: list[Reconciled] = []
    for harvested in formats:
        code = harvested.format.prefix
        ledger = folder / "ledger" / f"{code}.tsv"
        result = _reconcile(harvested, existing, ledger)
        # The data goes first, so that a ledger never lists a URN that does not resolve.
        contents = _data_files(folder, harvested.format, list(result.elements.values()))
        contents[ledger] = write_ledger(result.ledger)
        if any(new != (p.read_bytes() if p.exists() else b"") for p, new in contents.items()):
            files |= contents
            changed.append(result)
            catalogue.formats[code] = harvested.format
            catalogue.elements |= result.elements
    urns = [urn for result in changed for urn in result.elements]
    warnings = _validate(catalogue, urns)
    files |= {folder / "crosswalks" / f"{id}.tsv": new for id, new in crosswalks.items() if new}
    _replace({} if dry_run else files)
    withdrawn = [urn for result in changed for urn in result.withdrawn]
    kept = set(urns).intersection(existing.elements).difference(withdrawn)
    return ChangeReport(
        added=tuple(urn for result in changed for urn in result.added),
        changed=dict(_differences(existing, catalogue, sorted(kept))),
        withdrawn=tuple(withdrawn),
        review=tuple(str(label) for result in changed for label in result.relabelled),
        warnings=warnings,
        dry_run=dry_run,
    )


def _data_files(folder: Path, format: Format, elements: list[Element]) -> dict[Path, bytes]:
    """A format's graph, and its communities' labels apart. A file with no content is to go."""
    official = (replace(each, labels=each.official_labels, label_sources={}) for each in elements)
    files = dict.fromkeys(community_files(folder.parent, format.prefix), b"")
    files[folder / f"{format.prefix}.ttl"] = write_turtle(describe_all([format], official)).encode()
    for source in format.sources:
        if content := write_community_labels(source, elements):
            files[folder / "community" / f"{format.prefix}.{source.id}.tsv"] = content
    return files


def _differences(old: Catalogue, new: Catalogue, urns: list[str]) -> Iterator[tuple[str, str]]:
    """Each format and each of these elements that differs, with the predicates that do."""
    for prefix, format in new.formats.items():
        if what := _predicates(describe_format(old.formats[prefix]), describe_format(format)):
            yield SCHEME + prefix, what
    for urn in urns:
        before, after = describe_element(old.elements[urn]), describe_element(new.elements[urn])
        if what := _predicates(before, after):
            yield urn, what


def _predicates(old: Description, new: Description) -> str:
    def statements(description: Description) -> set[tuple[str, str, object]]:
        return {(s, p, o) for s, node in description.items() for p in node for o in node[p]}

    return ", ".join(sorted({predicate for _, predicate, _ in statements(old) ^ statements(new)}))


def _reconcile(harvested: Harvested, existing: Catalogue, path: Path) -> Reconciled:
    format = harvested.format
    old = {
        urn: each for urn, each in existing.elements.items() if each.format_code == format.prefix
    }
    ledger = read_ledger(path.read_bytes(), f"data/ledger/{path.name}") if path.exists() else {}
    return reconcile(old, harvested.elements, ledger, format.language or "en")


def _validate(catalogue: Catalogue, urns: list[str]) -> tuple[str, ...]:
    """The warnings. A violation is raised."""
    found = check_catalogue(catalogue, urns) if urns else []
    if faults := [str(violation) for violation in found if not violation.is_warning]:
        summary = f"The harvest is not valid, so nothing was changed. Violations: {len(faults):,}."
        raise InvalidData(summary, faults[:_MOST_LISTED])
    return tuple(map(str, found))


def _replace(files: Mapping[Path, bytes]) -> None:
    """Write everything aside first, so that a full disk leaves the old files in place."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in files}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(exist_ok=True)
            with draft.open("wb") as file:
                file.write(files[path])
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            if files[path]:
                draft.replace(path)
            else:
                path.unlink()
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
