"""The one way to change a data folder: lock it, check the change, and write all of it or none."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from pathlib import Path

from urnmeta.errors import InvalidData
from urnmeta.maintenance.edit.change import Change, Place
from urnmeta.maintenance.edit.checks import check
from urnmeta.maintenance.edit.differences import Difference, differences
from urnmeta.maintenance.edit.meanings import enter_in_ledger, for_review
from urnmeta.maintenance.edit.progress import Progress
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.view import PathName, View
from urnmeta.registry.folder.history import Record, name_for
from urnmeta.registry.folder.state import read_folder
from urnmeta.registry.folder.store import commit, locked


def submit(
    data: PathName,
    command: str,
    edit: Callable[[Change], None],
    dry_run: bool = False,
    is_long: bool = False,
) -> ChangeReport:
    """Let `edit` make a change to the folder as it stands once other writers are done.

    `command` is what the log calls it. Raises `InvalidData`, listing every fault, and then
    nothing is changed.
    """
    folder = Path(data)
    with Progress(is_long) as progress, nullcontext() if dry_run else locked(folder):
        files = read_folder(folder)
        change = Change(View.of(files), command, progress)
        edit(change)
        after = View(change.before.shipped, change.overlay)
        progress.stage("Checking the change")
        check(change, after)
        if faults := sorted(set(change.faults), key=lambda f: (f.place or Place("", 0), f.message)):
            count = "1 fault" if len(faults) == 1 else f"{len(faults):,} faults"
            raise InvalidData(f"Nothing was changed, because of {count}:", list(map(str, faults)))
        progress.stage("Listing what differs")
        found = list(differences(change.before, after, change.touched))
        if not dry_run:
            progress.stage("Writing")
            enter_in_ledger(change, after)
            commit(folder, _changed_files(change, files) | _record(folder, change, found))
        return ChangeReport(
            added=tuple(each.urn for each in found if each.change == "added"),
            changed={
                each.urn: each.describe(with_old=False)
                for each in found
                if each.change in ("changed", "removed")
            },
            withdrawn=tuple(each.urn for each in found if each.change == "withdrawn"),
            review=tuple(line for each in found for line in for_review(change.before, each)),
            warnings=tuple(change.warnings),
            dry_run=dry_run,
        )


def _changed_files(change: Change, files: Mapping[str, bytes]) -> dict[str, bytes]:
    new = change.contents.render(files)
    return {name: new[name] for name in sorted(new) if new[name] != files.get(name)}


def _record(folder: Path, change: Change, found: list[Difference]) -> dict[str, bytes]:
    """The file for the history, unless nothing was changed."""
    record = Record.between(change.before.overlay.contents, change.contents)
    if not (record.old or record.new or change.undoes):
        return {}
    record.command, record.undoes = change.command, change.undoes
    record.effects = {each.urn: (each.change, each.describe()) for each in found}
    content = record.render()
    return {name_for(folder, content): content}
