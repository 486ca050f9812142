import asyncio
import json

import pytest

from tests.support.mock_sites import page, redirect, reply
from urnmeta.core.model import Element, Link
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.linkcheck.check import check_links


@pytest.fixture
def manual(site, ship_links):
    moved = {"/old/a": redirect(301, "/new/a"), "/new/a": page("1", "2")}
    manual = site(moved | {"/page": page("1"), "/wall": reply(403), "/down": reply(502)})
    ship_links(manual.urls("/page#1", "/page#2", "/gone", "/old/a#1", "/old/a#2", "/wall", "/down"))
    return manual


def test_report_names_each_fault_and_what_to_do(manual, run):
    result = run("check-links", "--rate", 1000)
    assert result.exit_code == 1
    assert "5/5" in result.stderr
    assert result.stdout.replace(manual.url, "").splitlines() == [
        "Dead",
        "  /gone (urn:meta:mods-e2): 404 Not Found",
        "",
        "Moved",
        "  /old/a -> /new/a (2 links)",
        "",
        "Missing anchor",
        "  /page#2 (urn:meta:mods-e1): the page has no such id or name",
        "",
        "Blocked",
        "  /wall (urn:meta:mods-e5): 403 Forbidden",
        "",
        "Not reached",
        "  /down (urn:meta:mods-e6): 502 Bad Gateway",
        "",
        "To update 2 moved links at once:",
        "  urnmeta import --move-links /old/ /new/ --data DIR",
        "",
        "7 links on 5 pages: 1 ok, 1 dead, 2 moved, 1 missing anchor, 1 blocked, 1 not reached, "
        "0 not checked.",
        "--apply would mark 1 link dead and 0 alive again.",
    ]


def test_json_has_every_link(manual, run, data):
    result = run("check-links", "--json", "--apply", "--data", data, "--rate", 1000)
    report = json.loads(result.stdout)
    assert (result.exit_code, report["applied"]) == (0, True)
    assert report["newly_dead"] == manual.urls("/gone")
    assert sum(report["counts"].values()) == len(report["links"]) == 7
    assert report["links"][2] == {
        "url": f"{manual.url}/old/a#1",
        "outcome": "moved",
        "detail": "",
        "status": 200,
        "moved_to": f"{manual.url}/new/a#1",
        "was_dead": False,
        "urns": ["urn:meta:mods-e3"],
    }


def test_failed_site_does_not_flood_the_report(site, ship_links, run):
    ship_links(site({f"/{n}": reply(410) for n in range(25)}).urls())
    output = run("check-links", "--rate", 1000).stdout
    assert output.count("410 Gone") == 10
    assert "and 15 more" in output


def test_codes_choose_the_formats(site, ship):
    manual = site({"/mods": page(), "/mix": page()})
    ship(Element(f"urn:meta:{p[1:]}-a", links=[Link(manual.url + p, "en")]) for p in manual.routes)
    assert [link.urns for link in check_links("MIX").links] == [("urn:meta:mix-a",)]
    assert manual.paths == ["/mix"]


def test_format_without_links_is_no_error(run):
    result = run("check-links", "onix")
    assert (result.exit_code, result.stdout[:19]) == (0, "0 links on 0 pages:")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["mods", "marx"], 1, "urn:meta:marc"),
        (["--apply"], 2, "--data DIR"),
        (["--rate", "0"], 2, "--rate"),
        (["--timeout", "nan"], 1, "above 0"),
    ],
)
def test_mistake_is_named_before_anything_is_fetched(manual, run, arguments, code, message):
    result = run("check-links", *arguments)
    assert (result.exit_code, manual.asked) == (code, [])
    assert message in result.stderr


def test_library_needs_a_folder_to_apply():
    with pytest.raises(InvalidInput, match="data folder"):
        check_links(apply=True)


def test_library_works_inside_an_event_loop(manual):
    async def notebook_cell():
        return check_links(rate=1000)

    assert len(asyncio.run(notebook_cell()).links) == 7
