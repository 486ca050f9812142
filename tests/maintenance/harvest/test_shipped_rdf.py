"""The shipped RDF-based formats, at the places where their sources are easy to misread."""

import re

import pytest

from urnmeta.core.model import Relation

RDA_PAGES = "http://www.rdaregistry.info/Elements"


@pytest.fixture(scope="module")
def element(snapshot):
    return lambda name: snapshot.element(f"urn:meta:{name}")


@pytest.mark.parametrize(
    ("code", "count", "deprecated"),
    [("dc", 129, 0), ("bf", 544, 36), ("dw", 557, 91), ("isbd", 353, 0), ("rda", 4506, 345)],
)
def test_every_term_has_an_identifier_and_a_clean_english_label(snapshot, code, count, deprecated):
    elements = list(snapshot.elements(code))
    assert (len(elements), sum(each.deprecated for each in elements)) == (count, deprecated)
    assert len({iri for each in elements for iri in each.same_as}) == count
    assert {each.urn for each in elements if "en" not in each.labels} <= {"urn:meta:bf:lc-citation"}
    labels = (label for each in elements for label in each.labels.values())
    assert [label for label in labels if re.search(r"\(Deprec|Ã©|^\d+$", label)] == []


@pytest.mark.parametrize(
    ("name", "language", "label"),
    [
        ("dc:elements1.1-title", "fi", "Nimeke"),
        ("dc:terms-title", "zh-CN", "资源名"),
        ("bf-Mount", "fi", "Tukimateriaali"),
        ("bf-issuance", "fi", None),
        ("dw-genus", "zh-Hant", "屬"),
        ("dw-genus", "de", None),
        ("rda:e-P20573", "ca", "té com a color"),
        ("rda:a-P50425", "en", "has jurisdiction governed"),
        ("rda:i-P40003", "sv", None),
        ("rda:u-P60624", "fi", None),
        ("isbd-P1046", "es", None),
        ("isbd:unc-P1008", "en", "has edition statement"),
        ("premis:rdf-Copyright", "en", "Copyright"),
    ],
)
def test_labels_are_their_sources_own(element, name, language, label):
    assert element(name).labels.get(language) == label


@pytest.mark.parametrize(
    ("name", "language", "url"),
    [
        ("dc:terms-ISO639-2", "en", "http://purl.org/dc/terms/ISO639-2"),
        ("dc:terms-Agent", "fr", None),
        ("bf-Title", "en", "https://id.loc.gov/ontologies/bibframe.html#c_Title"),
        ("bf-title", "en", "https://id.loc.gov/ontologies/bibframe.html#p_title"),
        ("bf-barcode", "en", None),
        ("dw-genus", "fr", "https://dwc.tdwg.org/fr/list/#dwc_genus"),
        ("dw-genus", "zh-Hant", None),
        ("isbd-P1026", "es", "https://www.iflastandards.info/isbd/elements?language=es#P1026"),
        ("rda:p-P70001", "en", f"{RDA_PAGES}/p/#P70001"),
        ("rda:t-P70001", "zh-Hans-CN", f"{RDA_PAGES}/t/?language=zh-Hans-CN#P70001"),
    ],
)
def test_pages_are_linked_only_where_the_publisher_has_them(element, name, language, url):
    pages = {link.language: link.url for link in element(name).links if link.view == "full"}
    assert pages.get(language) == url


def test_bibframe_keeps_dropped_terms_and_those_deprecated_in_a_note(snapshot):
    withdrawn = {
        e.notation for e in snapshot.elements("bf") if e.deprecated and ":lc-" not in e.urn
    }
    assert withdrawn == {
        *("InstanceTitle", "WorkTitle", "barcode", "contributor", "organization", "otherEditionOf"),
        *("musicKey", "musicOpusNumber", "musicSerialNumber", "musicThematicNumber"),
    }


def test_darwin_core_successors_may_be_borrowed_but_current_terms_have_none(element):
    assert element("dw-AccessConstraints").replaced_by == ["urn:meta:dc:terms-accessRights"]
    assert element("dw-taxonNameID").replaced_by == ["urn:meta:dw-scientificNameID"]
    assert element("dw-taxonRank").replaced_by == []


@pytest.mark.parametrize(
    ("subject", "relation", "object"),
    [
        ("rda:m-P30156", Relation.ENCODED_IN, "marc-bd245-a"),
        ("rda:m-P30156", Relation.SUB_PROPERTY_OF, "dc:terms-title"),
        ("rda:a-P50001", Relation.ENCODED_IN, "marc-ad530-a"),
        ("rda:e-P20006", Relation.ENCODED_IN, "marc-bd008-35-37"),
        ("rda:m-P30310", Relation.SUB_PROPERTY_OF, "rda:u-P61005"),
        ("rda:u-P60485", Relation.SUB_PROPERTY_OF, "isbd:unc-P1042"),
        ("isbd-P1078", Relation.SUB_PROPERTY_OF, "rda:u-P60470"),
        ("dc:terms-license", Relation.SUB_PROPERTY_OF, "dc:terms-rights"),
    ],
)
def test_each_map_is_there_with_its_publisher(snapshot, subject, relation, object):
    incoming = snapshot.mappings_into(f"urn:meta:{object}")
    [mapping] = [each for each in incoming if each.subject == f"urn:meta:{subject}"]
    assert mapping.relation == relation
    assert ("DCMI" if subject.startswith("dc:") else "RDA Steering Committee") in mapping.publisher
