"""The migration report as text for a terminal."""

from collections.abc import Iterator

import click

from urnmeta.cli.explanation_text import safe
from urnmeta.core.crosswalk import Outcome
from urnmeta.services.crosswalk.report import Fate, Migration

_MOST_PATHS = 3
_TITLES = ("Lost", "Lost indicators and positions", "Answered in prose", "Converted")


def migration_lines(migration: Migration) -> Iterator[str]:
    lost, total = migration.lost, migration.total
    heading = (
        f"To {migration.name}: {lost:,} of {total:,} uses are lost ({lost / (total or 1):.1%})"
    )
    yield from ("", click.style(safe(heading), bold=True))
    yield ", ".join(f"{count:,} {_words(each)}" for each, count in migration.uses.items() if count)
    yield from map(safe, migration.notes)
    for title, group in zip(_TITLES, migration.sections(), strict=True):
        if group:
            width = min(24, max(len(each.name) for each in group))
            yield from ("", click.style(title, bold=True))
            yield from (_line(each, width) for each in group)


def _line(fate: Fate, width: int) -> str:
    if fate.outcome == Outcome.CONVERTED:
        more = len(fate.paths) - _MOST_PATHS
        result = f"-> {', '.join(fate.paths[:_MOST_PATHS]) or 'by its parts'}"
        result += f" and {more} more" if more > 0 else ""
    elif fate.outcome == Outcome.SEE_ELSEWHERE:
        result = f"see {'; '.join(fate.rows[:1]) or 'the publication'}"
    else:
        unlisted = "local" if fate.local else "" if fate.urn else "unknown"
        result = ", ".join(filter(None, (_words(fate.outcome), unlisted)))
    label = fate.label if fate.label != fate.name.rpartition(":")[2] else ""
    context = fate.context and f"({fate.context})"
    doubt = "" if fate.certain else "[conditional]"
    columns = (f"{fate.count:>9,}", f"{fate.name:<{width}}", label, context, result, doubt)
    return safe("  ".join(filter(None, columns)))


def _words(outcome: Outcome) -> str:
    return outcome.replace("_", " ")
