"""What people do on the site, in Chromium, against a real server under a sub-path."""

import csv
import re
from urllib.parse import urlencode, urljoin, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.browser import intercept_outside
from tests.support.servers import Server

expect.set_options(timeout=120_000)  # Against hanging, not a speed test.

FIELD = "urn:meta:marc-bd245"
RECORD = "245 10 $a Taikatalvi / $c Tove Jansson."
LABELS = f"SELECT ?element ?label {{ VALUES ?element {{ <{FIELD}> }} ?element rdfs:label ?label }}"
# Those whose outcome a colour scheme or a width can change.
RULES_ON_LOOKS = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]
PAGES = [
    "",
    "search",
    "search?q=082",
    f"about/{FIELD}",
    "about/urn:meta:marc-bd440?lang=fi",
    "about/urn:meta:rda:m-P30156?lang=ar",
    "about/urn:meta:mods-titleInfo",
    "about/urn:meta:rda:m-P30156?lang=sv",
    "formats",
    "formats/rda?lang=sv",
    "vocab",
    "explain",
    "explain?example=1",
    "explain?example=1&to=bf",
    "crosswalks",
    "about/urn:meta:marc-bd264-c?lang=fi",
    "crosswalks/marc/mods?q=264&lang=fi",
    "sparql?" + urlencode({"query": LABELS}),
    "sparql?query=SELECT+nonsense",
    "urn:meta:marc:bd245",
    "urn:meta:marc-bd2455",
]


@pytest.fixture(scope="module")
def site():
    with Server("--base-url", "http://127.0.0.1:{port}/meta") as server:
        yield f"{server.url}/meta/"


def test_a_finnish_browser_is_sent_to_the_finnish_page(new_page, site):
    page = new_page(locale="fi-FI")
    outside = intercept_outside(page, site)
    page.goto(site + FIELD)
    assert outside == ["https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm#245"]


def test_typing_and_arrow_keys_lead_from_the_home_page_to_an_element(new_page, site):
    page = new_page(locale="fi-FI")
    page.goto(site)
    page.get_by_role("searchbox").press_sequentially("245$a")
    expect(page.locator(".suggestions a").first).to_contain_text("Päänimeke")
    assert violations(page, runOnly=RULES_ON_LOOKS) == []
    page.keyboard.press("Escape")
    expect(page.locator(".suggestions")).to_be_hidden()
    page.get_by_role("searchbox").fill("LDR/06")
    expect(page.locator(".suggestions a").first).to_be_visible()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{site}about/urn:meta:marc-bdleader-06")
    expect(page.locator("h1")).to_have_text("LDR/06 Tietueen tyyppi")


def test_the_search_page_keeps_its_address_and_its_switch_up_with_the_typing(new_page, site):
    page = new_page()
    page.goto(f"{site}search")
    page.get_by_role("searchbox").fill("titleInfo")
    page.get_by_label("Format", exact=True).select_option("mods")
    expect(page).to_have_url(f"{site}search?q=titleInfo&format=mods")
    expect(page.get_by_role("status")).to_contain_text("match")
    page.get_by_role("link", name="Svenska").click()
    expect(page.locator("h1")).to_have_text("Sök")
    expect(page.locator(".matches a").first).to_contain_text("urn:meta:mods-titleInfo")


def test_search_explain_and_query_work_without_javascript(new_page, site):
    page = new_page(java_script_enabled=False)
    page.goto(site)
    page.get_by_role("searchbox").fill("dcterms:title")
    page.keyboard.press("Enter")
    page.locator(".matches a").first.click()
    expect(page.locator("#urn")).to_have_text("urn:meta:dc:terms-title")
    expect(page.get_by_role("button", name="Copy")).to_have_count(0)

    page.get_by_role("link", name="Explain").click()
    page.locator("#record").fill(RECORD)
    page.get_by_role("button", name="Explain the record").click()
    expect(page.locator(".record")).to_contain_text("Statement of responsibility")

    page.get_by_role("link", name="Query").click()
    page.get_by_role("button", name="Run the query").click()
    expect(page.locator(".answers")).to_be_visible()


def test_a_pasted_record_is_explained_and_survives_a_change_of_language(new_page, site):
    page = new_page()
    page.goto(f"{site}explain")
    page.locator("#record").fill(RECORD)
    page.get_by_role("button", name="Explain the record").click()
    expect(page.get_by_role("row").filter(has_text="Taikatalvi")).to_contain_text(f"{FIELD}-a")
    page.get_by_role("button", name="Suomi").click()
    page.get_by_role("row").filter(has_text="Päänimeke").get_by_role("link").last.click()
    expect(page).to_have_url(f"{site}about/{FIELD}-a?lang=fi")


def test_a_dropped_file_is_explained_and_kept_for_another_format_or_language(new_page, site):
    page = new_page()
    page.goto(f"{site}explain")
    files = page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "record.txt"));
            return transfer;
        }""",
        RECORD,
    )
    page.locator("#record").dispatch_event("drop", {"dataTransfer": files})
    expect(page.locator(".record")).to_contain_text("Taikatalvi")
    page.get_by_label("Read MARC as").select_option("finmarc")
    page.get_by_role("button", name="Explain the record").click()
    expect(page.locator(".record")).to_contain_text("urn:meta:finmarc-bd245")
    page.get_by_role("link", name="Svenska").click()
    expect(page.locator("#result")).to_have_text("Posten, förklarad")


def test_a_query_gives_a_linked_table_a_download_and_an_address_to_share(new_page, site):
    page = new_page()
    page.goto(f"{site}sparql")
    page.locator("#query").fill(LABELS)
    page.keyboard.press("Control+Enter")
    expect(page.locator(".answers")).to_contain_text("Titel och upphov")
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV", exact=True).click()
    assert [FIELD, "Title Statement"] in csv.reader(download.value.path().read_text().splitlines())

    colleague = new_page()
    colleague.goto(page.url)
    colleague.locator(".answers a").first.click()
    expect(colleague).to_have_url(f"{site}about/{FIELD}")


def test_a_query_too_long_for_an_address_still_runs(new_page, site):
    page = new_page()
    page.goto(f"{site}sparql")
    page.locator("#query").fill(f"# {'ä' * 9000}\n{LABELS}")
    page.get_by_role("button", name="Run the query").click()
    expect(page.locator(".answers")).to_contain_text("Title Statement")


def test_the_link_to_cite_can_be_copied(new_page, site):
    page = new_page(permissions=["clipboard-read", "clipboard-write"])
    page.goto(f"{site}about/{FIELD}")
    page.get_by_role("button", name="Copy").last.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == site + FIELD


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path[:40] or "home")
def test_a_page_is_accessible_fits_a_phone_and_stays_under_the_sub_path(new_page, site, path):
    page, loaded = new_page(), []
    page.on("response", loaded.append)
    assert page.goto(site + path).status < 500
    assert all(response.url.startswith(site) for response in loaded)
    assert {response.status for response in loaded[1:]} == {200}

    addresses = page.evaluate("""[...document.querySelectorAll("[href], [action]")]
        .map(node => node.getAttribute("href") ?? node.getAttribute("action"))""")
    for url in (urljoin(page.url, address) for address in addresses):
        assert re.match("https?://|data:", url)
        assert url.startswith(site) or urlsplit(url).hostname != "127.0.0.1"

    assert violations(page) == []
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 320, "height": 640})
    assert violations(page, runOnly=RULES_ON_LOOKS) == []
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def violations(page, **options):
    """Of any impact, not only the serious ones."""
    found = (
        Axe().run(page, options={"resultTypes": ["violations"], **options}).response["violations"]
    )
    return [(each["id"], each["impact"], each["nodes"][0]["html"]) for each in found]
