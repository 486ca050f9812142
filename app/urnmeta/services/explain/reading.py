"""What the reader of a form is given, and what it must offer."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import IO, Protocol, Self

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.expansion import Expansion
from urnmeta.services.explain.marc.content import MarcContent
from urnmeta.services.explain.marc.record import MarcRecord
from urnmeta.services.explain.source import Source
from urnmeta.services.explain.tally import Tally
from urnmeta.settings import Settings


class Sure(IntEnum):
    """How sure a reader is that a file has its form."""

    NO = 0
    MAYBE = 1
    LIKELY = 2
    CERTAIN = 3


class Form(Protocol):
    """A module of `forms`."""

    def sureness(self, source: Source) -> Sure:
        """Judged by the file's head alone."""

    def read(self, source: Source, reading: "Reading") -> str:
        """Count the file into the tally, and name the form, as in "MARC 21 in ISO 2709"."""


class NotMetadata(InvalidInput):
    """The file is something else, which is no fault in an archive of many."""


@dataclass(frozen=True)
class Reading:
    """`encoding` is the one that the user named, and `depth` the number of archives around."""

    tally: Tally
    marc: MarcContent
    settings: Settings
    expansion: Expansion
    detect: Callable[[Source], Form]
    encoding: str | None = None
    depth: int = 0

    def source(self, stream: IO[bytes], encoding: str | None = None) -> Source:
        limit = self.settings.max_upload_bytes
        return Source(stream, limit, self.tally.warn, self.encoding or encoding)

    def read(self, stream: IO[bytes]) -> str:
        """Read a file of any form, and name the form."""
        source = self.source(stream)
        written = self.detect(source).read(source, self)
        self.marc.flush()
        if self.tally.is_empty:
            raise NotMetadata(f"The file looks like {written}, but it has no records.")
        return written

    def add_marc(self, record: MarcRecord) -> None:
        self.marc.add(record, self.tally.tree if self.tally.showing else None)
        self.tally.end_record()

    def inner(self) -> Self:
        """For a file in an archive. It counts apart, so that a refusal leaves no trace."""
        tally = self.tally.part()
        marc = MarcContent(tally, self.marc.schemes, self.marc.format)
        return replace(self, tally=tally, marc=marc, depth=self.depth + 1)
