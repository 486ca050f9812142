import gzip

import pytest

from urnmeta.api import Registry

URN = "/urn:meta:marc-bd245"
TURTLE = {"Accept": "text/turtle"}


@pytest.mark.parametrize(
    ("path", "language", "status", "location"),
    [
        (URN, "", 303, "https://docs.example/full"),
        (URN + "?view=concise", "", 303, "https://docs.example/concise"),
        (URN + "?+view=full", "fi", 303, "https://docs.example/fi?x=1#245"),
        (URN + "?lang=en&view=Concise", "fi", 303, "https://docs.example/concise"),
        (URN + "?%2Blang=fi", "", 303, "https://docs.example/fi?x=1#245"),
        (URN + "?+lang=fi?=a=b", "", 303, "https://docs.example/fi?x=1&a=b#245"),
        (URN + "?lang=fi?=a=b", "", 303, "https://docs.example/fi?x=1&a=b#245"),
        (URN + "?=lang=fi", "", 303, "https://docs.example/full?lang=fi"),
        (URN + "?=a=%0d%0aX:1", "", 303, "https://docs.example/full?a=%0d%0aX:1"),
        (URN + "?utm_source=x", "", 303, "https://docs.example/full"),
        (URN, "sv, fi;q=0.5", 303, "https://docs.example/fi?x=1#245"),
        (URN + "-a", "de", 303, "https://de.example/a"),
        (URN + "-a", "fi", 303, "https://docs.example/fi?x=1#245"),
        ("/URN:META:MARC-BD245-A", "", 303, "https://docs.example/full"),
        ("/urn%3Ameta%3amarc-bd245", "", 303, "https://docs.example/full"),
        ("/urn%3Ameta%3Amarc-bd245%3F%2Bview%3Dconcise", "", 303, "https://docs.example/concise"),
        ("/urn:meta:mods-a%2fb", "", 303, "https://docs.example/escaped"),
        ("/urn:meta:dc:elements-title", "", 303, "https://docs.example/dc"),
        ("/urn:meta:danmarc2-bd245", "sw", 303, "https://docs.example/da"),
        ("/urn:meta:marc-bd440", "", 303, "http://localhost/about/urn:meta:marc-bd440"),
        ("/urn:meta:mods-title", "", 303, "http://localhost/about/urn:meta:mods-title"),
        (
            "/urn:meta:mods-title?+lang=fi",
            "",
            303,
            "http://localhost/about/urn:meta:mods-title?lang=fi",
        ),
        ("/urn:meta:MARC", "", 303, "http://localhost/formats/marc"),
        ("/urn:meta:dc:terms", "", 303, "http://localhost/formats/dc"),
        (
            "/urn:meta:FAR-X?+lang=fi?=q",
            "",
            307,
            "https://far.example/r/urn:meta:far-X?+lang=fi?=q",
        ),
        ("/urn:meta:far-x?lang=fi", "", 307, "https://far.example/r/urn:meta:far-x?lang=fi"),
        ("/urn:meta:far:b:c-x", "", 307, "https://b.example/urn:meta:far:b:c-x"),
        ("/urn:meta:far:bc-x", "", 307, "https://far.example/r/urn:meta:far:bc-x"),
        ("/urn:meta:far:plain-x", "", 307, "https://far.example/r/urn:meta:far:plain-x"),
        ("/urn:meta:far:own-x", "", 303, "https://docs.example/own"),
    ],
)
def test_a_browser_is_redirected(small, path, language, status, location):
    response = small().get(path, headers={"Accept-Language": language})
    assert (response.status_code, response.location) == (status, location)


@pytest.mark.parametrize(
    ("urn", "language"),
    [
        ("urn:meta:marc-bd245?=a", "fi"),
        ("urn:meta:marc-bd245?+lang=en", "fi"),
        ("urn:meta:marc-bd440", "fi"),
        ("urn:meta:far-x?+lang=fi", ""),
        ("urn:meta:far:own-x", ""),
        ("urn:meta:marc", ""),
    ],
)
def test_the_library_does_the_same_sum(small, urn, language):
    served = small().get(f"/{urn}", headers={"Accept-Language": language}).location
    assert Registry(base_url="http://localhost").resolve(urn, language=language) == served


@pytest.mark.parametrize(
    ("path", "status", "said", "members"),
    [
        ("/urn:meta:marc:bd245", 400, "hyphen", {"correction": URN[1:], "position": 13}),
        ("/urn:isbn:123", 400, "urn:meta:", {}),
        (URN + "?view=long", 400, "full or concise", {}),
        (URN + "%0A", 404, "no element", {}),
        ("/urn:meta:marc-bd%32%34%35", 404, "no element", {}),
        ("/urn:meta:mods-a/b", 404, "no element", {}),
        (
            "/urn:meta:mods-Title",
            404,
            "no element",
            {"suggestions": ["urn:meta:mods-title", "urn:meta:dc:elements1.1-title"]},
        ),
        ("/urn:meta:mark-bd245", 404, "No format", {"suggestions": [URN[1:]]}),
        ("/urn:meta:onix-TitleText", 404, "urnmeta harvest onix", {}),
        (URN + "x" * 2048, 414, "2,048", {"limit": "max_urn_length"}),
        (f"/data{URN}.pdf", 404, ".ttl", {}),
        ("/formats/mark", 404, "No format", {}),
    ],
)
def test_an_error_names_its_cause(small, path, status, said, members):
    response = small().get(path)
    assert (response.status_code, response.mimetype) == (status, "application/problem+json")
    assert said in response.json["detail"]
    assert response.json.items() >= members.items()
    assert small().get(path, headers={"Accept": "text/html"}).mimetype == "text/html"


def test_not_acceptable_lists_what_is_on_offer(small):
    response = small().get(URN, headers={"Accept": "image/png"})
    assert response.status_code == 406
    assert {"text/turtle", "text/uri-list"} < set(response.json["available"])


def test_uri_list_has_every_live_page(small):
    assert small().get(URN + "-a", headers={"Accept": "text/uri-list"}).text.split("\r\n") == [
        "https://de.example/a",
        "https://docs.example/concise",
        "https://docs.example/fi?x=1#245",
        "https://docs.example/full",
        "",
    ]


@pytest.mark.parametrize("method", ["GET", "HEAD", "OPTIONS", "POST"])
@pytest.mark.parametrize("path", [URN, "/urn:meta:marc-no", "/urn:x", "/formats", "/nothing"])
def test_every_answer_varies_and_is_open_to_other_origins(small, method, path):
    headers = small().open(path, method=method).headers
    assert headers["Vary"].startswith("Accept, Accept-Language")
    assert headers["Access-Control-Allow-Origin"] == "*"


def test_options_is_answered_and_not_redirected(small):
    response = small().options(URN)
    assert (response.status_code, response.location) == (200, None)
    assert "GET" in response.headers["Access-Control-Allow-Methods"]


def test_each_representation_has_its_own_tag_and_fixed_address(small):
    client, tags = small(), set()
    for link in client.get(URN).headers["Link"].split(", "):
        address, _, media_type = link.split("; ")
        fixed = client.get(address.strip("<>"))
        accept = {"Accept": media_type.removeprefix("type=").strip('"')}
        assert client.get(URN, headers=accept).data == fixed.data
        again = client.get(
            URN, headers=accept | {"If-None-Match": f'"x", W/{fixed.headers["ETag"]}'}
        )
        assert (again.status_code, again.data) == (304, b"")
        assert "max-age=3600" in again.headers["Cache-Control"]
        tags.add(fixed.headers["ETag"])
    assert len(tags) == 4


def test_head_has_the_length_but_no_body(small):
    head, get = (small().open(URN, method=method, headers=TURTLE) for method in ("HEAD", "GET"))
    assert (head.data, head.content_length) == (b"", len(get.data))


@pytest.mark.parametrize("path", ["/urn:meta:marc-bd440", "/meta/urn:meta:marc-bd440"])
def test_own_links_are_built_on_the_base_url(small, path):
    response = small(base_url="https://id.example/meta/").get(path, headers={"Host": "other"})
    assert response.location == "https://id.example/meta/about/urn:meta:marc-bd440"
    assert "<https://id.example/meta/data/urn:meta:marc-bd440.ttl>" in response.headers["Link"]


@pytest.mark.parametrize(
    ("proxies", "base"),
    [
        ("", "http://localhost/"),
        ("127.0.0.2", "http://localhost/"),
        ("127.0.0.2, 127.0.0.0/31", "https://id.example/meta/"),
    ],
)
def test_forwarded_headers_count_only_from_configured_proxies(small, proxies, base):
    headers = {
        "X-Forwarded-Proto": "https",
        "X-Forwarded-Host": "made-up.example, id.example",
        "X-Forwarded-Prefix": "/meta",
    }
    response = small(trusted_proxies=proxies).get("/urn:meta:marc", headers=headers)
    assert response.location == f"{base}formats/marc"


def test_a_host_that_is_no_host_stays_out_of_links(small):
    response = small().get("/urn:meta:marc", headers={"Host": 'x>; rel="y'})
    assert response.location == "http://127.0.0.1:8000/formats/marc"


@pytest.mark.parametrize("path", ["/dump/dc.ttl", "/shapes", "/formats"])
def test_large_answers_are_compressed_on_request(client, path):
    accept = {"Accept": "application/n-triples"}
    with client.get(path, headers=accept) as plain:
        content = plain.data
        assert plain.content_encoding is None
    with client.get(path, headers=accept | {"Accept-Encoding": "br, gzip"}) as zipped:
        assert gzip.decompress(zipped.data) == content
        assert "Accept-Encoding" in zipped.vary
    with client.get(path, headers=accept | {"If-None-Match": zipped.headers["ETag"]}) as again:
        assert again.status_code == 304


def test_not_modified_repeats_the_validators_of_a_compressed_description(client):
    path, headers = "/data/urn:meta:marc-bd500-a.ttl", {"Accept-Encoding": "gzip"}
    first = client.get(path, headers=headers)
    again = client.get(path, headers=headers | {"If-None-Match": first.headers["ETag"]})
    assert (first.content_encoding, again.status_code, again.data) == ("gzip", 304, b"")
    assert (again.headers["ETag"], again.vary) == (first.headers["ETag"], first.vary)
