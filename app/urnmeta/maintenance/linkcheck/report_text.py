"""A check's findings, short enough to read when a whole site has failed."""

import shlex
from collections import defaultdict
from collections.abc import Iterator, Sequence

from urnmeta.maintenance.linkcheck.report import LinkReport, LinkResult, Outcome
from urnmeta.maintenance.linkcheck.visitor import site_of

# For one site and one reason.
_MOST_LINES = 10


def as_text(report: LinkReport, data: str | None) -> str:
    """`data` is the operator's folder, for the commands that are suggested."""
    sections = [_section(outcome, report.links) for outcome in Outcome if outcome != Outcome.OK]
    sections += [_moves(report, data), _summary(report)]
    return "\n\n".join(filter(None, map("\n".join, sections)))


def _section(outcome: Outcome, links: Sequence[LinkResult]) -> Iterator[str]:
    groups: defaultdict[tuple[str, str], defaultdict[str, list[LinkResult]]]
    groups = defaultdict(lambda: defaultdict(list))
    for link in links:
        if link.outcome is outcome:
            subject = link.url if outcome is Outcome.MISSING_ANCHOR else link.page
            reason = "" if outcome is Outcome.MOVED else link.detail
            groups[site_of(link.url), reason][subject].append(link)
    if groups:
        yield _name(outcome).capitalize()
    for (site, reason), subjects in groups.items():
        yield from (_line(alike, reason) for alike in list(subjects.values())[:_MOST_LINES])
        if len(subjects) > _MOST_LINES:
            yield f"  and {len(subjects) - _MOST_LINES:,} more like these on {site} (see --json)"


def _line(alike: list[LinkResult], reason: str) -> str:
    link, several = alike[0], len(alike) > 1
    line = f"  {link.page if several else link.url}"
    if link.moved_to:
        line += f" -> {link.moved_to.partition('#')[0] if several else link.moved_to}"
    line += f" ({len(alike):,} links)" if several else f" ({link.urns[0]})"
    return f"{line}: {reason}" if reason else line


def _moves(report: LinkReport, data: str | None) -> Iterator[str]:
    for move in report.moves:
        yield f"To update {move.links:,} moved links at once:"
        arguments = ["--move-links", move.old, move.new, "--data", data or "DIR"]
        yield f"  urnmeta import {shlex.join(arguments)}"


def _summary(report: LinkReport) -> Iterator[str]:
    if report.resumed:
        yield f"Resumed an interrupted check, with {_count(report.resumed, 'answer')} from it."
    pages = _count(len({link.page for link in report.links}), "page")
    counts = ", ".join(f"{count:,} {_name(outcome)}" for outcome, count in report.counts.items())
    yield f"{_count(len(report.links), 'link')} on {pages}: {counts}."
    working = (link for link in report.links if link.outcome in (Outcome.OK, Outcome.MOVED))
    if unverified := sum(bool(link.detail) for link in working):
        yield f"{_count(unverified, 'anchor')} could not be verified (see --json)."
    marks = f"{_count(len(report.newly_dead), 'link')} dead and {len(report.revived):,} alive again"
    if report.applied:
        yield f"Marked {marks}."
    elif report.newly_dead or report.revived:
        yield f"--apply would mark {marks}."


def _name(outcome: Outcome) -> str:
    return outcome.replace("_", " ")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
