import pyoxigraph as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st

from urnmeta.core.cells import guard, unguard
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.values import edtf_date, identifier, web_url
from urnmeta.registry.folder.facts import ASCII_URL


@pytest.mark.parametrize(
    ("typed", "url"),
    [
        ("doi:10.1000/182", "https://doi.org/10.1000/182"),
        ("DOI: 10.1002/(SICI)<1::A>;2-#", "https://doi.org/10.1002/(SICI)%3C1::A%3E;2-%23"),
        ("info:doi/10.1000/a%23b", "https://doi.org/10.1000/a%23b"),
        ("hdl:20.500.1/2", "https://hdl.handle.net/20.500.1/2"),
        ("info:hdl/20.500.1/2", "https://hdl.handle.net/20.500.1/2"),
        ("ark:/12345/x6", "https://n2t.net/ark:/12345/x6"),
        ("ark:12345/x6", "https://n2t.net/ark:/12345/x6"),
    ],
)
def test_persistent_identifiers_become_http_uris(typed, url):
    assert web_url(typed) == identifier(typed) == url


@pytest.mark.parametrize(
    ("typed", "url"),
    [
        (
            "https://straße.example:8080/ä?q=ö#ü",
            "https://xn--strae-oqa.example:8080/%C3%A4?q=%C3%B6#%C3%BC",
        ),
        ('http://example.org/a>"{b}#c#d', "http://example.org/a%3E%22%7Bb%7D#c%23d"),
        ("http://example.org/100%/%C3%A4", "http://example.org/100%25/%C3%A4"),
    ],
)
def test_a_link_becomes_an_ascii_uri(typed, url):
    assert web_url(typed) == url


@pytest.mark.parametrize(
    "typed",
    [
        "javascript:alert(1)",
        "file:///etc/hosts",
        "www.example.org",
        "https://",
        "https://user:secret@example.org/",
        "https://example.org:99999/",
        "https://example.org/\r\nSet-Cookie:a",
        "doi:nonsense",
    ],
)
def test_what_is_no_web_address_is_refused(typed):
    for read in (web_url, identifier):
        with pytest.raises(InvalidInput):
            read(typed)


@given(st.sampled_from(["https://", "http://example.org/", "doi:10.1/"]), st.text(max_size=12))
def test_an_accepted_link_is_fit_for_rdf_and_headers_and_stays_as_it_is(start, rest):
    try:
        url = web_url(start + rest)
    except InvalidInput:
        return
    assert ASCII_URL.fullmatch(ox.NamedNode(url).value)
    assert web_url(url) == url


def test_dates_are_edtf():
    dates = ["2010", "2010?", "2010-05~", "201X", "2008/2010", "2010-05-17"]
    assert [edtf_date(date) for date in dates] == dates
    for text in ("May 2010", "2010-13", "17.5.2010", "?"):
        with pytest.raises(InvalidInput, match="not an EDTF date"):
            edtf_date(text)


@given(st.text("'=+-@08a ", max_size=5))
def test_guarding_a_cell_can_be_undone(cell):
    assert unguard(guard(cell)) == cell
    assert not guard(cell).startswith(tuple("=+-@"))
