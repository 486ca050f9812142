import pytest
from rdflib import Graph

from tests.support.records import DC, OAI, PAGE, TURTLE, counts, explained, node, unknown


@pytest.mark.parametrize("syntax", ["turtle", "nt", "xml", "pretty-xml", "json-ld"])
def test_every_syntax_of_rdf_gives_the_same(snapshot, syntax):
    result = explained(snapshot, Graph().parse(data=TURTLE).serialize(format=syntax))
    assert counts(result) == {"bf-Work": 1, "bf-title": 1, "bf-Title": 1, "bf-mainTitle": 1}
    assert unknown(result) == {"https://example.org/shelf": 1}
    assert [each.name for each in result.first_record] == ["<https://example.org/work>"]
    assert "Kalevala" in [each.value for each in node(result, "bf-title").children]


@pytest.mark.parametrize(
    ("iri", "urn"),
    [
        ("http://rdaregistry.info/Elements/m/P30156", "rda:m-P30156"),
        ("http://rdaregistry.info/Elements/m/datatype/P30156", "rda:m-P30156"),
        ("http://rdaregistry.info/Elements/m/object/P30156", "rda:m-P30156"),
        ("http://iflastandards.info/ns/isbd/elements/P1004", "isbd-P1004"),
        ("http://purl.org/dc/terms/title", "dc:terms-title"),
        ("https://purl.org/dc/terms/title", "dc:terms-title"),
        ("http://www.loc.gov/premis/rdf/v3/size", "premis:rdf-size"),
        ("urn:meta:marc-bd245", "marc-bd245"),
    ],
)
def test_a_property_leads_to_its_element(snapshot, iri, urn):
    assert counts(explained(snapshot, f'<urn:x> <{iri}> "a" .')) == {urn: 1}


def test_subjects_that_are_not_linked_are_separate_records(snapshot):
    more = "ex:other a bf:Work . ex:copy a bf:Instance ; bf:instanceOf ex:work ."
    result = explained(snapshot, TURTLE + more)
    assert [each.name[21:-1] for each in result.first_record] == ["work", "copy"]
    assert (result.records, counts(result)["bf-Work"]) == (2, 2)


def test_blank_nodes_in_a_ring_are_shown_once(snapshot):
    result = explained(snapshot, TURTLE.split("ex:work")[0] + "_:a bf:part _:b . _:b bf:part _:a .")
    [outer] = result.first_record[0].children
    assert [inner.children for inner in outer.children] == [[]]


def test_rdf_inside_a_wrapper_is_explained(snapshot):
    rdf = f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" {DC}>
    <rdf:Description><rdf:type rdf:resource="http://id.loc.gov/ontologies/bibframe/Work"/>
    <dc:title>A</dc:title></rdf:Description></rdf:RDF>"""
    result = explained(snapshot, f"<record {OAI}><metadata>{rdf}</metadata></record>")
    assert (counts(result), result.unknown) == ({"bf-Work": 1, "dc:elements1.1-title": 1}, ())


def test_dublin_core_is_found_in_a_page(snapshot):
    result = explained(snapshot, PAGE)
    assert [(each.urn, each.value) for each in result.first_record] == [
        ("urn:meta:dc:elements1.1-title", "Kanteletar & muut"),
        ("urn:meta:dc:terms-issued", "1840"),
        ("urn:meta:dc:terms-created", "1839"),
        ("urn:meta:dc:terms-license", "https://example.org/licence"),
        (None, "red"),
    ]
    assert unknown(result) == {"DC.colour": 1}


def test_a_page_may_choose_its_own_prefixes(snapshot):
    page = """<link rel="schema.T" href="http://purl.org/dc/terms/"><meta name="T.title" content=a>
    <link rel="schema.DC" href="https://example.org/"><meta name="DC.title" content=b>"""
    result = explained(snapshot, page)
    assert (counts(result), unknown(result)) == ({"dc:terms-title": 1}, {"DC.title": 1})
