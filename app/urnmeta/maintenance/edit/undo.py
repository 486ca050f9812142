"""A folder's log of changes, and taking the last one back."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from urnmeta.core.resolver import bare_format, identify
from urnmeta.core.urn import SCHEME, Urn, initial_parts, prefix_of
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.submit import submit
from urnmeta.maintenance.edit.view import PathName, View, existing_folder
from urnmeta.registry.folder.facts import KIND, STATUS, is_format
from urnmeta.registry.folder.history import EFFECTS, Record, read_history, time_of
from urnmeta.registry.folder.state import LAYERS, read_folder

# A mint that is taken back keeps what says what it was, but gives up what another may need.
_CLAIMS = ("same_as", "link", "mapping")


@dataclass(frozen=True, kw_only=True)
class LogEntry:
    """One change of a data folder. `undone` says that a later one took it back.

    `effects` gives, by URN, added, changed, withdrawn or removed, and the particulars.
    """

    time: datetime
    command: str
    effects: Mapping[str, tuple[str, str]]
    undone: bool

    def __str__(self) -> str:
        counts = Counter(effect for effect, _ in self.effects.values())
        summary = ", ".join(f"{counts[each]:,} {each}" for each in EFFECTS if counts[each])
        head = f"{self.time:%Y-%m-%d %H:%M:%S} UTC  {self.command}: {summary or 'no effect'}"
        return f"{head} (undone)" if self.undone else head


def log(data: PathName, urn: str | Urn | None = None) -> list[LogEntry]:
    """The changes of a data folder, the newest first; with `urn`, what each did to that alone."""
    folder = existing_folder(data)
    files = read_folder(folder)
    subject = _subject(View.of(files), str(urn)) if urn else None
    entries = []
    for name, record, undone in _history(folder):
        effects = {k: v for k, v in record.effects.items() if subject in (None, k)}
        if effects or not subject:
            time, command = time_of(name), record.command
            entries.append(LogEntry(time=time, command=command, effects=effects, undone=undone))
    return entries


def undo(data: PathName, *, dry_run: bool = False) -> ChangeReport:
    """Take back the last change that still stands. A URN that it minted stays, withdrawn."""
    folder = existing_folder(data)

    def edit(change: Change) -> None:
        standing = (x for x in _history(folder) if not x[1].undoes and not x[2])
        if (last := next(standing, None)) is None:
            raise InvalidInput(f"The history of {folder} has no change to take back.")
        change.undoes, record, _ = last
        change.command = f"undo {record.command}"
        _revert(change, record)
        _keep_minted(change)

    return submit(folder, "undo", edit, dry_run)


def _history(folder: Path) -> Iterator[tuple[str, Record, bool]]:
    undone: set[str] = set()
    for name, record in read_history(folder):
        undone.add(record.undoes)
        yield name, record, name in undone


def _subject(view: View, urn: str) -> str:
    format = bare_format(view, urn)
    return SCHEME + format.prefix if format else identify(view, Urn.parse(urn))


def _revert(change: Change, record: Record) -> None:
    for statement in change.progress.each("Taking back", record.old | record.new):
        if statement.value_in(change.contents) == record.new.get(statement):
            statement.put(change.contents, record.old.get(statement))
            change.touched.update([statement.subject] if statement.part in LAYERS else [])
        else:
            what = " ".join([statement.subject, *filter(None, statement.slot)])
            change.warnings.append(f"{what} has been changed since, and was left as it is.")
    # Moved and dead links change elements of which the folder states nothing.
    now, then = change.contents, change.before.overlay.contents
    if (now.moves, now.dead) != (then.moves, then.dead):
        change.touched.update(record.effects)


def _keep_minted(change: Change) -> None:
    """What the undo would delete stays: an element, withdrawn, and the prefixes above it."""
    before, contents = change.before.overlay.contents, change.contents
    gone = [
        urn
        for urn in change.touched
        if not is_format(urn)
        and urn in change.before
        and not change.before.is_shipped(urn)
        and KIND not in contents.facts(urn)
    ]
    for urn in gone:
        for subjects, earlier in zip(contents.layers.values(), before.layers.values(), strict=True):
            if facts := {s: v for s, v in earlier.get(urn, {}).items() if s[0] not in _CLAIMS}:
                stated = KIND in facts or STATUS in facts
                subjects[urn] = facts | {STATUS: "withdrawn"} if stated else facts
    used = {prefix_of(urn) for urn in contents.subjects() if not is_format(urn)}
    needed = {SCHEME + part for prefix in used for part in initial_parts(prefix)}
    for prefix in sorted(needed & change.touched):
        is_shipped = prefix.removeprefix(SCHEME) in change.before.shipped.formats
        if not is_shipped and ("name", "") not in contents.facts(prefix):
            contents.layers["edited"][prefix] = before.layers["edited"][prefix]
            change.warnings.append(f"{prefix} stays registered, as URNs were minted under it.")
