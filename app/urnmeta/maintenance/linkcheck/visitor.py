"""Follows links as a polite reader would, asking for each URL once."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from functools import partial
from urllib.parse import quote, urljoin

import aiohttp
from protego import Protego
from yarl import URL

from urnmeta.maintenance.linkcheck.addresses import AddressBook, may_redirect
from urnmeta.maintenance.linkcheck.journal import Journal
from urnmeta.maintenance.linkcheck.manners import MAX_ATTEMPTS, MAX_WAIT_SECONDS, Pace, Patience
from urnmeta.maintenance.linkcheck.report import Outcome
from urnmeta.maintenance.linkcheck.request import AGENT, Answer, not_reached, request

MAX_REDIRECTS = 10
MAX_HOSTS_AT_ONCE = 16
_FORBIDDEN = Answer(outcome=Outcome.NOT_CHECKED, detail="forbidden by robots.txt")


@dataclass(frozen=True)
class Visit:
    """The URLs passed on the way from a link's page, without fragments, and the last answer.

    `moved_to` is where the permanent redirects at the start led. `fragment` is one that a
    redirect gave, which takes the place of the link's own. `astray`: the last redirect led where
    none is followed.
    """

    urls: tuple[str, ...]
    answer: Answer
    moved_to: str = ""
    fragment: str = ""
    astray: bool = False


def site_of(url: str) -> str:
    """The URL of the front page."""
    return "/".join(url.partition("?")[0].split("/")[:3]).lower() + "/"


class Visitor:
    """`answers` holds the first answer for each URL, in the order in which they came."""

    def __init__(
        self, session: aiohttp.ClientSession, book: AddressBook, journal: Journal, rate: float
    ):
        self.answers = dict(journal.earlier)
        self._session, self._book, self._journal = session, book, journal
        self._asking: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._pace: defaultdict[str, Pace] = defaultdict(lambda: Pace(rate))
        self._patience: defaultdict[str, Patience] = defaultdict(Patience)
        self._robots: dict[str, Protego] = {}
        self._reading_robots: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._room = asyncio.Semaphore(MAX_HOSTS_AT_ONCE)

    async def visit(self, page: str) -> Visit:
        return await self._follow(page, self._ask_once)

    async def visit_again(self, page: str) -> Visit:
        """How things stand now, whatever was answered before."""
        return await self._follow(page, self._ask_if_allowed)

    async def _follow(self, page: str, ask: Callable[[str], Awaitable[Answer]]) -> Visit:
        urls, moved_to, fragment, permanent = [page], "", "", True
        while (answer := await ask(urls[-1])).location:
            target = _absolute(urls[-1], answer.location)
            url, _, given = target.partition("#")
            if objection := await self._objection(urls, url):
                return Visit(tuple(urls), not_reached(objection), astray=True)
            if answer.wait > MAX_WAIT_SECONDS:
                too_long = f"redirects only after a pause of over {MAX_WAIT_SECONDS} s"
                return Visit(tuple(urls), not_reached(too_long))
            await asyncio.sleep(answer.wait)
            urls.append(url)
            fragment = given or fragment
            if permanent := permanent and answer.outcome is Outcome.MOVED:
                moved_to = f"{url}#{fragment}" if fragment else url
        return Visit(tuple(urls), answer, moved_to, fragment)

    async def _objection(self, urls: list[str], target: str) -> str | None:
        if not (host := _web_host(target)):
            return "redirects to something that is not an http or https URL"
        if target in urls:
            return "redirects in a circle"
        if len(urls) > MAX_REDIRECTS:
            return f"redirects more than {MAX_REDIRECTS} times"
        source, addresses = _web_host(urls[-1]), self._book.addresses
        if source != host and not may_redirect(await addresses(source), await addresses(host)):
            return "redirects from a public host to a private address"
        return None

    async def _ask_once(self, url: str) -> Answer:
        async with self._asking[url]:
            if url not in self.answers:
                self.answers[url] = await self._ask_if_allowed(url)
                self._journal.add(url, self.answers[url])
        return self.answers[url]

    async def _ask_if_allowed(self, url: str) -> Answer:
        if not _web_host(url):
            return not_reached("the address cannot be used")
        site = site_of(url)
        async with self._reading_robots[site]:
            if site not in self._robots and (failure := await self._read_robots(site)):
                return failure
        return await self._ask(url) if self._robots[site].can_fetch(url, AGENT) else _FORBIDDEN

    async def _read_robots(self, site: str) -> Answer | None:
        """RFC 9309 §2.3.1: a missing file allows all, and a failing one nothing while it fails."""
        visit = await self._follow(f"{site}robots.txt", partial(self._ask, robots=True))
        answer, status = visit.answer, visit.answer.status
        if status is None and not visit.astray:
            return answer
        if status and (status >= 500 or status == 429 or (status >= 400 and answer.wait)):
            return replace(answer, status=None, detail=f"robots.txt answers {answer.detail}")
        self._robots[site] = rules = Protego.parse(answer.text)
        self._pace[_web_host(site)].keep_to(rules.crawl_delay(AGENT) or 0.0)
        return None

    async def _ask(self, url: str, robots: bool = False) -> Answer:
        pace, patience = self._pace[_web_host(url)], self._patience[site_of(url)]
        async with pace.turn:
            if patience.verdict:
                return patience.verdict
            for _ in range(MAX_ATTEMPTS):
                await pace.wait()
                async with self._room:
                    answer = await request(self._session, URL(url, encoded=True), robots)
                pace.rest(answer)
                patience.note(answer)
                invited_back = answer.status == 429 or (answer.retry_at and not answer.works)
                if patience.verdict or not invited_back:
                    break
        return answer


def _absolute(base: str, location: str) -> str:
    """In ASCII, as servers often send raw spaces and letters. Empty if it is no URL."""
    try:
        escaped = quote(location.strip(), safe="%/:?#[]@!$&'()*+,;=", errors="surrogateescape")
        return urljoin(base, escaped)
    except ValueError:
        return ""


def _web_host(url: str) -> str:
    """The host as the client will read it. Empty unless it is a sound http or https URL."""
    try:
        parsed = URL(url, encoded=True)
        return (parsed.raw_host or "").lower() if parsed.scheme in ("http", "https") else ""
    except ValueError:
        return ""
