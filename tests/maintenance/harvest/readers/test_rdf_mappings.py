from tests.support.rdf_sources import PREFIXES, named, reading, reasons, vocabulary
from urnmeta.core.model import Element, Mapping, Relation
from urnmeta.maintenance.harvest.draft import Draft
from urnmeta.maintenance.harvest.readers import rdf_mappings

TITLE = Element("urn:meta:dc:terms-title", same_as=["http://purl.org/dc/terms/title"])


def mapped(folder, turtle, **options):
    draft = vocabulary(folder, ":a a rdf:Property .", Draft("shelf", known={TITLE.urn: TITLE}))
    rdf_mappings.read(reading(folder, PREFIXES + turtle, **options), draft)
    return named(draft)["a"].mappings, reasons(draft)


def test_a_mapping_keeps_its_strength_and_publisher(tmp_path):
    mapping = Mapping("urn:meta:shelf-a", Relation.SUB_PROPERTY_OF, TITLE.urn, "Shelf Society")
    assert mapped(tmp_path, ":a rdfs:subPropertyOf dcterms:title .") == ([mapping], [])


def test_rows_with_an_unknown_end_are_reported(tmp_path):
    turtle = ":a rdfs:subPropertyOf other:x . dcterms:title rdfs:subPropertyOf :a ."
    assert mapped(tmp_path, turtle) == (
        [],
        ["the subject is not an element of this format", "the target is not in the registry"],
    )


def test_a_format_harvested_later_is_named_by_its_namespace(tmp_path):
    unchecked = {"http://example.org/other#": "later"}
    [mapping], _ = mapped(tmp_path, ":a rdfs:subPropertyOf other:x .", unchecked=unchecked)
    assert mapping.object == "urn:meta:later-x"
