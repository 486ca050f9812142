import threading
from itertools import pairwise

import pytest

from tests.support.mock_sites import closed_port, in_turn, page, redirect, reply
from urnmeta.maintenance.linkcheck.manners import (
    MAX_ATTEMPTS,
    MAX_FAILURES,
    MAX_SILENCES,
)


def gaps(site):
    return [later.time - earlier.time for earlier, later in pairwise(site.asked)]


def test_each_page_is_fetched_once(site, check):
    manual = site({"/a": page("1", "2"), "/a?lang=fi": page("1"), "/b": redirect(301, "/a")})
    check(manual.urls("/a", "/a#1", "/a#2", "/a?lang=fi#1", "/b#1", "/gone#1", "/gone#2"))
    assert manual.paths == ["/a", "/a?lang=fi", "/b", "/gone"]


def test_checker_says_what_it_is(site, check):
    manual = site({"/a": page()})
    check(manual.urls())
    assert manual.asked[0].headers["User-Agent"].startswith("urnmeta/")


def test_rate_holds_for_redirects_from_other_hosts_too(site, check):
    manual = site({path: page() for path in ("/a", "/b", "/c")})
    purl = site({"/c": redirect(302, f"{manual.url}/c")})
    check(manual.urls("/a", "/b") + purl.urls(), rate=10)
    assert len(gaps(manual)) == 2
    assert min(gaps(manual)) >= 0.099


def test_hosts_are_asked_side_by_side(site, check):
    meeting = threading.Barrier(3, timeout=20)

    def once_all_are_asked(handler):
        meeting.wait()
        page()(handler)

    report = check([site({"/a": once_all_are_asked}).urls()[0] for _ in range(3)])
    assert report.counts["ok"] == 3


@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_waited_out(site, check, status):
    manual = site({"/a": in_turn(reply(status, Retry_After=1), page())})
    assert check(manual.urls()).links[0].outcome == "ok"
    assert gaps(manual)[0] >= 0.999


@pytest.mark.parametrize("status", [301, 307])
def test_retry_after_on_a_redirect_delays_the_next_request_on_any_host(site, check, status):
    new = site({"/b": page()})
    old = site({"/a": reply(status, Location=f"{new.url}/b", Retry_After=1)})
    assert check(old.urls()).links[0].status == 200
    assert old.paths == ["/a"]
    assert new.asked[0].time - old.asked[0].time >= 0.99


def test_redirect_that_asks_for_a_long_pause_is_not_followed(site, check):
    manual = site({"/a": reply(301, Location="/gone", Retry_After=3600), "/b": page()})
    assert [link.outcome for link in check(manual.urls()).links] == ["not_reached", "ok"]
    assert manual.paths == ["/a", "/b"]


@pytest.mark.parametrize("pause", ["86400", "9" * 400, "Fri, 01 Jan 2100 00:00:00 GMT"])
def test_site_that_asks_for_a_long_pause_is_left_alone(site, check, pause):
    manual = site({"/a": reply(429, Retry_After=pause), "/b": page()})
    assert check(manual.urls()).counts["blocked"] == 2
    assert manual.paths == ["/a"]


def test_retries_are_bounded(site, check):
    manual = site({"/a": reply(429, Retry_After=0)})
    assert check(manual.urls()).links[0].outcome == "blocked"
    assert len(manual.asked) == MAX_ATTEMPTS


def test_site_that_keeps_failing_is_given_up(site, check):
    failing, fine = site({f"/{n}": reply(500) for n in range(30)}), site({"/a": page()})
    report = check(failing.urls() + fine.urls())
    assert (report.counts["not_reached"], report.counts["ok"]) == (30, 1)
    assert len(failing.asked) == MAX_FAILURES


def test_silent_site_is_given_up_sooner(check):
    base = closed_port()
    links = check([f"{base}/{n}" for n in range(9)]).links
    assert sum(not link.detail.startswith("not asked") for link in links) == MAX_SILENCES


def test_proxy_of_the_environment_is_used(site, check, monkeypatch):
    url = f"{closed_port()}/a"
    monkeypatch.setenv("http_proxy", site({url: page()}).url)
    assert check([url]).links[0].outcome == "ok"
