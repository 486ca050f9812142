import json

import pyoxigraph as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyld import jsonld

from urnmeta.core.model import (
    CodedValue,
    Element,
    Format,
    Kind,
    Link,
    LinkFamily,
    Mapping,
    Relation,
    Source,
)
from urnmeta.errors import InvalidData
from urnmeta.registry.graph.derive import describe_whole
from urnmeta.registry.graph.describe import describe_all
from urnmeta.registry.graph.jsonld import JsonLdWriter, document_head
from urnmeta.registry.graph.load import load_catalogue, parse_turtle
from urnmeta.registry.graph.turtle import write_turtle

URN, OTHER = "urn:meta:onix-Title", "urn:meta:dc:terms-title"
HIERARCHY = ("broader", "domains", "ranges", "domain_includes", "range_includes", "inverses")


def full_element(text):
    return Element(
        URN,
        Kind.XML_ELEMENT,
        ["Title", "Ab01"],
        {"en": text, "zh-Hans-CN": "题名"},
        {"fi": text},
        repeatable=False,
        deprecated=True,
        replaced_by=[OTHER],
        parent=OTHER,
        possible_parents=[OTHER],
        xml_namespaces=["urn:x"],
        same_as=["https://x.example/a"],
        narrower_matches=["https://x.example/b"],
        links=[
            Link("https://x.example/a", "en"),
            Link("https://x.example/#b", "pt-BR", "concise", True),
        ],
        values=[CodedValue("#", {"en": text}, True), CodedValue("a")],
        mappings=[Mapping(URN, relation, OTHER, text) for relation in Relation],
        **{name: [f"urn:meta:onix-{name}"] for name in HIERARCHY},
    )


@given(st.text(min_size=1))
def test_the_model_survives_turtle(text):
    format = Format("onix", text, text, "https://x.example/", "descriptiveMetadata", "en")
    format.gaps, format.ignore_case = [text], True
    format.sources = [Source("a b", text, text, text, "2010?", text, "https://x.example/s")]
    format.link_families = [LinkFamily("f", text, ["en"], text, 0, 2)]
    turtle = write_turtle(describe_all([format], [full_element(text)]))
    catalogue = load_catalogue(parse_turtle(turtle.encode(), "test"))
    assert (catalogue.formats, catalogue.elements) == ({"onix": format}, {URN: full_element(text)})


def test_pyld_reads_the_same_graph_from_our_json_ld(snapshot):
    incoming = [Mapping(OTHER, Relation.SUB_PROPERTY_OF, URN, "Someone")]
    description = describe_whole(full_element('a "b" \\ å'), {}, [OTHER], incoming, [OTHER])
    text = document_head(snapshot.context) + JsonLdWriter(snapshot.context).write_body(description)
    lines = jsonld.to_rdf(json.loads(text), {"format": "application/n-quads"})
    from_turtle = set(ox.parse(write_turtle(description), ox.RdfFormat.TURTLE))
    assert set(ox.parse(lines, ox.RdfFormat.N_QUADS)) == from_turtle


def test_broken_turtle_is_named():
    with pytest.raises(InvalidData, match=r"marc\.ttl is not valid Turtle.*line 1"):
        parse_turtle(b"<urn:a> <urn:b> .", "marc.ttl")
