import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.mock_sites import PROSE, page, reply
from urnmeta.maintenance.linkcheck.page import read_page
from urnmeta.maintenance.linkcheck.verdicts import absent_anchors

OWN_SCRIPT = '<script src="/js/site.js"></script>'
COUNTERS = [
    '<script async src="/gtag/js?id=G-1"></script><script>gtag("config", location.hash)</script>',
    '<script src="/js/analytics.js"></script>',
    "<script>var _paq = []; g = d.createElement('script'); g.id = key;</script>",
    '<script type="application/ld+json">{"text": "location.hash"}</script>',
]


def missing(content, *fragments, charset=None):
    content = content.encode() if isinstance(content, str) else content
    absent = absent_anchors(read_page(content, charset, cut=False), fragments)
    return [fragment for fragment, (outcome, _) in absent.items() if outcome == "missing_anchor"]


def test_anchor_is_an_id_or_the_name_of_a_link():
    html = '<P ID=a><A NAME="b"></A><input name="c"><!-- <p id="d"> --><p id="e&amp;f">'
    assert missing(html, "a", "b", "c", "d", "e&f", "A") == ["c", "d", "A"]


def test_top_and_text_fragments_need_no_anchor():
    assert missing('<p id="a">', "", "top", ":~:text=title", "a:~:text=title") == []


def test_percent_escapes_match_as_written_or_decoded():
    html = '<p id="dwc:year"><p id="a%20b"><p id="nimiö">'
    assert missing(html, "dwc%3Ayear", "a%20b", "nimi%C3%B6", "nimi%C3%A4") == ["nimi%C3%A4"]


@pytest.mark.parametrize(
    ("head", "encoding", "charset"),
    [
        ("", "utf-8", None),
        ("", "windows-1252", None),
        ("", "utf-16", "iso-8859-1"),
        ("", "utf-8", "no-such-encoding"),
        ('<meta charset="utf-16">', "utf-8", None),
        ('<meta charset="utf-8">', "iso-8859-2", "iso-8859-2"),
        (
            '<meta http-equiv=Content-Type content="text/html; charset=macintosh">',
            "mac-roman",
            None,
        ),
    ],
)
def test_page_is_read_in_its_encoding(head, encoding, charset):
    content = f'{head}<a name="nimiö">'.encode(encoding)
    assert missing(content, "nimi%C3%B6", "other", charset=charset) == ["other"]


def test_old_page_may_escape_in_its_own_encoding():
    assert missing('<a name="nimiö">'.encode("latin-1"), "nimi%F6") == []


def test_anchor_deep_in_unclosed_tags_is_found():
    assert missing("<font>" * 5000 + '<a name="a">', "a", "b") == ["b"]


@pytest.mark.parametrize(
    "html",
    [
        f'<div id="app"> </div>{PROSE}{OWN_SCRIPT}',
        f"<table><thead><tr><th>Label</th></tr></thead></table>{PROSE}{OWN_SCRIPT}",
        f"<h1>Elements</h1>{OWN_SCRIPT}",
        f"{PROSE}<script>show(location.hash.slice(1))</script>",
        f"{PROSE}<script>row.id = 'P' + number</script>",
        f"{PROSE}<script>list.innerHTML = '<li id=\"P1\">'</script>",
        f'{PROSE}<script>list.innerHTML = `<li id="${{name}}">`</script>',
    ],
    ids=["container", "table", "shell", "fragment", "computed", "written", "template"],
)
def test_anchor_that_a_script_may_make_is_not_missing(html):
    assert missing(html, "P1") == []


def test_many_anchors_of_which_none_is_there_point_to_the_script():
    fragments = [f"P{n}" for n in range(20)]
    assert missing(PROSE + OWN_SCRIPT, *fragments) == []
    assert missing(PROSE + COUNTERS[0], *fragments) == fragments


@pytest.mark.parametrize("counter", COUNTERS)
def test_script_that_counts_visits_excuses_nothing(counter):
    assert missing(f'<div id="footer"></div>{counter}', "P1") == ["P1"]


def test_script_excuses_nothing_on_a_page_with_no_room_for_content():
    assert missing(f"{PROSE}{OWN_SCRIPT}<script>menu.id = 'menu'</script>", "P1") == ["P1"]


def test_script_excuses_nothing_where_other_anchors_are_in_the_html():
    assert missing(f'<p id="P1"><div id="menu"></div>{OWN_SCRIPT}', "P1", "P2") == ["P2"]


@given(st.binary() | st.text("<>/=\"' adilnpscrt&#;\0").map(str.encode))
def test_any_bytes_can_be_read(content):
    assert missing(content, "x%FF") in ([], ["x%FF"])


def test_check_tells_missing_from_unverified(site, check):
    pdf = reply(Content_Type="application/pdf")
    manual = site({"/a": page("Title"), "/b": reply(body=OWN_SCRIPT), "/c": pdf})
    report = check(manual.urls("/a#Title", "/a#date", "/a#title", "/b#P1", "/c#page=2"))
    assert [(link.outcome, link.detail) for link in report.links] == [
        ("ok", ""),
        ("missing_anchor", "the page has no such id or name"),
        ("missing_anchor", "the page has it only in another letter case"),
        ("ok", "the page's script may make it"),
        ("ok", "the page is not HTML"),
    ]
