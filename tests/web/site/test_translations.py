import re

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from urnmeta.services.sparql.examples import EXAMPLES
from urnmeta.web.site.reader import CATALOGUES, INTERFACES

TRANSLATED = [language for language in INTERFACES if language != "en"]


def messages():
    methods = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
    found = extract_from_dir(CATALOGUES.parent, methods, {"**.html": {"silent": "false"}})
    examples = {text for example in EXAMPLES for text in (example.title, example.explanation)}
    return {message for _, _, message, _, _ in found} | examples


def catalogue(language):
    with (CATALOGUES / f"{language}.po").open("rb") as file:
        return [message for message in read_po(file) if message.id]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_message_is_translated_and_no_translation_is_left_over(language):
    done = {each.id for each in catalogue(language) if all(forms(each.string)) and not each.fuzzy}
    assert done == messages()


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_translation_has_the_placeholders_of_its_message(language):
    for message in catalogue(language):
        for original, translated in zip(forms(message.id), forms(message.string), strict=True):
            assert sorted(re.findall(r"%\S{0,20}?s|%", translated)) == sorted(
                re.findall(r"%\S{0,20}?s|%", original)
            )


@pytest.mark.parametrize(
    ("header", "query", "interface", "label"),
    [
        ("", "", "en", "Title Statement"),
        ("fi-FI,fi;q=0.9,en;q=0.8", "", "fi", "Nimeke- ja vastuullisuusmerkintö"),
        ("fi", "?lang=sv", "sv", "Titel och upphov"),
        ("fi", "?lang=fr", "fi", "Mention du titre"),
        ("fr, sv;q=0.5", "", "sv", "Mention du titre"),
        ("ja", "", "en", "Title Statement"),
        ("fi", "?lang=%22%3E%3Cb%3E", "fi", "Nimeke- ja vastuullisuusmerkintö"),
    ],
)
def test_interface_and_labels_each_get_the_readers_best_language(
    browse, header, query, interface, label
):
    page = browse(f"/about/urn:meta:marc-bd245{query}", language=header)
    assert page.get("lang") == interface
    assert page.xpath("//h1/bdi/text()") == [label]


def test_a_chosen_language_is_carried_by_links_and_forms(browse):
    page = browse("/about/urn:meta:marc-bd245?lang=sv")
    own = page.xpath("//a[starts-with(@href, '/about/') or starts-with(@href, '/formats')]/@href")
    assert len(own) > 10
    assert all("lang=sv" in href for href in own)
    assert page.xpath("//form//input[@name='lang']/@value") == ["sv"]


def test_the_switch_keeps_the_rest_of_the_address(browse):
    page = browse("/formats/marc?section=ad&lang=sv")
    assert page.xpath("//nav//a[@hreflang='fi']/@href") == ["?section=ad&lang=fi"]


def test_the_site_says_that_its_translations_are_model_made(browse):
    assert "kielimalli" in browse("/", language="fi").find(".//footer").text_content()
