"""Pages as parsed HTML, and pages in a real browser."""

import lxml.html
import pytest

from tests.support.browser import chromium


@pytest.fixture
def browse(client):
    """browse(path) is the page that a browser would get; with `data` it is posted."""

    def get(path, status=200, language="", data=None):
        headers = {"Accept": "text/html", "Accept-Language": language}
        response = client.open(path, method="POST" if data else "GET", headers=headers, data=data)
        assert (response.status_code, response.mimetype) == (status, "text/html")
        return lxml.html.document_fromstring(response.text)

    return get


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def new_page(browser):
    """new_page(**context options). A script error or a breach of the policy fails the test."""
    contexts, complaints = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            complaints.append(message.text)

    def open_page(**options):
        contexts.append(browser.new_context(**{"locale": "en-GB", **options}))
        page = contexts[-1].new_page()
        page.set_default_timeout(120_000)  # Against hanging, not a speed test.
        page.on("pageerror", complaints.append)
        page.on("console", note)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not complaints
