from tests.support.rdf_sources import NS, PREFIXES, named, reading, reasons, vocabulary
from urnmeta.maintenance.harvest.readers import rdf_labels

TERMS = ':a a owl:Class; rdfs:label "A" . :b a owl:Class; rdfs:label "B" .'


def test_translations_lose_the_regions_that_say_nothing(tmp_path):
    draft = vocabulary(tmp_path, TERMS)
    turtle = ':a rdfs:label "Aa"@fi-FI, "甲"@zh-TW, "Other"@en . :z rdfs:label "Zet"@fi-FI .'
    assert rdf_labels.read(reading(tmp_path, PREFIXES + turtle, keep_regions=["zh-TW"]), draft) == 2
    assert named(draft)["a"].labels == {"en": "A", "fi": "Aa", "zh-TW": "甲"}
    assert reasons(draft) == ["the translated term is not an element"]


def test_only_a_sole_equivalent_lends_its_label(tmp_path):
    draft = vocabulary(tmp_path, TERMS)
    turtle = """
        other:x owl:equivalentClass :a; rdfs:label "X"@fi; rdfs:comment "Oma"@fi .
        other:n rdfs:subClassOf :a; rdfs:label "N"@sv .
        other:y owl:equivalentClass :b; rdfs:label "Y"@fi .
        other:z owl:equivalentClass :b; rdfs:label "Z"@fi ."""
    rdf_labels.read(reading(tmp_path, PREFIXES + turtle, equivalents=True), draft)
    assert [term.labels for term in named(draft).values()] == [{"en": "A", "fi": "X"}, {"en": "B"}]
    assert named(draft)["a"].definitions == {}


def test_a_namesake_borrows_labels_only_if_its_english_one_is_the_same(tmp_path):
    spaces = {NS: "shelf", "http://example.org/other#": "shelf:new"}
    twins = 'other:a a owl:Class; rdfs:label "A" . other:b a owl:Class; rdfs:label "Not B" .'
    draft = vocabulary(tmp_path, TERMS + twins, namespaces=spaces)
    turtle = PREFIXES + ':a rdfs:label "Aa"@fi . :b rdfs:label "Bee"@fi .'
    rdf_labels.read(reading(tmp_path, turtle, namesakes={"shelf:new": "shelf"}), draft)
    assert draft.elements["urn:meta:shelf:new-a"].labels == {"en": "A", "fi": "Aa"}
    assert draft.elements["urn:meta:shelf:new-b"].labels == {"en": "Not B"}
