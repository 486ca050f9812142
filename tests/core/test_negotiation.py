import pytest
from hypothesis import given
from hypothesis import strategies as st

from urnmeta.core.language import choose_language, choose_text, parse_accept_language
from urnmeta.core.media import choose_media
from urnmeta.web.answers import OFFERS

headers = st.text() | st.text('abefinqtx*/,;=.019-" \\\t_', max_size=60)


@pytest.mark.parametrize(
    ("accept", "name"),
    [
        (None, "html"),
        (" ", "html"),
        ("*", "html"),
        ("text/*", "html"),
        ("TEXT/TURTLE", "turtle"),
        ("application/x-turtle", "turtle"),
        ("application/turtle", "turtle"),
        ("text/n3", "turtle"),
        ("application/json", "jsonld"),
        ('application/ld+json;profile="a,b;q=0", text/html;q=0.9', "jsonld"),
        ("application/xml", "rdfxml"),
        ("text/plain;charset=utf-8", "ntriples"),
        ("text/uri-list", "uri-list"),
        ("*/*, text/turtle", "turtle"),
        ("*/*, text/uri-list", "uri-list"),
        ("text/html, application/rdf+xml", "rdfxml"),
        ("text/turtle;q=.2, text/html;q=.1", "turtle"),
        ("text/turtle ; Q = 0.2, text/html;q=0.3", "html"),
        ("text/turtle;q=high", "turtle"),
        ("text/turtle;q=0.5, */*", "html"),
        ("text/html;q=0, */*", "turtle"),
        ("text/*;q=0, */*", "jsonld"),
        ("text/turtle;q=0, text/n3", None),
        ("*/*;q=0", None),
        ("image/*", None),
    ],
)
def test_media_type_is_chosen_by_weight_and_specificity(accept, name):
    media = choose_media(accept, OFFERS)
    assert (media and media.name) == name


@pytest.mark.parametrize(
    ("header", "available", "chosen"),
    [
        ("sv, fi", "en fi sv", "sv"),
        ("sv;q=0.4, fi;q=.5", "en fi sv", "fi"),
        ("fi-FI, en;q=0.5", "en fi", "fi"),
        ("FI_fi", "en fi", "fi"),
        ("pt, fi;q=0.9", "en fi pt-BR", "pt-BR"),
        ("pt-PT", "en pt-BR", "pt-BR"),
        ("nb", "en no", "no"),
        ("zh-CN", "en zh-Hans-CN zh-Hant", "zh-Hans-CN"),
        ("zh-TW", "en zh-CN zh-Hant", "zh-Hant"),
        ("zh", "en zh-Hant zh-Hans", "zh-Hans"),
        ("fi-FI, fi;q=0", "en fi", "en"),
        ("pt, pt-BR;q=0", "en pt-BR", "en"),
        ("sw, *;q=0.5, fi;q=0.1", "ca en fi", "en"),
        ("*, en;q=0", "en fi", "fi"),
        ("en;q=0", "en fi", "fi"),
        ("en;q=0", "en", "en"),
        ("*;q=0", "en fi", "en"),
        ("sw", "da en", "en"),
        ("sw", "da fi", "da"),
        ("sw", "fi", None),
    ],
)
def test_language_is_the_readers_then_english_then_the_formats_own(header, available, chosen):
    assert choose_language(parse_accept_language(header), available.split(), "da") == chosen


def test_a_label_in_any_language_is_better_than_none():
    assert choose_text({"fi": "Nimeke"}, parse_accept_language("sw")) == ("Nimeke", "fi")


@given(headers)
def test_any_accept_header_gives_an_offer_or_nothing(header):
    assert choose_media(header, OFFERS) in (*OFFERS, None)


@given(headers)
def test_no_language_header_leaves_a_reader_without_a_page(header):
    assert choose_language(parse_accept_language(header), ["en", "fi"]) in ("en", "fi")
