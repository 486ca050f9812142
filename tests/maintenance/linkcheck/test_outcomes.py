import gzip
import socket
import ssl

import pytest
import trustme

from tests.support.mock_sites import PROSE, closed_port, drip, hang_up, page, redirect, reply
from urnmeta.maintenance.linkcheck.request import MAX_PAGE_BYTES

CHALLENGE = "<title>Just a moment...</title><noscript>Enable JavaScript and cookies</noscript>"
REFRESH = '<meta http-equiv="Refresh" content="0; URL=\'/new\'">'
ANSWERS = {
    "page": (page(), "ok"),
    "empty page": (reply(), "ok"),
    "PDF": (reply(body="%PDF-1.4", Content_Type="application/pdf"), "ok"),
    "long header": (reply(Content_Security_Policy="a" * 20_000), "ok"),
    "manual that mentions captchas": (page(extra="Under maintenance: the captcha."), "ok"),
    "refresh for browsers without script": (reply(body=f"<noscript>{REFRESH}</noscript>"), "ok"),
    "302": (redirect(302, "/new"), "ok"),
    "301": (redirect(301, "/new"), "moved"),
    "308": (redirect(308, "new"), "moved"),
    "refresh": (reply(body=REFRESH), "moved"),
    "404": (reply(404), "dead"),
    "410": (reply(410), "dead"),
    "404 that says so": (reply(404, "<title>Page not found</title>"), "dead"),
    "redirect to a 404": (redirect(301, "/gone"), "dead"),
    "401": (reply(401), "blocked"),
    "403": (reply(403), "blocked"),
    "429": (reply(429), "blocked"),
    "challenge as 200": (reply(200, CHALLENGE), "blocked"),
    "challenge as 404": (reply(404, CHALLENGE), "blocked"),
    "challenge as 503": (reply(503, CHALLENGE), "blocked"),
    "challenge in a header": (reply(404, cf_mitigated="challenge"), "blocked"),
    "challenge in Finnish": (reply(404, "Hetki...<script>_cf_chl_opt={}</script>"), "blocked"),
    "400": (reply(400), "not_reached"),
    "500": (reply(500), "not_reached"),
    "503": (reply(503), "not_reached"),
    "unknown status": (reply(599), "not_reached"),
    "404 with Retry-After": (reply(404, Retry_After=0), "not_reached"),
    "maintenance as 404": (reply(404, "<h1>Down for maintenance</h1>"), "not_reached"),
    "maintenance as 200": (reply(200, "<h1>We’ll be back soon</h1>"), "not_reached"),
    "not found as 200": (reply(200, "<title>Page not found</title>"), "not_reached"),
    "hanging up": (hang_up, "not_reached"),
    "not HTTP": (drip(b"Hello\r\n\r\n"), "not_reached"),
    "broken gzip": (reply(body="plain", Content_Encoding="gzip"), "not_reached"),
    "redirect to nowhere": (reply(302), "not_reached"),
    "redirect to the front page": (redirect(302, "/"), "not_reached"),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_answer_has_its_outcome(site, check, name):
    route, outcome = ANSWERS[name]
    manual = site({"/page": route, "/new": page(), "/": page()})
    (link,) = check(manual.urls("/page")).links
    assert link.outcome == outcome, link.detail
    assert link.moved_to == (f"{manual.url}/new" if outcome == "moved" else None)


def test_refused_connection_is_not_reached(check):
    (link,) = check([f"{closed_port()}/page"]).links
    assert (link.outcome, link.detail, link.status) == ("not_reached", "connection refused", None)


def test_unknown_host_is_not_reached(check, monkeypatch):
    def no_such_name(*arguments, **options):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", no_such_name)
    (link,) = check(["http://manual.invalid/page"]).links
    assert (link.outcome, link.detail) == ("not_reached", "the host name was not found")


def test_tls_faults_are_not_reached(site, check):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    trustme.CA().issue_cert("127.0.0.1").configure_cert(context)
    untrusted, plain = site({"/": page()}, tls=context), site({"/": page()})
    first, second = check([f"{untrusted.url}/", f"{plain.url}/".replace("http", "https")]).links
    assert first.outcome == second.outcome == "not_reached"
    assert first.detail.startswith("TLS certificate refused")
    assert second.detail == "the TLS handshake failed"


@pytest.mark.parametrize(
    "start", [b"HTTP/1.1 200 OK\r\nServer: ", b"HTTP/1.1 200 OK\r\n\r\n"], ids=["head", "body"]
)
def test_dripping_server_is_left_at_the_deadline(site, check, start):
    (link,) = check(site({"/page": drip(start)}).urls(), timeout=0.3).links
    assert (link.outcome, link.detail) == ("not_reached", "no full answer in 0.3 s")


def test_anchor_beyond_the_size_limit_is_not_missing(site, check):
    text = f'<h1 id="early">{PROSE}{" " * MAX_PAGE_BYTES}<h1 id="late">'
    manual = site({"/big": reply(body=gzip.compress(text.encode(), 1), Content_Encoding="gzip")})
    early, late = check(manual.urls("/big#early", "/big#late")).links
    assert (early.outcome, early.detail) == ("ok", "")
    assert (late.outcome, late.detail) == ("ok", "the page is too long to read to the end")


def test_endless_page_is_read_only_to_the_limit(site, check):
    def endless(handler):
        handler.wfile.write(b"HTTP/1.1 200 OK\r\n\r\n")
        while True:
            handler.wfile.write(PROSE.encode() * 100)

    (link,) = check(site({"/page": endless}).urls()).links
    assert link.outcome == "ok"
