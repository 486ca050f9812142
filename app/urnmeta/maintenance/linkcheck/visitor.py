"""Follows links as a polite reader would, asking for each URL once."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable
from urllib.parse import quote, urljoin

import aiohttp
from yarl import URL

from urnmeta.maintenance.linkcheck.addresses import AddressBook, may_redirect
from urnmeta.maintenance.linkcheck.journal import Journal
from urnmeta.maintenance.linkcheck.manners import MAX_ATTEMPTS, MAX_WAIT_SECONDS, Pace, Patience
from urnmeta.maintenance.linkcheck.report import Outcome
from urnmeta.maintenance.linkcheck.request import Answer, Visit, not_reached, request

MAX_REDIRECTS = 10
MAX_HOSTS_AT_ONCE = 16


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
        self._room = asyncio.Semaphore(MAX_HOSTS_AT_ONCE)

    async def visit(self, page: str) -> Visit:
        return await self._follow(page, self._ask_once)

    async def visit_again(self, page: str) -> Visit:
        """How things stand now, whatever was answered before."""
        return await self._follow(page, self._ask)

    async def _follow(self, page: str, ask: Callable[[str], Awaitable[Answer]]) -> Visit:
        urls, moved_to, fragment, permanent = [page], "", "", True
        while (answer := await ask(urls[-1])).location:
            target = _absolute(urls[-1], answer.location)
            url, _, given = target.partition("#")
            if objection := await self._objection(urls, url):
                return Visit(tuple(urls), not_reached(objection))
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
                self.answers[url] = await self._ask(url)
                self._journal.add(url, self.answers[url])
        return self.answers[url]

    async def _ask(self, url: str) -> Answer:
        if not (host := _web_host(url)):
            return not_reached("the address cannot be used")
        pace, patience = self._pace[host], self._patience[site_of(url)]
        async with pace.turn:
            if patience.verdict:
                return patience.verdict
            for _ in range(MAX_ATTEMPTS):
                await pace.wait()
                async with self._room:
                    answer, asked = await request(self._session, URL(url, encoded=True))
                wait = 0.0 if answer.works else asked or 0.0
                pace.rest(answer, wait if wait <= MAX_WAIT_SECONDS else 0.0)
                patience.note(answer, wait)
                invited_back = answer.status == 429 or (asked is not None and not answer.works)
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
