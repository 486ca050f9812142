import pytest

from tests.support.mock_sites import hang_up, in_turn, page, redirect, reply
from urnmeta.maintenance.linkcheck.request import MAX_ROBOTS_BYTES


def rules(*lines):
    return reply(body="\n".join(lines), Content_Type="text/plain")


NOTHING = rules("User-agent: *", "Disallow: /")


@pytest.mark.parametrize(
    ("lines", "allowed"),
    [
        (["User-agent: *", "Disallow: /a/"], ["/b.pdf"]),
        (["User-agent: *", "Disallow: /*.pdf$"], ["/a/1", "/a/2?x=1"]),
        (["User-agent: *", "Disallow: /*?x="], ["/a/1", "/b.pdf"]),
        (["User-agent: *", "Disallow: /", "Allow: /a/", "Disallow: /a/2"], ["/a/1"]),
        (
            ["User-agent: *", "Disallow: /a/1", "Allow: /a/1", "Disallow: /%62"],
            ["/a/1", "/a/2?x=1"],
        ),
        (["User-agent: *", "Disallow: /", "User-agent: URNmeta", "Disallow: /a"], ["/b.pdf"]),
        (["User-agent: other", "Disallow: /", "", "User-agent: *", "Disallow: /a"], ["/b.pdf"]),
        (["\ufeffUser-agent: *\r", "Disallow: / # all"], []),
    ],
)
def test_only_allowed_pages_are_asked_for(site, check, lines, allowed):
    manual = site({path: page() for path in ("/a/1", "/a/2?x=1", "/b.pdf")})
    manual.robots = rules(*lines)
    counts = check(manual.urls()).counts
    assert (manual.paths, len(manual.asked_for_robots)) == (allowed, 1)
    assert (counts["ok"], counts["not_checked"]) == (len(allowed), 3 - len(allowed))


def test_forbidden_page_is_neither_marked_nor_unmarked(site, check, data, run):
    manual = site({"/a": reply(410), "/b": page()})
    assert check(manual.urls(), data=data, apply=True).newly_dead == (f"{manual.url}/a",)
    manual.routes, manual.robots = {"/a": page(), "/b": reply(410)}, NOTHING
    result = run("check-links", "--rate", 1000, "--data", data, "--apply")
    assert result.exit_code == 0
    assert "Not checked\n" in result.stdout
    assert "forbidden by robots.txt" in result.stdout
    assert "Marked 0 links dead and 0 alive again." in result.stdout


def test_target_of_a_redirect_is_under_its_own_hosts_rules(site, check):
    closed = site({})
    closed.robots = NOTHING
    (link,) = check(site({"/a": redirect(301, f"{closed.url}/gone")}).urls()).links
    assert (link.outcome, closed.paths) == ("not_checked", [])


def test_redirected_robots_txt_rules_the_first_site_only(site, check):
    first, second = site({"/a": page()}), site({"/a": page(), "/rules": NOTHING})
    first.robots = redirect(301, f"{second.url}/rules")
    links = check(first.urls() + second.urls("/a")).links
    assert [link.outcome for link in links] == ["not_checked", "ok"]


@pytest.mark.parametrize(
    "robots", [reply(404), reply(403, "Disallow: /"), page(), redirect(302, "/robots.txt")]
)
def test_missing_robots_txt_allows_everything(site, check, robots):
    manual = site({"/a": page(), "/b": page()})
    manual.robots = robots
    assert (check(manual.urls()).counts["ok"], len(manual.asked_for_robots)) == (2, 1)


@pytest.mark.parametrize(
    ("robots", "outcome"),
    [(reply(503), "not_reached"), (hang_up, "not_reached"), (reply(429), "blocked")],
)
def test_failing_robots_txt_allows_nothing(site, check, robots, outcome):
    manual = site({"/a": reply(410)})
    manual.robots = robots
    assert (check(manual.urls()).links[0].outcome, manual.paths) == (outcome, [])


def test_passing_failure_costs_one_page_and_not_the_site(site, check):
    manual = site({"/a": page(), "/b": page()})
    manual.robots = in_turn(reply(500), reply(404))
    first, second = check(manual.urls()).links
    assert (first.detail, second.outcome) == ("robots.txt answers 500 Internal Server Error", "ok")


def test_rule_that_the_size_limit_cuts_is_dropped(site, check):
    manual = site({"/a": page(), "/b": page()})
    start = "User-agent: *\nDisallow: /b\n#".ljust(MAX_ROBOTS_BYTES - len("\nDisallow: /"), "#")
    manual.robots = rules(start, "Disallow: /private")
    check(manual.urls())
    assert manual.paths == ["/a"]


def test_crawl_delay_slows_the_checker(site, check):
    manual = site({"/a": page(), "/b": page()})
    manual.robots = rules("User-agent: *", "Crawl-delay: 0.2")
    check(manual.urls())
    assert manual.asked[0].time - manual.asked_for_robots[0].time >= 0.199
    assert manual.asked[1].time - manual.asked[0].time >= 0.199
