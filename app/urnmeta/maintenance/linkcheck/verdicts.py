"""From the visits to pages to a result for each link."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from urllib.parse import urlsplit

from urnmeta.maintenance.linkcheck.page import Page
from urnmeta.maintenance.linkcheck.report import LinkResult, Outcome
from urnmeta.maintenance.linkcheck.request import not_reached
from urnmeta.maintenance.linkcheck.visitor import Visit, site_of

# When this many different pages lead to the top of one, it is not the new home of any.
_CATCH_ALL_PAGES = 5
_INDEX = re.compile(r"/(index\.\w+)?$")
# That not one of so many is in the HTML is itself a sign of a script at work.
_MANY_ANCHORS = 20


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


def absent_anchors(page: Page | None, fragments: Collection[str]) -> dict[str, tuple[Outcome, str]]:
    """The outcome and the reason for each fragment that was not found in the page."""
    # What follows :~: is text for the browser to find.
    names = {fragment: fragment.partition(":~:")[0] for fragment in fragments}
    names = {fragment: name for fragment, name in names.items() if name.lower() not in ("", "top")}
    if page is None:
        return dict.fromkeys(names, (Outcome.OK, "the page is not HTML"))
    anchors = set(page.anchors)
    absent = {f: name for f, name in names.items() if anchors.isdisjoint(page.spellings(name))}
    if page.cut:
        return dict.fromkeys(absent, (Outcome.OK, "the page is too long to read to the end"))
    scripted = page.filled_by_script or (page.has_own_script and len(names) >= _MANY_ANCHORS)
    # A page that has some of the anchors in its HTML would have the others there too.
    if page.computes_ids or (scripted and len(absent) == len(names)):
        return dict.fromkeys(absent, (Outcome.OK, "the page's script may make it"))
    folded = {anchor.lower() for anchor in anchors}
    return {
        fragment: (Outcome.MISSING_ANCHOR, _reason(page.spellings(name), folded))
        for fragment, name in absent.items()
    }


def _reason(spellings: set[str], folded_anchors: set[str]) -> str:
    if any(spelling.lower() in folded_anchors for spelling in spellings):
        return "the page has it only in another letter case"
    return "the page has no such id or name"
