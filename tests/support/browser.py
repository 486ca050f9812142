"""The system's Chromium, cut off from every host but this one."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

_ARGUMENTS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    # Playwright's route() never sees the target of a redirect, so no name may resolve.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextmanager
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("needs chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_ARGUMENTS)


def intercept_outside(page, own_url):
    """Answer every request to another host, redirects included, with a stub. Gives their URLs."""
    session, urls = page.context.new_cdp_session(page), []

    def decide(paused):
        request, reply = paused["request"], {"requestId": paused["requestId"]}
        if request["url"].startswith(own_url):
            session.send("Fetch.continueRequest", reply)
        else:
            urls.append(request["url"] + request.get("urlFragment", ""))
            headers = [{"name": "Content-Type", "value": "text/html"}]
            stub = {"responseCode": 200, "responseHeaders": headers, "body": ""}
            session.send("Fetch.fulfillRequest", reply | stub)

    session.on("Fetch.requestPaused", decide)
    session.send("Fetch.enable", {"patterns": [{"resourceType": "Document"}]})
    return urls
