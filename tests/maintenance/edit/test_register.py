import pytest

from tests.support.curating import schema
from tests.support.servers import Server
from urnmeta.errors import InvalidData, UrnmetaError
from urnmeta.maintenance.edit.register import register


def test_a_new_format_is_registered_in_lower_case(desk):
    assert desk.register("DEMO", homepage="doi:10.1000/1").added == ("urn:meta:demo",)
    demo = desk.catalogue().formats["demo"]
    assert (demo.agency, demo.homepage) == ("Demo Board", "https://doi.org/10.1000/1")


def test_a_registered_prefix_needs_only_what_changes(desk):
    shipped = desk.catalogue().formats["marc"]
    register(desk.data, "marc", resolver="https://example.org/r/")
    assert desk.files()["marc.edited.tsv"].splitlines()[1:] == [
        "urn:meta:marc\tresolver\t\thttps://example.org/r/"
    ]
    register(desk.data, "marc", resolver="")
    assert desk.catalogue().formats["marc"] == shipped


@pytest.mark.parametrize(
    ("prefix", "options", "cause"),
    [
        ("my-format", {}, "not a prefix"),
        ("../demo", {}, "not a prefix"),
        ("demo", {"name": "Demo"}, "needs --agency, --homepage"),
        ("demo:v2", {"name": "Demo"}, "Register the format code demo before"),
        ("dc:local", {}, "needs --name"),
        ("marc", {"name": " "}, "name is needed"),
        ("marc", {"resolver": "https://example.org/r"}, "must end in /"),
        ("marc", {"resolver": "https://example.org/?u=/"}, "no query"),
        ("marc", {"homepage": "javascript:alert(1)"}, "not an http or https URL"),
    ],
)
def test_a_bad_registration_is_refused(desk, prefix, options, cause):
    with pytest.raises(UrnmetaError, match=cause):
        register(desk.data, prefix, **options)
    assert not desk.data.exists()


def test_ignore_case_makes_any_spelling_resolve(desk, run):
    desk.register(ignore_case=True)
    desk.take(schema("fileSec"), "a.xsd", prefix="demo")
    result = run("resolve", "urn:meta:demo-FILESEC", "--data", desk.data)
    assert result.stdout.endswith("/about/urn:meta:demo-fileSec\n")


def test_case_cannot_be_ignored_once_two_names_differ_by_it(desk):
    desk.register()
    desk.take(schema("Title", "title"), "a.xsd", prefix="demo")
    with pytest.raises(InvalidData, match="differ only in case"):
        desk.register(ignore_case=True)


def test_the_longest_prefix_with_a_resolver_decides_and_never_for_the_service_itself(desk, run):
    server = Server("--data", desk.data)
    register(desk.data, "dc", resolver="https://dc.example/")
    register(desk.data, "dc:terms", resolver="https://terms.example/r/")
    register(desk.data, "dc:elements1.1", resolver=f"{server.url}/")
    delegated = {
        "urn:meta:dc:terms-title?+lang=fi?=a=b": "https://terms.example/r/",
        "urn:meta:dc:terms:sub-a%2Fb": "https://terms.example/r/",
        "urn:meta:dc:termsx-title": "https://dc.example/",
    }
    with server:
        for urn, base in delegated.items():
            reply = server.get(f"/{urn}")
            assert (reply.status, reply.headers["Location"]) == (307, base + urn)
            assert run("resolve", urn, "--data", desk.data).stdout == f"{base}{urn}\n"
        own = "urn:meta:dc:elements1.1-title"
        reply = server.get(f"/{own}")
        assert (reply.status, reply.headers["Location"]) == (303, f"{server.url}/about/{own}")
        result = run("resolve", own, "--base-url", server.url, "--data", desk.data)
        assert result.stdout == f"{server.url}/about/{own}\n"
        for kind in ("application/json", "text/turtle"):
            table = server.get("/formats", {"Accept": kind}).text
            assert all(base in table for base in delegated.values())


def test_a_resolver_that_is_a_bare_host_gets_its_slash(desk):
    register(desk.data, "marc", resolver="https://example.org")
    assert desk.catalogue().formats["marc"].resolver == "https://example.org/"
