"""Visit many pages: each site's one after another, and the sites side by side."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import Callable, Coroutine, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from urnmeta.maintenance.linkcheck.addresses import AddressBook
from urnmeta.maintenance.linkcheck.journal import Journal
from urnmeta.maintenance.linkcheck.report import Outcome
from urnmeta.maintenance.linkcheck.request import Answer, open_session
from urnmeta.maintenance.linkcheck.visitor import Visit, Visitor, site_of

Progress: TypeAlias = Callable[[int, int], object]
_T = TypeVar("_T")
# So many pages in a row, or so many links on them, are too much to take on trust.
_SUSPECT_PAGES = 3
_SUSPECT_LINKS = 10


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
        _doubted_pages(visitor, site, {url: visitor.answers[url] for url in urls}, links)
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


async def _doubted_pages(
    visitor: Visitor, site: str, answers: Mapping[str, Answer], links: Counter[str]
) -> dict[str, str]:
    """The site's URLs whose 404 is not to be believed, each with the reason.

    `answers` are the site's in the order they came, and `links` counts those ending at each URL.
    """
    suspect = [
        run
        for run in _runs_of_404(answers)
        if len(run) >= _SUSPECT_PAGES or sum(links[url] for url in run) >= _SUSPECT_LINKS
    ]
    witness = next((url for url in reversed(list(answers)) if _is_page(answers[url])), site)
    doubted: dict[str, str] = {}
    for run in suspect:
        # The witness comes first and last, or the site could recover or fail in between.
        if not await _works(visitor, witness):
            doubted |= dict.fromkeys(run, "404, but nothing else on the site works either")
        elif not (await _still_gone(visitor, run) and await _works(visitor, witness)):
            doubted |= dict.fromkeys(run, "404, but the site's answers come and go")
    return doubted


def _runs_of_404(answers: Mapping[str, Answer]) -> Iterator[list[str]]:
    """Those with no working page between them. A 410 is never sent by accident."""
    run: list[str] = []
    for url, answer in answers.items():
        if answer.outcome is Outcome.DEAD and answer.status == 404:
            run.append(url)
        elif _is_page(answer):
            yield run
            run = []
    yield run


def _is_page(answer: Answer) -> bool:
    return answer.works and not answer.location


async def _works(visitor: Visitor, url: str) -> bool:
    return (await visitor.visit_again(url)).answer.works


async def _still_gone(visitor: Visitor, run: list[str]) -> bool:
    for url in dict.fromkeys((run[0], run[len(run) // 2], run[-1])):
        if (await visitor.visit_again(url)).answer.outcome is not Outcome.DEAD:
            return False
    return True
