"""What a harvest did."""

from collections import Counter
from dataclasses import dataclass

from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.harvest.crosswalks.report import CrosswalkHarvest
from urnmeta.maintenance.harvest.suspects import Suspect


@dataclass(frozen=True, kw_only=True)
class FormatHarvest:
    """One format. `unplaced` holds (row, reason) for rows that name nothing in the registry.

    `suspects` are the labels that general checks have flagged. `stale_errata` are those that no
    longer match what the sources say.
    """

    code: str
    elements: int
    mappings: int
    definitions: int
    unplaced: tuple[tuple[str, str], ...]
    suspects: tuple[Suspect, ...] = ()
    stale_errata: tuple[str, ...] = ()

    def __str__(self) -> str:
        extras = {"mappings": self.mappings, "definitions": self.definitions}
        counts = [f"elements {self.elements:,}", *(f"{k} {n:,}" for k, n in extras.items() if n)]
        reasons = Counter(reason for _, reason in self.unplaced).most_common()
        lines = [f"  not placed, {reason}: {count:,}" for reason, count in reasons]
        reasons = Counter(suspect.reason for suspect in self.suspects).most_common()
        lines += [f"  suspect labels, {reason}: {count:,}" for reason, count in reasons]
        lines += [f"  erratum that no longer matches: {each}" for each in self.stale_errata]
        return "\n".join([f"{self.code}: {', '.join(counts)}", *lines])


@dataclass(frozen=True, kw_only=True)
class HarvestReport:
    """`other_editions` are the files whose checksums differ from those in the list of sources.

    `not_read` are the declared files that were not given, and whose facts stay as they were.
    """

    formats: tuple[FormatHarvest, ...]
    other_editions: tuple[str, ...]
    changes: ChangeReport
    crosswalks: tuple[CrosswalkHarvest, ...] = ()
    not_read: tuple[str, ...] = ()

    def __str__(self) -> str:
        notes = [
            f"{path} does not have the declared checksum, and was read as a newer edition."
            for path in self.other_editions
        ]
        if self.not_read:
            notes.append(f"Files that were not given, whose facts stay: {len(self.not_read):,}.")
        return "\n".join(map(str, (*notes, *self.formats, *self.crosswalks, self.changes)))
