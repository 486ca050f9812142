import pytest

from urnmeta.core.model import Kind
from urnmeta.core.urn import prefix_of
from urnmeta.services.find.lookup import _PREFIXES as LOOKUP_PREFIXES
from urnmeta.services.find.lookup import lookup
from urnmeta.services.sparql.prefixes import PREFIXES


def test_a_query_may_use_and_redeclare_the_agencies_prefixes(ask):
    (row,) = ask("PREFIX bf: <urn:mine:> SELECT (dc:x AS ?a) (bf:x AS ?b) {}").rows
    assert row == {"a": "http://purl.org/dc/elements/1.1/x", "b": "urn:mine:x"}
    assert ask("ASK { marc:bd245 skos:notation '245' . mods:title a um:XmlElement }").boolean


def test_every_shipped_rdf_namespace_has_a_prefix(snapshot):
    terms = {
        prefix_of(element.urn): element
        for code in ("bf", "dc", "dw", "isbd", "premis", "rda")
        for element in snapshot.elements(code)
        if element.kind in (Kind.PROPERTY, Kind.CLASS) and not element.deprecated
    }
    namespaces = {each.same_as[0].removesuffix(each.notation) for each in terms.values()}
    assert len(namespaces) > 20
    assert namespaces <= set(PREFIXES.values())


def test_every_format_code_and_customary_prefix_is_predefined(snapshot):
    assert {*snapshot.codes, *LOOKUP_PREFIXES} <= PREFIXES.keys()


@pytest.mark.parametrize(
    "name",
    [
        *("dc:title", "dce:title", "dc11:title", "dct:title", "dctype:Text", "dcam:memberOf"),
        *("bf:Title", "bibframe:title", "bflc:marcKey", "dwc:kingdom", "dwciri:recordedBy"),
        *("rdam:P30156", "rdau:P60001", "rdac:C10001", "isbd:P1004", "isbdu:P1004"),
        *("premis:Copyright", "mods:titleInfo", "lido:titleSet", "ead:unittitle", "r:Label"),
        *("rda:m-P30156", "codebook:titl", "reusable:Label"),
    ],
)
def test_a_prefixed_name_means_what_it_does_in_lookup(snapshot, name):
    prefix, local = name.split(":")
    elements = [snapshot.element(match.urn) for match in lookup(snapshot, name)]
    assert PREFIXES[prefix] + local in {iri for e in elements for iri in (e.urn, *e.same_as)}
