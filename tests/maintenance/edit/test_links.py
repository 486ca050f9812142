import pytest

from tests.support.curating import LOC, MARC, OLD_SITE, TITLE, field, shipped_elements
from urnmeta import Registry
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.edit.links import mark_links, move_links
from urnmeta.registry.folder.contents import Move

NEW_SITE = "https://new.example/"


def swedish(desk, urn=TITLE):
    return [link.url for link in desk.element(urn).links if link.language == "sv"]


def test_one_rule_moves_every_link_under_a_base_also_after_an_upgrade(desk):
    assert len(move_links(desk.data, OLD_SITE, NEW_SITE.rstrip("/")).changed) == 5
    assert desk.files()["moved-links.tsv"] == f"old\tnew\n{OLD_SITE}\t{NEW_SITE}\n"
    desk.ship([*shipped_elements(), field("999", "New")])
    assert swedish(desk, f"{MARC}bd999") == [f"{NEW_SITE}#999"]


def test_a_move_leaves_identifiers_alone(desk):
    move_links(desk.data, LOC, NEW_SITE)
    assert desk.element(TITLE).same_as == [f"{LOC}245.html"]


def test_a_move_can_be_repeated_followed_and_undone(desk):
    move_links(desk.data, OLD_SITE, NEW_SITE)
    assert not move_links(desk.data, OLD_SITE, NEW_SITE).changed
    move_links(desk.data, NEW_SITE, "https://third.example/")
    assert swedish(desk) == ["https://third.example/#245"]
    move_links(desk.data, "https://third.example/", OLD_SITE)
    assert swedish(desk) == [f"{OLD_SITE}#245"]


@pytest.mark.parametrize(
    ("url", "moved"),
    [
        ("http://a/marc", "http://a/marc/v2"),
        ("http://a/marc/x#y", "http://a/marc/v2/x#y"),
        ("http://a/marcxml/x", "http://a/marcxml/x"),
        ("http://a/marc/v2/x", "http://a/marc/v2/x"),
    ],
)
def test_a_move_matches_whole_names_and_only_once(url, moved):
    assert Move("http://a/marc", "http://a/marc/v2").apply(url) == moved


def test_a_move_that_matches_nothing_is_a_mistake(desk):
    with pytest.raises(InvalidInput, match="No documentation link is under"):
        move_links(desk.data, "https://typo.example/", NEW_SITE)


def test_a_move_cannot_give_a_page_two_views(desk):
    with pytest.raises(InvalidData, match="exactly one view"):
        move_links(desk.data, f"{LOC}concise/", LOC)


def test_a_dead_link_is_passed_over_until_it_is_alive_again(desk, run):
    def resolved():
        return run("resolve", f"{TITLE}-a", "--lang", "sv", "--data", desk.data).stdout.strip()

    move_links(desk.data, OLD_SITE, NEW_SITE)
    assert list(mark_links(desk.data, dead=[f"{NEW_SITE}#245"]).changed) == [TITLE]
    assert resolved() == f"{LOC}245.html"
    mark_links(desk.data, alive=[f"{NEW_SITE}#245"])
    assert resolved() == f"{NEW_SITE}#245"


def test_lookup_finds_an_element_by_each_address_that_it_has_had(desk):
    move_links(desk.data, OLD_SITE, "https://new.example/")
    move_links(desk.data, "https://new.example/", "https://newer.example/")
    registry = Registry(desk.data)
    for base in (OLD_SITE, "https://new.example/", "https://newer.example/"):
        assert registry.lookup(f"{base}#245")[0].urn == TITLE
