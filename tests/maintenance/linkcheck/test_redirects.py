import asyncio

import pytest

from tests.support.mock_sites import page, redirect
from urnmeta.maintenance.edit.links import move_links
from urnmeta.maintenance.linkcheck.addresses import AddressBook, may_redirect
from urnmeta.maintenance.linkcheck.check import check_links
from urnmeta.maintenance.linkcheck.report import SuggestedMove
from urnmeta.maintenance.linkcheck.visitor import MAX_REDIRECTS

PUBLIC = ["93.184.216.34"]
PRIVATE = ["127.0.0.1", "10.1.2.3", "192.168.0.1", "169.254.0.7", "100.64.0.1", "0.0.0.0"]
PRIVATE += ["::1", "fd00::1", "fe80::1", "fec0::1", "::ffff:10.0.0.1", "64:ff9b::a00:1"]


@pytest.mark.parametrize("address", PRIVATE)
def test_public_host_may_not_redirect_to_a_private_address(address):
    assert not may_redirect(PUBLIC, [address])
    assert not may_redirect(PUBLIC, [*PUBLIC, address])
    assert not may_redirect([*PUBLIC, address], [address])
    assert not may_redirect([], [address])


def test_other_redirects_are_allowed():
    assert may_redirect(PUBLIC, ["2606:2800:220:1::1", "64:ff9b::5db8:d822"])
    assert may_redirect(["10.0.0.1"], ["127.0.0.1"])
    assert may_redirect(["10.0.0.1"], PUBLIC)


@pytest.mark.parametrize("host", ["::1", "::ffff:127.0.0.1", "localhost", "127.1", "2130706433"])
def test_every_spelling_of_loopback_is_private(host):
    async def addresses():
        return await AddressBook().addresses(host)

    assert not may_redirect(PUBLIC, asyncio.run(addresses()))


def test_host_name_is_reached_on_each_of_its_ports(site, check):
    second = site({"/b": page()}, address="127.0.0.1")
    target = second.urls()[0].replace("127.0.0.1", "localhost")
    first = site({"/a": redirect(301, target)}, address="127.0.0.1")
    (link,) = check([first.urls()[0].replace("127.0.0.1", "localhost")]).links
    assert (link.outcome, link.moved_to) == ("moved", target)


def test_forbidden_redirect_is_not_followed(site, check, monkeypatch):
    monkeypatch.setattr(
        "urnmeta.maintenance.linkcheck.addresses._is_public", lambda ip: ip == "127.0.0.2"
    )
    inner = site({"/page": page()})
    (link,) = check(site({"/page": redirect(302, f"{inner.url}/page")}).urls()).links
    assert link.detail == "redirects from a public host to a private address"
    assert not inner.asked


@pytest.mark.parametrize("target", ["ftp://127.0.0.1/a", "file:///a", "http://[", "http://a:b/"])
def test_only_web_addresses_are_followed(site, check, target):
    (link,) = check(site({"/page": redirect(301, target)}).urls()).links
    assert link.outcome == "not_reached"
    assert "not an http or https URL" in link.detail


def test_redirects_are_bounded(site, check):
    chain = {f"/{n}": redirect(302, f"/{n + 1}") for n in range(50)}
    manual = site(chain | {"/a": redirect(301, "/b"), "/b": redirect(301, "/a")})
    long, circle = check(manual.urls("/0", "/a")).links
    assert long.detail == f"redirects more than {MAX_REDIRECTS} times"
    assert circle.detail == "redirects in a circle"
    assert len(manual.asked) == MAX_REDIRECTS + 1 + 2


def test_raw_letters_in_a_location_are_escaped(site, check):
    raw = "/fält 1".encode().decode("latin-1")
    manual = site({"/old": redirect(301, raw), "/f%C3%A4lt%201": page()})
    assert check(manual.urls("/old")).links[0].moved_to == f"{manual.url}/f%C3%A4lt%201"


def test_purls_are_ok_and_their_common_page_is_fetched_once(site, check):
    manual = site({"/terms": page()})
    purls = site({f"/dc/{n}": redirect(302, f"{manual.url}/terms#t{n}") for n in range(6)})
    report = check(purls.urls())
    assert report.counts["ok"] == 6
    assert (report.moves, manual.paths) == ((), ["/terms"])


def test_new_address_ends_where_the_permanent_redirects_do(site, check):
    routes = {"/a": redirect(301, "/b"), "/b": redirect(302, "/c"), "/c": redirect(301, "/d")}
    manual = site(routes | {"/d": page("x")})
    found, lost = check(manual.urls("/a#x", "/a#y")).links
    assert (found.outcome, found.moved_to) == ("moved", f"{manual.url}/b#x")
    assert (lost.outcome, lost.moved_to) == ("missing_anchor", f"{manual.url}/b#y")


def test_suggested_rule_mends_a_moved_base(site, check, data):
    new = site({f"/marc/{name}": page("x") for name in ("bib/1", "bib/2", "auth/1")})
    old = site({f"/handbook{path[5:]}": redirect(301, new.url + path) for path in new.routes})
    (move,) = check([f"{url}#x" for url in old.urls()]).moves
    assert move == SuggestedMove(old=f"{old.url}/handbook/", new=f"{new.url}/marc/", links=3)
    move_links(data, move.old, move.new)
    assert check_links(data=data, rate=1000).counts["ok"] == 3


def test_rule_leaves_out_pages_that_stayed(site, check):
    paths = ("/a/1", "/a/2", "/b/1")
    new = site({path: page() for path in paths})
    old = site({path: redirect(301, new.url + path) for path in paths} | {"/b/2": page()})
    moves = check(old.urls()).moves
    assert moves == (SuggestedMove(old=f"{old.url}/a/", new=f"{new.url}/a/", links=2),)


def test_renamed_page_with_many_links_gets_a_rule(site, check, data):
    manual = site({"/v1.html": redirect(301, "/v2.html"), "/v2.html": page("a", "b")})
    (move,) = check(manual.urls("/v1.html#a", "/v1.html#b")).moves
    move_links(data, move.old, move.new)
    links = check_links(data=data, rate=1000).links
    assert [link.url for link in links] == manual.urls("/v2.html#a", "/v2.html#b")
