import pytest

from tests.support.mock_sites import hang_up, in_turn, page, redirect, reply
from urnmeta.api import Registry
from urnmeta.core.model import Element, Link
from urnmeta.maintenance.linkcheck.check import check_links
from urnmeta.settings import Settings
from urnmeta.web.app import create_app

URN = "urn:meta:marc-bd245"
TROUBLE = {
    "503": reply(503),
    "403": reply(403),
    "hanging up": hang_up,
    "challenge as 200": reply(200, "<title>Verify you are human</title>"),
    "challenge as 404": reply(404, "<title>Verify you are human</title>"),
    "maintenance": reply(200, "<title>Under maintenance</title>"),
    "404 for everything": reply(404),
    "temporary redirect of everything": redirect(302, "/huolto"),
    "permanent redirect of everything": redirect(301, "/huolto"),
}


def test_reader_is_sent_past_dead_links_and_back_when_they_revive(site, ship, run, data):
    manual = site({"/fi": page("245"), "/en": page()})
    finnish, english = manual.urls("/fi#245", "/en")
    links = [Link(finnish, "fi"), Link(english, "en")]
    ship([Element(URN, notations=["245"], labels={"en": "Title"}, links=links)])

    def redirect_after_check():
        assert run("check-links", "--apply", "--data", data, "--rate", 1000).exit_code == 0
        client = create_app(Settings(data=str(data))).test_client()
        return client.get(f"/{URN}", headers={"Accept-Language": "fi"}).headers["Location"]

    assert redirect_after_check() == finnish
    del manual.routes["/fi"]
    assert redirect_after_check() == english
    del manual.routes["/en"]
    assert redirect_after_check() == f"http://localhost/about/{URN}"
    manual.routes["/fi"] = page("245")
    assert redirect_after_check() == finnish


def test_nothing_is_written_without_apply(site, check, data):
    urls = site({}).urls("/gone")
    report = check(urls, data=data)
    assert (report.newly_dead, report.applied) == (tuple(urls), False)
    assert not data.exists()


@pytest.mark.parametrize("trouble", TROUBLE)
def test_trouble_neither_kills_nor_revives(site, check, data, trouble):
    manual = site({f"/{n}": page() for n in range(5)})
    gone = manual.urls("/gone")
    assert check(manual.urls() + gone, data=data, apply=True).newly_dead == tuple(gone)
    before = {path: path.read_bytes() for path in data.rglob("*.t??")}
    manual.routes, manual.otherwise = {"/huolto": page()}, TROUBLE[trouble]
    report = check_links(data=data, apply=True, rate=1000)
    assert (report.newly_dead, report.revived, report.counts["ok"]) == ((), (), 0)
    assert {path: path.read_bytes() for path in data.rglob("*.t??")} == before


def test_outage_that_begins_during_the_check_kills_nothing(site, check):
    manual = site({"/0": in_turn(page(), reply(404))})
    report = check(manual.urls("/0", "/1", "/2", "/3"))
    assert [link.outcome for link in report.links] == ["ok"] + ["not_reached"] * 3


def test_outage_that_ends_during_the_check_kills_nothing(site, check):
    manual = site({f"/{n}": in_turn(reply(404), page()) for n in range(3)} | {"/3": page()})
    assert [link.outcome for link in check(manual.urls()).links] == ["not_reached"] * 3 + ["ok"]


def test_outage_of_a_site_with_one_much_linked_page_kills_nothing(site, check):
    report = check(site({}).urls(*(f"/schema#{n}" for n in range(10))))
    assert report.counts["not_reached"] == 10


@pytest.mark.parametrize("witness", ["/", "/9"])
def test_many_pages_are_dead_if_the_site_works(site, check, witness):
    manual = site({witness: page()})
    assert check(manual.urls("/1", "/2", "/3", "/9")).counts["dead"] == (4 if witness == "/" else 3)


def test_gone_is_believed_of_a_whole_site(site, check):
    assert check(site({f"/{n}": reply(410) for n in range(4)}).urls()).counts["dead"] == 4


def test_missing_anchor_leaves_the_link_in_use(site, check, data):
    (url,) = site({"/a": page()}).urls("/a#lost")
    assert check([url], data=data, apply=True).links[0].outcome == "missing_anchor"
    assert Registry(data).resolve("urn:meta:mods-e0") == url
