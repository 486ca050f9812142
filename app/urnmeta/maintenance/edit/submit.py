"""The one way to change a data folder: lock it, check the change, and write all of it or none."""

import os
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import TypeAlias

from urnmeta.core.urn import SCHEME
from urnmeta.errors import InvalidData
from urnmeta.maintenance.edit.change import Change, Place
from urnmeta.maintenance.edit.checks import check
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.values import shown
from urnmeta.maintenance.edit.view import View
from urnmeta.registry.folder.contents import Contents
from urnmeta.registry.folder.facts import (
    KIND,
    SETS,
    STATUS,
    Facts,
    element_facts,
    format_facts,
    is_format,
)
from urnmeta.registry.folder.ledger import Relabelling, entry_for
from urnmeta.registry.folder.overlay import Overlay
from urnmeta.registry.folder.state import read_folder
from urnmeta.registry.folder.store import commit, locked
from urnmeta.registry.snapshot import Snapshot

PathName: TypeAlias = str | os.PathLike[str]


def submit(data: PathName, edit: Callable[[Change], None], dry_run: bool = False) -> ChangeReport:
    """Let `edit` make a change to the folder as it stands once other writers are done.

    Raises `InvalidData`, listing every fault, and then nothing is changed.
    """
    folder, shipped = Path(data), Snapshot.open()
    with nullcontext() if dry_run else locked(folder):
        files = read_folder(folder)
        change = Change(View(shipped, Overlay(Contents.parse(files), shipped.element)))
        edit(change)
        after = View(shipped, change.overlay)
        check(change, after)
        if faults := sorted(set(change.faults), key=lambda f: (f.place or Place("", 0), f.message)):
            count = "1 fault" if len(faults) == 1 else f"{len(faults):,} faults"
            raise InvalidData(f"Nothing was changed, because of {count}:", list(map(str, faults)))
        if not dry_run:
            _record(change, after)
            new = change.contents.render(files)
            commit(
                folder, {name: new[name] for name in sorted(new) if new[name] != files.get(name)}
            )
    return _report(change, after, dry_run)


def _record(change: Change, after: View) -> None:
    """The ledger takes in what the folder mints, withdraws or brings back."""
    ledger = change.contents.ledger
    unlisted = change.contents.subjects().difference(ledger)
    minted_by_hand = {urn for urn in unlisted if KIND in change.contents.facts(urn)}
    for urn in change.touched | minted_by_hand:
        if not is_format(urn) and (element := after.element(urn)):
            shipped = after.shipped.element(urn)
            if urn in ledger or not shipped or shipped.deprecated != element.deprecated:
                ledger[urn] = entry_for(element, after.language_of(urn), ledger.get(urn))


def _report(change: Change, after: View, dry_run: bool) -> ChangeReport:
    added, changed, withdrawn, review = [], {}, [], []
    for subject in sorted(change.touched):
        old, new = _facts(change.before, subject), _facts(after, subject)
        if not old:
            added.append(subject)
        elif old.get(STATUS) == "current" and new.get(STATUS) == "withdrawn":
            withdrawn.append(subject)
        elif old != new:
            changed[subject] = _difference(old, new)
        review += [
            str(Relabelling(subject, label, new[slot]))
            for slot, label in sorted(old.items())
            if slot[0] == "label" and new.get(slot, label) != label
        ]
    return ChangeReport(
        added=tuple(added),
        changed=changed,
        withdrawn=tuple(withdrawn),
        review=tuple(review),
        warnings=tuple(change.warnings),
        dry_run=dry_run,
    )


def _facts(view: View, subject: str) -> Facts:
    if is_format(subject):
        return format_facts(view.formats.get(subject.removeprefix(SCHEME)))
    if not (element := view.element(subject)):
        return {}
    return element_facts(element) | {("dead", x.url): "true" for x in element.links if x.dead}


def _difference(old: Facts, new: Facts) -> str:
    parts = []
    for slot in sorted(slot for slot in old | new if old.get(slot) != new.get(slot)):
        name = slot[0] if slot[0] in SETS and slot in new else " ".join(slot).strip()
        parts.append(f"{name} {shown(new[slot])}" if slot in new else f"{name} removed")
    return ", ".join(parts)
