import pytest

from urnmeta.core.model import Catalogue, Element, Format, Link, Mapping, Relation
from urnmeta.registry.validation import check_catalogue

A, B, C = (f"urn:meta:x-{name}" for name in "abc")
PAGE = "https://example.org/page"


def catalogue(*elements, **format):
    facts = {"name": "X", "agency": "Agency", "homepage": "https://example.org/"} | format
    return Catalogue({"x": Format("x", **facts)}, {element.urn: element for element in elements})


def places(*elements, urns=None):
    return [(v.focus, v.path, v.value) for v in check_catalogue(catalogue(*elements), urns)]


def mapped(subject, target, publisher="P"):
    return Element(subject, mappings=[Mapping(subject, Relation.ENCODED_IN, target, publisher)])


def test_an_element_may_refer_to_others_that_are_only_context():
    element = mapped(A, C)
    element.parent, element.replaced_by, element.possible_parents = B, [C], [B]
    element.labels, element.links = {"zh-Hans": "标题"}, [Link(PAGE, "pt-BR")]
    assert places(element, Element(B, parent=C), Element(C), urns=[A]) == []


def test_faults_of_the_context_are_left_out():
    elements = Element(A, parent=B), Element(B, parent=C, labels={"en": " "})
    assert places(*elements, urns=[A]) == []
    assert places(*elements) == [(B, "dcterms:isPartOf", C), (B, "rdfs:label", " ")]


def test_a_cycle_through_the_context_is_found():
    cycle = Element(A, parent=B), Element(B, parent=C), Element(C, parent=A)
    assert places(*cycle, urns=[A]) == [(A, "dcterms:isPartOf", "")]


def test_an_identifier_shared_with_the_context_is_found():
    twins = Element(A, same_as=[PAGE]), Element(B, same_as=[PAGE])
    assert places(*twins, urns=[B]) == [(B, "owl:sameAs", PAGE)]


@pytest.mark.parametrize("other", [Link(PAGE, "sv"), Link(PAGE, "fi", "concise")])
def test_two_accounts_of_one_page_are_reported_on_the_element(other):
    link, fault = Link(PAGE, "fi"), [(A, "rdfs:seeAlso", PAGE)]
    assert places(Element(A, links=[link]), Element(B, links=[other]), urns=[A]) == fault
    assert places(Element(A, links=[link, other])) == fault


def test_two_publishers_of_one_linkset_are_reported_on_the_element():
    [(focus, path, _)] = places(mapped(A, C), mapped(B, C, "Q"), Element(C), urns=[A])
    assert (focus, path) == (A, "um:encodedIn")


@pytest.mark.parametrize(
    ("element", "path", "cause"),
    [
        (Element(A, links=[Link("https://example.org/a> b", "en")]), "rdfs:seeAlso", "valid IRI"),
        (Element(A, links=[Link("javascript:alert(1)", "en")]), "rdfs:seeAlso", "http or https"),
        (Element(A, links=[Link(PAGE, "Finnish")]), "rdfs:seeAlso", "BCP 47"),
        (Element(A, labels={"not a tag": "Title"}), "rdfs:label", "BCP 47"),
        (Element(A, labels={"": "Title"}), "rdfs:label", "has a language"),
        (Element(A, labels={"en": "\ud800"}), "rdfs:label", "Unicode"),
        (Element(A, same_as=["no iri"]), "owl:sameAs", "valid IRI"),
        (Element(A, parent="245"), "dcterms:isPartOf", "valid IRI"),
        (mapped(A, PAGE), "um:encodedIn", "no element"),
        (Element("title"), "", "not a URN:META"),
        (Element("urn:meta:x-a b"), "", "valid IRI"),
        (Element("urn:meta:y-a"), "um:format", "registered"),
    ],
)
def test_bad_values_are_violations_and_not_exceptions(element, path, cause):
    found = check_catalogue(catalogue(element))
    assert any((v.focus, v.path) == (element.urn, path) and cause in v.message for v in found)
    assert not any(violation.is_warning for violation in found)


@pytest.mark.parametrize(
    "element",
    [
        Element("urn:meta:x-%C3%A6"),
        Element(A, same_as=["https://doi.org/10.1000/1"]),
        Element(A, same_as=["https://hdl.handle.net/10138/1"]),
        Element(A, same_as=["https://n2t.net/ark:/12148/x"]),
    ],
)
def test_what_the_registration_only_advises_against_is_a_warning(element):
    assert [violation.is_warning for violation in check_catalogue(catalogue(element))] == [True]


def test_formats_are_checked_even_when_no_element_is():
    [violation] = check_catalogue(catalogue(resolver="https://example.org/urn"), [])
    assert str(violation) == (
        "https://w3id.org/urnmeta/format/x um:resolver 'https://example.org/urn': "
        "A resolver base is one http or https URL that ends in a slash."
    )
