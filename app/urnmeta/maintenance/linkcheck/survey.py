"""Visit many pages: each site's one after another, and the sites side by side."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import Callable, Coroutine, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from urnmeta.maintenance.linkcheck.addresses import AddressBook
from urnmeta.maintenance.linkcheck.answer import Visit
from urnmeta.maintenance.linkcheck.journal import Journal
from urnmeta.maintenance.linkcheck.outage import doubted_pages
from urnmeta.maintenance.linkcheck.report import Outcome
from urnmeta.maintenance.linkcheck.request import open_session
from urnmeta.maintenance.linkcheck.visitor import Visitor, site_of

Progress: TypeAlias = Callable[[int, int], object]
_T = TypeVar("_T")


def survey(
    pages: Mapping[str, int], journal: Journal, rate: float, timeout: float, progress: Progress
) -> dict[str, Visit]:
    """A visit to each of `pages`, which gives the number of links to each."""

    async def work() -> dict[str, Visit]:
        book = AddressBook()
        async with open_session(book, timeout) as session:
            visitor = Visitor(session, book, journal, rate)
            visits = await _visit_all(visitor, pages, progress)
            return await _without_outages(visitor, visits, pages)

    if not _in_event_loop():
        return asyncio.run(work())
    with ThreadPoolExecutor(1) as thread:  # A notebook's own loop cannot be entered again.
        return thread.submit(asyncio.run, work()).result()


async def _visit_all(
    visitor: Visitor, pages: Mapping[str, int], progress: Progress
) -> dict[str, Visit]:
    visits: dict[str, Visit] = {}

    async def visit_site(own_pages: list[str]) -> None:
        for page in own_pages:
            visits[page] = await visitor.visit(page)
            progress(len(visits), len(pages))

    progress(0, len(pages))
    await _together(map(visit_site, _by_site(pages).values()))
    return visits


async def _without_outages(
    visitor: Visitor, visits: dict[str, Visit], pages: Mapping[str, int]
) -> dict[str, Visit]:
    links: Counter[str] = Counter()
    for page, visit in visits.items():
        links[visit.urls[-1]] += pages[page]
    by_site = await _together(
        doubted_pages(visitor, site, {url: visitor.answers[url] for url in urls}, links)
        for site, urls in _by_site(visitor.answers).items()
    )
    doubted = {url: reason for reasons in by_site for url, reason in reasons.items()}
    for page, visit in visits.items():
        if reason := doubted.get(visit.urls[-1]):
            answer = replace(visit.answer, outcome=Outcome.NOT_REACHED, detail=reason)
            visits[page] = replace(visit, answer=answer)
    return visits


def _by_site(urls: Iterable[str]) -> dict[str, list[str]]:
    sites = defaultdict(list)
    for url in urls:
        sites[site_of(url)].append(url)
    return sites


async def _together(jobs: Iterable[Coroutine[Any, Any, _T]]) -> list[_T]:
    """Unlike a task group, this raises a job's error as it is, for the caller to catch."""
    tasks = [asyncio.create_task(job) for job in jobs]
    try:
        return await asyncio.gather(*tasks)
    finally:
        for task in tasks:
            task.cancel()


def _in_event_loop() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True
