import pytest

from tests.support.rdf_sources import NS, named, reasons, vocabulary
from urnmeta.core.model import Element, Kind
from urnmeta.errors import InvalidInput


def test_a_term_has_its_name_identifier_and_tidy_texts(tmp_path):
    draft = vocabulary(
        tmp_path,
        ':mark a owl:SymmetricProperty; rdfs:label " Shelf\\n mark ", "hylly"@fi;'
        'skos:prefLabel "signum"@fi; rdfs:comment "Where it stands."@en .',
    )
    assert named(draft)["mark"] == Element(
        "urn:meta:shelf-mark",
        Kind.PROPERTY,
        ["mark"],
        {"en": "Shelf mark", "fi": "signum"},
        {"en": "Where it stands."},
        same_as=[f"{NS}mark"],
    )


def test_names_that_differ_in_case_are_different_elements(tmp_path):
    draft = vocabulary(tmp_path, ":Bay a owl:Class . :bay a rdf:Property . :BAY a skos:Concept .")
    kinds = {name: element.kind for name, element in named(draft).items()}
    assert kinds == {"Bay": Kind.CLASS, "bay": Kind.PROPERTY, "BAY": Kind.TERM}


def test_untagged_text_is_in_the_given_language(tmp_path):
    draft = vocabulary(tmp_path, ':a a owl:Class; rdfs:label "Hylly" .', language="fi")
    assert named(draft)["a"].labels == {"fi": "Hylly"}


@pytest.mark.parametrize(
    "turtle",
    [
        "<http://example.org/shelf> a owl:Ontology . other:x a owl:Class . other:y a owl:Class .",
        "dcterms:title a rdf:Property . dcterms:date a rdf:Property .",
        f'[] <http://purl.org/vocab/vann/preferredNamespaceUri> "{NS}" .'
        "other:x a owl:Class . other:y a owl:Class . [] a owl:Class .",
    ],
)
def test_borrowed_terms_are_left_out_and_reported(tmp_path, turtle):
    draft = vocabulary(tmp_path, f":a a owl:Class . {turtle}")
    assert list(named(draft)) == ["a"]
    assert reasons(draft) == ["the term belongs to another vocabulary"] * 2


@pytest.mark.parametrize(
    "sign",
    [
        "owl:deprecated true",
        "a owl:DeprecatedClass",
        '<http://www.w3.org/2003/06/sw-vocab-status/ns#term_status> "archaic"',
        'dcterms:modified "2020 (Withdrawn)"',
    ],
)
def test_a_deprecated_term_names_its_successor(tmp_path, sign):
    draft = vocabulary(
        tmp_path,
        f':old a owl:Class; {sign}; rdfs:label "Old (Deprecated)"; dcterms:isReplacedBy :new .'
        ":new a owl:Class; owl:deprecated false .",
        deprecated_when={"http://purl.org/dc/terms/modified": "withdrawn"},
    )
    old, new = named(draft)["old"], named(draft)["new"]
    assert (old.deprecated, old.replaced_by, old.labels) == (True, [new.urn], {"en": "Old"})
    assert not new.deprecated


def test_an_earlier_edition_adds_only_dropped_terms_as_deprecated(tmp_path):
    draft = vocabulary(tmp_path, ':kept a owl:Class; rdfs:label "Now" .')
    earlier = ':kept a owl:Class; rdfs:label "Then" . :gone a owl:Class .'
    terms = named(vocabulary(tmp_path, earlier, draft, superseded=True))
    assert (terms["kept"].labels, terms["kept"].deprecated) == ({"en": "Now"}, False)
    assert terms["gone"].deprecated


def test_statements_between_terms_are_kept_at_their_stated_strength(tmp_path):
    turtle = """
        :A a owl:Class . :B a owl:Class; rdfs:subClassOf :A, :B, other:Thing .
        :p a rdf:Property; rdfs:subPropertyOf :q; owl:inverseOf :q;
            rdfs:domain :A; rdfs:range :B, rdfs:Literal .
        :q a rdf:Property; rdfs:domain [ owl:unionOf (:A :B) ];
            <http://purl.org/dc/dcam/rangeIncludes> :A .
    """
    terms = named(vocabulary(tmp_path, turtle))
    a, b, p, q = (terms[name] for name in "ABpq")
    assert (a.broader, b.broader, p.broader) == ([], [a.urn], [q.urn])
    assert (p.domains, p.ranges, p.inverses) == ([a.urn], [b.urn], [q.urn])
    assert (q.domains, q.ranges, q.inverses) == ([], [], [])
    assert (q.domain_includes, q.range_includes) == ([a.urn, b.urn], [a.urn])


def test_an_earlier_edition_relates_only_the_terms_that_were_dropped(tmp_path):
    draft = vocabulary(tmp_path, ":kept a owl:Class . :other a owl:Class .")
    earlier = (
        ":kept a owl:Class; rdfs:subClassOf :other . :gone a owl:Class; rdfs:subClassOf :kept ."
    )
    terms = named(vocabulary(tmp_path, earlier, draft, superseded=True))
    assert (terms["kept"].broader, terms["gone"].broader) == ([], ["urn:meta:shelf-kept"])


def test_the_hierarchy_becomes_mappings_only_when_asked_for(tmp_path):
    turtle = ":a a owl:Class; rdfs:subClassOf :b . :b a owl:Class ."
    assert named(vocabulary(tmp_path, turtle))["a"].mappings == []
    [mapping] = named(vocabulary(tmp_path, turtle, hierarchy=True))["a"].mappings
    assert (mapping.relation, mapping.object) == ("rdfs:subClassOf", "urn:meta:shelf-b")


def test_a_name_beyond_ascii_is_percent_encoded_in_the_urn_only(tmp_path):
    assert named(vocabulary(tmp_path, ":yö a owl:Class ."))["y%C3%B6"].notations == ["yö"]


def test_a_relative_iri_is_no_identifier(tmp_path):
    assert named(vocabulary(tmp_path, "<#a> a owl:Class ."))["a"].same_as == []


@pytest.mark.parametrize(
    ("turtle", "message"),
    [
        (':book dcterms:title "A" .', "declares no class, property or SKOS concept"),
        (":a a owl:Class . <http://example.org/shelf#a> a owl:Class .", "both be named"),
        (f"<{NS}a b> a owl:Class .", "not a valid IRI"),
        (":a a", "source: Not valid Turtle at line"),
    ],
)
def test_an_unusable_vocabulary_is_refused(tmp_path, turtle, message):
    with pytest.raises(InvalidInput, match=message):
        vocabulary(tmp_path, turtle)
