import json
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.servers import Server
from tests.support.small_registry import write_small_registry
from urnmeta.core.model import CodedValue, Element, Kind

MARKUP = "</script></textarea></title>\"'><img id=intruder src=x onerror=alert(1)>"
URN = "urn:meta:marc-bd245"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    texts = {"en": MARKUP}
    elements = [
        Element(URN, Kind.FIELD, ["245"], texts, definitions=texts),
        Element(f"{URN}-a", Kind.SUBFIELD, ["a"], texts, parent=URN),
        Element(
            f"{URN}-ind1", Kind.INDICATOR, ["ind1"], parent=URN, values=[CodedValue("0", texts)]
        ),
    ]
    shipped = write_small_registry(tmp_path_factory.mktemp("shipped"), elements)
    with Server(env={"URNMETA_SHIPPED": shipped}) as server:
        yield server.url


def assert_only_text(page, selector):
    expect(page.locator(selector).first).to_contain_text(MARKUP, timeout=120_000)
    assert page.locator("#intruder").count() == 0


@pytest.mark.parametrize(
    ("path", "selector"),
    [
        (f"/about/{URN}", ".values"),
        (f"/about/{URN}-a", ".trail"),
        ("/formats/marc", ".entries"),
        ("/urn:meta:marc-bd246", ".matches"),
        ("/search?" + urlencode({"q": MARKUP + " nowhere", "lang": MARKUP}), "#results"),
        ("/sparql?" + urlencode({"query": "SELECT * { ?s rdfs:label ?o }"}), ".answers"),
        ("/sparql?" + urlencode({"query": MARKUP}), ".fault"),
    ],
    ids=["field", "subfield", "format", "near matches", "search", "result", "query"],
)
def test_markup_in_a_label_or_an_address_stays_text(new_page, site, path, selector):
    page = new_page()
    page.goto(site + path)
    assert_only_text(page, selector)


def test_markup_cannot_end_the_embedded_json_ld(new_page, site):
    page = new_page()
    page.goto(f"{site}/about/{URN}")
    embedded = json.loads(page.locator("script[type='application/ld+json']").text_content())
    assert json.dumps(MARKUP) in json.dumps(embedded)


def test_markup_stays_text_in_search_as_you_type(new_page, site):
    page = new_page()
    page.goto(site)
    page.get_by_role("searchbox").fill("intruder")
    assert_only_text(page, ".suggestions")


def test_markup_in_a_record_stays_text(new_page, site):
    page = new_page()
    page.goto(f"{site}/explain")
    page.locator("#record").fill(f"245 00 $a {MARKUP}")
    page.get_by_role("button", name="Explain the record").click()
    assert_only_text(page, ".record tr:last-child .value")
    expect(page.locator("#record")).to_have_value(f"245 00 $a {MARKUP}")


def test_the_policy_stops_a_script_that_gets_into_a_page(browser, site):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(site)
        ran = page.evaluate("""() => {
            const script = document.createElement("script");
            script.textContent = "window.ran = true";
            document.body.append(script);
            return "ran" in window;
        }""")
    assert not ran
