"""One GET, bounded in time and size. Whatever goes wrong becomes an `Answer`."""

import asyncio
import os
import ssl
import time
from dataclasses import dataclass, replace
from http import HTTPStatus
from importlib.metadata import version
from urllib.request import getproxies, proxy_bypass

import aiohttp
from yarl import URL

from urnmeta.core.retry_after import seconds_to_wait
from urnmeta.maintenance.linkcheck.addresses import AddressBook
from urnmeta.maintenance.linkcheck.page import Notice, Page, read_page
from urnmeta.maintenance.linkcheck.report import Outcome
from urnmeta.settings import KIB, MIB

_REFUSALS = (401, 403, 407, 429, 451)
# Counted after decompression.
MAX_PAGE_BYTES = 16 * MIB
# RFC 9309 asks for at least 500 KiB.
MAX_ROBOTS_BYTES = 512 * KIB
AGENT = "urnmeta"
_HTML = ("text/html", "application/xhtml+xml")


@dataclass(frozen=True, kw_only=True)
class Answer:
    """`outcome` is for this URL alone: MOVED is a permanent redirect, and a temporary one is OK.

    `status` is None if nothing was answered, and `page` unless it was HTML. `retry_at` is the
    time that Retry-After named. `text` is the body, kept only of a robots.txt.
    """

    outcome: Outcome
    detail: str = ""
    status: int | None = None
    location: str = ""
    page: Page | None = None
    retry_at: float | None = None
    text: str = ""

    @property
    def works(self) -> bool:
        return self.outcome in (Outcome.OK, Outcome.MOVED)

    @property
    def wait(self) -> float:
        """The seconds that are left of the pause that the server asked for."""
        return max(0.0, (self.retry_at or 0.0) - time.time())


def not_reached(detail: str) -> Answer:
    return Answer(outcome=Outcome.NOT_REACHED, detail=detail)


def _interpret(
    status: int, *, location: str, page: Page | None, challenged: bool, asks_to_wait: bool
) -> Answer:
    """What an HTTP response means. `challenged` is whether its headers announce a bot check."""
    notice = Notice.CHALLENGE if challenged else page and page.notice
    if status in (301, 302, 303, 307, 308) and location and not challenged:
        outcome = Outcome.MOVED if status in (301, 308) else Outcome.OK
        return Answer(outcome=outcome, status=status, location=location)
    if 200 <= status < 300 and notice in (None, Notice.NOT_FOUND) and page and page.refresh:
        return Answer(outcome=Outcome.MOVED, status=status, location=page.refresh)
    if 200 <= status < 300 and not notice:
        return Answer(outcome=Outcome.OK, status=status, page=page)
    detail = _status_line(status)
    if status in (404, 410) and notice in (None, Notice.NOT_FOUND) and not asks_to_wait:
        return Answer(outcome=Outcome.DEAD, detail=detail, status=status)
    blocked = notice is Notice.CHALLENGE or status in _REFUSALS
    return Answer(
        outcome=Outcome.BLOCKED if blocked else Outcome.NOT_REACHED,
        detail=f"{detail}, with {notice}" if notice else detail,
        status=status,
    )


def _status_line(status: int) -> str:
    """With the standard phrase: a server's own could hold anything, terminal codes included."""
    try:
        return f"{status} {HTTPStatus(status).phrase}"
    except ValueError:
        return f"status {status}"


def open_session(book: AddressBook, timeout: float) -> aiohttp.ClientSession:
    """`timeout` is for the whole of a request, so a server cannot hold it by dripping."""
    return aiohttp.ClientSession(
        connector=aiohttp.TCPConnector(resolver=book),
        timeout=aiohttp.ClientTimeout(total=timeout, ceil_threshold=float("inf")),
        headers={
            "User-Agent": f"{AGENT}/{version('urnmeta')} (link checker)",
            # A PURL gives the documentation only to those who ask for HTML.
            "Accept": "text/html, application/xhtml+xml, */*;q=0.5",
        },
        cookie_jar=aiohttp.DummyCookieJar(),
        max_field_size=64 * KIB,
    )


async def request(session: aiohttp.ClientSession, url: URL, robots: bool) -> Answer:
    """With `robots`, the body is read as a robots.txt, whatever type it is said to have."""
    try:
        async with session.get(url, allow_redirects=False, proxy=_proxy(url)) as response:
            page, text = (None, await _rules(response)) if robots else (await _page(response), "")
    except TimeoutError:
        return not_reached(f"no full answer in {session.timeout.total:g} s")
    except (aiohttp.ClientError, OSError, ValueError) as error:
        return not_reached(_cause(error))
    headers = response.headers
    wait = seconds_to_wait(headers.get("Retry-After", ""), headers.get("Date", ""))
    answer = _interpret(
        response.status,
        location=headers.get("Location", ""),
        page=page,
        challenged="cf-mitigated" in headers or "x-amzn-waf-action" in headers,
        asks_to_wait=wait is not None,
    )
    return replace(answer, text=text, retry_at=None if wait is None else time.time() + wait)


def _proxy(url: URL) -> str | None:
    """Not left to aiohttp, which would also send every site what it finds in ~/.netrc."""
    proxy = None if proxy_bypass(url.raw_host or "") else getproxies().get(url.scheme)
    return f"http://{proxy}" if proxy and "://" not in proxy else proxy


async def _page(response: aiohttp.ClientResponse) -> Page | None:
    is_html = response.content_type in _HTML or "Content-Type" not in response.headers
    if not is_html or 300 <= response.status < 400:
        return None
    content, cut = await _body(response, MAX_PAGE_BYTES)
    # In a thread, or a long page would use up the time of the other hosts' requests.
    return await asyncio.to_thread(read_page, content, response.charset, cut)


async def _rules(response: aiohttp.ClientResponse) -> str:
    if not 200 <= response.status < 300:
        return ""
    content, cut = await _body(response, MAX_ROBOTS_BYTES)
    # Half a rule would cover more than the whole one.
    return (content.rpartition(b"\n")[0] if cut else content).decode("utf-8-sig", "replace")


async def _body(response: aiohttp.ClientResponse, limit: int) -> tuple[bytes, bool]:
    """At most `limit` bytes, and whether there were more."""
    content = bytearray()
    while len(content) <= limit and (block := await response.content.read(64 * KIB)):
        content += block
    response.release()
    return bytes(content[:limit]), len(content) > limit


def _cause(error: Exception) -> str:
    if isinstance(error, aiohttp.ClientConnectorDNSError):
        return "the host name was not found"
    if isinstance(error.__cause__, ssl.SSLCertVerificationError):
        return f"TLS certificate refused: {error.__cause__.verify_message}"
    if isinstance(error, aiohttp.ClientSSLError | ssl.SSLError):
        return "the TLS handshake failed"
    if isinstance(error, aiohttp.ClientProxyConnectionError | aiohttp.ClientHttpProxyError):
        return "the proxy made no connection"
    if isinstance(error, OSError) and error.errno:
        return os.strerror(error.errno).lower()
    if isinstance(error, ValueError):
        return "the address cannot be used"
    return "the answer was broken or cut off"
