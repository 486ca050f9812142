"""What a change did to a data folder, or would do."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class ChangeReport:
    """Elements are given by URN, and formats by bare prefix such as urn:meta:mets.

    `changed` says in a few words what is different. `review` has a line for each label that was
    replaced, since only a person can tell new wording from a new meaning.
    """

    added: tuple[str, ...] = ()
    changed: Mapping[str, str] = field(default_factory=dict)
    withdrawn: tuple[str, ...] = ()
    review: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    dry_run: bool = False

    def __str__(self) -> str:
        """A dry run lists everything; a real one, what a person should look at."""
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        if self.dry_run:
            yield from (f"add {urn}" for urn in self.added)
            yield from (f"change {urn}: {what}" for urn, what in self.changed.items())
        yield from (f"withdraw {urn}" for urn in self.withdrawn)
        yield from (f"review {line}" for line in self.review)
        counts = (
            f"{len(self.added):,} added, {len(self.changed):,} changed, "
            f"{len(self.withdrawn):,} withdrawn."
        )
        yield f"Dry run, nothing written: {counts}" if self.dry_run else counts
