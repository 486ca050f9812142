"""Check the registry's documentation links, and record which are dead."""

import math
import os
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from urnmeta.core.resolver import unknown_format
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.links import mark_links
from urnmeta.maintenance.linkcheck.journal import open_journal
from urnmeta.maintenance.linkcheck.moves import suggest_moves
from urnmeta.maintenance.linkcheck.report import LinkReport, LinkResult, Outcome
from urnmeta.maintenance.linkcheck.survey import Progress, survey
from urnmeta.maintenance.linkcheck.verdicts import judge
from urnmeta.registry.snapshot import Snapshot

DEFAULT_RATE = 1.0
DEFAULT_TIMEOUT = 30.0


def check_links(
    codes: str | Iterable[str] = (),
    *,
    data: str | os.PathLike[str] | None = None,
    apply: bool = False,
    rate: float = DEFAULT_RATE,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress | None = None,
) -> LinkReport:
    """Fetch the pages that these formats, or all, link to. An interrupted check is resumed.

    With `apply`, the folder `data` is told which links are dead and which work again. `rate` is
    the most requests a second to one host, and `timeout` the most seconds for one request.
    `progress` is called with the number of pages done and the number in all.
    """
    for name, value in (("rate", rate), ("timeout", timeout)):
        if not 0 < value < math.inf:
            raise InvalidInput(f"The {name} must be a number above 0, not {value}.")
    if apply and not data:
        raise InvalidInput("Dead links can be marked only in a data folder. Name one.")
    snapshot = Snapshot.open(data)
    chosen = _chosen_codes(snapshot, [codes] if isinstance(codes, str) else codes)
    unchecked = _links_by_page(snapshot, chosen)
    with open_journal(str(Path(data).resolve()) if data else "", *chosen) as journal:
        pages = {page: len(links) for page, links in unchecked.items()}
        visits = survey(pages, journal, rate, timeout, progress or (lambda done, total: None))
        links = sorted(judge(unchecked, visits), key=lambda link: link.url)
        dead = [x.url for x in links if x.outcome is Outcome.DEAD and not x.was_dead]
        alive = [x.url for x in links if x.outcome in (Outcome.OK, Outcome.MOVED) and x.was_dead]
        if apply and data and (dead or alive):
            mark_links(data, dead=dead, alive=alive)
    return LinkReport(
        links=tuple(links),
        moves=tuple(suggest_moves(links)),
        newly_dead=tuple(dead),
        revived=tuple(alive),
        applied=apply,
        resumed=len(journal.earlier),
    )


def _chosen_codes(snapshot: Snapshot, codes: Iterable[str]) -> list[str]:
    chosen = sorted({code.lower() for code in codes})
    for code in chosen:
        if code not in snapshot.codes:
            raise unknown_format(snapshot, code)
    return chosen or snapshot.codes


def _links_by_page(snapshot: Snapshot, codes: list[str]) -> dict[str, list[LinkResult]]:
    """Every link, dead ones too, as not reached yet."""
    urns: defaultdict[tuple[str, bool], dict[str, None]] = defaultdict(dict)
    for code in codes:
        for element in snapshot.elements(code):
            for link in element.links:
                urns[link.url, link.dead][element.urn] = None
    pages = defaultdict(list)
    for (url, dead), own in sorted(urns.items()):
        result = LinkResult(url=url, outcome=Outcome.NOT_REACHED, was_dead=dead, urns=tuple(own))
        pages[result.page].append(result)
    return pages
