"""Tell pages that are gone from a site that, for the time being, answers 404 to everything."""

from collections import Counter
from collections.abc import Iterator, Mapping

from urnmeta.maintenance.linkcheck.answer import Answer
from urnmeta.maintenance.linkcheck.report import Outcome
from urnmeta.maintenance.linkcheck.visitor import Visitor

# So many pages in a row, or so many links on them, are too much to take on trust.
SUSPECT_PAGES = 3
SUSPECT_LINKS = 10


async def doubted_pages(
    visitor: Visitor, site: str, answers: Mapping[str, Answer], links: Counter[str]
) -> dict[str, str]:
    """The site's URLs whose 404 is not to be believed, each with the reason.

    `answers` are the site's in the order they came, and `links` counts those ending at each URL.
    """
    suspect = [
        run
        for run in _runs_of_404(answers)
        if len(run) >= SUSPECT_PAGES or sum(links[url] for url in run) >= SUSPECT_LINKS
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
