"""From the visits to pages to a result for each link."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from urllib.parse import urlsplit

from urnmeta.maintenance.linkcheck.anchors import absent_anchors
from urnmeta.maintenance.linkcheck.answer import Visit, not_reached
from urnmeta.maintenance.linkcheck.report import LinkResult, Outcome
from urnmeta.maintenance.linkcheck.visitor import site_of

# When this many different pages lead to the top of one, it is not the new home of any.
_CATCH_ALL_PAGES = 5
_INDEX = re.compile(r"/(index\.\w+)?$")


def judge(
    links: Mapping[str, Sequence[LinkResult]], visits: Mapping[str, Visit]
) -> Iterator[LinkResult]:
    """Fill in the result of each of `links`, which are given by page."""
    arrivals = defaultdict(set)
    for page, visit in visits.items():
        arrivals[visit.urls[-1]].add(_path(page))
    for page, own_links in links.items():
        visit = visits[page]
        answer = visit.answer
        if _ends_in_catch_all(visit, len(arrivals[visit.urls[-1]]), own_links):
            answer = not_reached(f"redirects to a general page, {visit.urls[-1]}")
        if answer.works:
            yield from _on_working_page(own_links, visit)
        else:
            for link in own_links:
                yield replace(
                    link, outcome=answer.outcome, detail=answer.detail, status=answer.status
                )


def _on_working_page(links: Sequence[LinkResult], visit: Visit) -> Iterator[LinkResult]:
    fragments = [link.url.partition("#")[2] for link in links]
    # A redirect that names an anchor overrides the link's, and is its own site's to keep right.
    absent = {} if visit.fragment else absent_anchors(visit.answer.page, fragments)
    for link, fragment in zip(links, fragments, strict=True):
        outcome, detail = absent.get(fragment, (Outcome.OK, ""))
        moved_to = visit.moved_to
        if moved_to and fragment and "#" not in moved_to:
            moved_to += f"#{fragment}"
        yield replace(
            link,
            outcome=Outcome.MOVED if moved_to and outcome is Outcome.OK else outcome,
            detail=detail,
            status=visit.answer.status,
            moved_to=moved_to or None,
        )


def _ends_in_catch_all(visit: Visit, arrivals: int, links: Sequence[LinkResult]) -> bool:
    """Sites send readers to the front page, or a page for all, when they cannot serve them."""
    first, last = visit.urls[0], visit.urls[-1]
    if not visit.answer.works or visit.fragment or _path(first) == _path(last):
        return False
    same_site = site_of(first) == site_of(last)
    general = arrivals >= _CATCH_ALL_PAGES or (same_site and not _path(last))
    # A temporary redirect to another site is a PURL at work. A permanent one is reported as the
    # move that it claims to be, but is no reason to revive a link.
    return general and (any(link.was_dead for link in links) if visit.moved_to else same_site)


def _path(url: str) -> str:
    return _INDEX.sub("", urlsplit(url).path)
