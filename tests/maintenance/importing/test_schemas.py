import json
from copy import deepcopy
from dataclasses import replace

import pytest

from tests.support.curating import MARC, TITLE, schema, shipped_elements
from urnmeta.core.model import Element, Kind, LinkFamily, Source
from urnmeta.errors import InvalidData, InvalidInput, UnknownFormat
from urnmeta.maintenance.edit.sources import submit_harvest

DEMO = "urn:meta:demo-"


def vocabulary(**labels):
    lines = ["@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> ."]
    for name, label in labels.items():
        lines.append(f'<https://example.org/v/{name}> a rdfs:Class ; rdfs:label "{label}"@en .')
    return "\n".join(lines)


def avram(*tags):
    subfields = {"a": {"label": "Text"}}
    return json.dumps({"fields": {tag: {"label": "Local", "subfields": subfields} for tag in tags}})


@pytest.mark.parametrize(
    ("content", "name", "kind"),
    [
        (schema("root", "part"), "part", Kind.XML_ELEMENT),
        (schema("root", "part").encode("utf-16"), "part", Kind.XML_ELEMENT),
        (vocabulary(Work="Work"), "Work", Kind.CLASS),
        (avram("021A"), "021A-a", Kind.SUBFIELD),
    ],
)
def test_each_kind_of_schema_is_known_by_its_content(desk, content, name, kind):
    desk.register()
    assert DEMO + name in desk.take(content, "download", prefix="demo").added
    assert desk.element(DEMO + name).kind == kind


def test_a_schema_needs_a_registered_prefix(desk):
    with pytest.raises(InvalidInput, match="give --prefix"):
        desk.take(schema("root"), "a.xsd")
    with pytest.raises(UnknownFormat, match="urnmeta register"):
        desk.take(schema("root"), "a.xsd", prefix="demo")


@pytest.mark.parametrize("content", ["<html><p>Moved</p></html>", '{"a": 1}', schema("a")[:-9]])
def test_other_xml_and_json_are_refused(desk, content):
    with pytest.raises(InvalidInput, match=r"XML Schema|Avram"):
        desk.take(content, "download", prefix="mods")


def test_a_newer_version_withdraws_what_vanished_and_keeps_the_operators_work(desk):
    desk.register()
    desk.take(schema("root", "old", "part"), "v1.xsd", prefix="demo")
    desk.take("id,language,label\npart,de,Teil\nown,de,Eigen\n", prefix="demo", mint=True)
    report = desk.take(schema("root", "part", "new"), "v2.xsd", prefix="demo")
    assert (report.added, report.withdrawn) == ((DEMO + "new",), (DEMO + "old",))
    elements = desk.catalogue().elements
    assert [e.urn for e in elements.values() if e.deprecated and DEMO in e.urn] == [DEMO + "old"]
    assert elements[DEMO + "part"].labels == {"de": "Teil"}
    assert elements[DEMO + "part"].possible_parents == [DEMO + "root"]
    files = desk.files()
    assert not desk.take(schema("root", "part", "new"), "v2.xsd", prefix="demo").changed
    assert desk.files() == files


def test_a_source_cannot_reuse_a_withdrawn_urn_even_under_the_operators_label(desk):
    desk.register()
    desk.take(vocabulary(A="Kept", B="Film Number"), "v.ttl", prefix="demo")
    desk.take("id,language,label\nB,en,Number of the film\n", prefix="demo")
    desk.take(vocabulary(A="Kept"), "v.ttl", prefix="demo")
    with pytest.raises(InvalidData, match='withdrawn as "Film Number"'):
        desk.take(vocabulary(A="Kept", B="Cluster ISSN"), "v.ttl", prefix="demo")
    desk.take(vocabulary(A="Kept", B="Film Number"), "v.ttl", prefix="demo")
    assert not desk.element(DEMO + "B").deprecated


def test_a_reuse_that_is_only_new_wording_can_be_allowed_by_hand(desk):
    desk.register()
    desk.take(vocabulary(A="Kept", B="Colour"), "v.ttl", prefix="demo")
    desk.take(vocabulary(A="Kept"), "v.ttl", prefix="demo")
    for path in desk.data.glob("*.tsv"):
        path.write_text(path.read_text().replace("Colour", "Color"))
    assert DEMO + "B" in desk.take(vocabulary(A="Kept", B="Color"), "v.ttl", prefix="demo").changed


def test_an_unrelated_file_does_not_withdraw_a_whole_vocabulary(desk):
    desk.register()
    desk.take(schema("root"), "a.xsd", prefix="demo")
    with pytest.raises(InvalidInput, match="would withdraw them all"):
        desk.take(schema("other"), "b.xsd", prefix="demo")


def test_names_that_differ_in_case_are_refused_where_case_is_ignored(desk):
    desk.register(ignore_case=True)
    with pytest.raises(InvalidData, match="differ only in case"):
        desk.take(schema("Title", "title"), "a.xsd", prefix="demo")


def test_local_fields_supplement_a_shipped_format_by_record_type(desk):
    with pytest.raises(InvalidInput, match="--record-type"):
        desk.take(avram("999"), "local.json", prefix="marc")
    for start in ("bd", "ad"):
        report = desk.take(avram("999"), "local.json", prefix="marc", record_type=start)
        assert (report.added, report.withdrawn) == (
            (f"{MARC}{start}999", f"{MARC}{start}999-a"),
            (),
        )


def test_a_harvest_stores_only_what_differs_and_withdraws_what_is_gone(desk):
    marc = desk.catalogue().formats["marc"]
    elements = {e.urn: e for e in deepcopy(shipped_elements()) if e.format_code == "marc"}
    elements[TITLE].definitions["en"] = "What it is called."
    del elements[f"{MARC}bd300"]
    assert submit_harvest(desk.data, [(marc, elements)]).withdrawn == (f"{MARC}bd300",)
    assert desk.files()["marc.harvested.tsv"].splitlines()[1:] == [
        f"{TITLE}\tdefinition\ten\tWhat it is called.",
        f"{MARC}bd300\tstatus\t\twithdrawn",
    ]


def test_a_harvest_can_bring_a_whole_format(desk):
    onix = replace(
        desk.catalogue().formats["onix"],
        sources=[Source("schema", "A schema", "An agency")],
        link_families=[LinkFamily("pages", "Pages", ["de", "en"], "https://example.org/{name}", 1)],
    )
    element = Element("urn:meta:onix-TitleText", Kind.XML_ELEMENT, ["TitleText", "A203"])
    submit_harvest(desk.data, [(onix, {element.urn: element})])
    assert (desk.catalogue().formats["onix"], desk.element(element.urn)) == (onix, element)
