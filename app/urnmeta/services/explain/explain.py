"""Explain a file of records: tell its form, read it, and gather what was found."""

from collections.abc import Callable
from dataclasses import replace
from typing import IO

from urnmeta.errors import InvalidInput
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.explain.detect import detect
from urnmeta.services.explain.expansion import Expansion
from urnmeta.services.explain.explanation import Explanation
from urnmeta.services.explain.glossary import Glossary
from urnmeta.services.explain.marc.content import MarcContent
from urnmeta.services.explain.marc.scheme import MARC_FORMATS, Schemes, spelled_code
from urnmeta.services.explain.migration import check_source, check_target, migrate
from urnmeta.services.explain.reading import Reading
from urnmeta.services.explain.tally import Tally
from urnmeta.settings import Settings


def explain(
    snapshot: Snapshot,
    stream: IO[bytes],
    *,
    language: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    settings: Settings,
    base_url: str,
    to: str | None = None,
    in_context: bool = False,
    progress: Callable[[int], None] | None = None,
) -> Explanation:
    """Name and link every element that a file uses.

    `language` is a tag or an Accept-Language value. `format` picks one of `MARC_FORMATS`, whatever
    the evidence. `encoding` is that of a file which is not Unicode. Elements without an outside
    page are linked under `base_url`. `in_context` fills `Explanation.uses`. `progress` is told the
    number of records so far, after each thousand. `to` names the format of a migration report.
    Raises `InvalidInput` or `LimitExceeded` if the file cannot be explained.
    """
    to = to and check_target(snapshot, to)

    def watch(records: int) -> None:
        if to:
            check_source(snapshot, tally, records, to)
        if progress:
            progress(records)

    tally = Tally(Glossary(snapshot, language, base_url), in_context or bool(to), watch)
    marc = MarcContent(tally, Schemes(tally.glossary), marc_format(format) if format else None)
    written = Reading(tally, marc, settings, Expansion(settings), detect, encoding).read(stream)
    if marc.format and not tally.marc_titles:
        tally.note(f"The format {marc.format} was not used, since the file holds no MARC.")
    found = tally.explanation(written)
    return (
        replace(found, uses=(), migration=migrate(snapshot, found, to, language)) if to else found
    )


def marc_format(text: str) -> str:
    """The code of a MARC format, from any usual spelling of it."""
    code = spelled_code(text)
    if code not in MARC_FORMATS:
        raise InvalidInput(
            f"The format must be one of {', '.join(MARC_FORMATS)}, not {text[:40]!r}. "
            "All others are recognised from the content."
        )
    return code
