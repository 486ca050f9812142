import pytest

from tests.support.rdf_sources import NS, named, reading, reasons
from urnmeta.core.model import Kind, Link
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.declarations import FamilyDeclaration
from urnmeta.maintenance.harvest.draft import Draft
from urnmeta.maintenance.harvest.readers import term_table

OPTIONS = {
    "iri": "{id}",
    "expand": {"curie": "^s:", "to": NS},
    "namespaces": {NS: "shelf:x"},
    "labels": "label",
    "type": "type",
    "deprecated": {"column": "status", "value": "Deprecated"},
}
HEADER = "id,label,type,status\n"


def read(folder, text):
    pages = FamilyDeclaration("pages", "Pages", pattern=NS + "{set}/{language}#{name}")
    draft = Draft("shelf", [pages])
    term_table.read(reading(folder, text, **OPTIONS), draft)
    return draft


def test_each_row_of_the_namespace_is_an_element(tmp_path):
    rows = "s:Bay,Bay,class,\ns:old,old (Deprecated,property,Deprecated\nt:x,X,class,"
    draft = read(tmp_path, HEADER + rows)
    assert [(t.kind, t.labels, t.deprecated, t.same_as) for t in named(draft).values()] == [
        (Kind.CLASS, {"en": "Bay"}, False, [f"{NS}Bay"]),
        (Kind.PROPERTY, {"en": "old"}, True, [f"{NS}old"]),
    ]
    assert reasons(draft) == ["the term is not an element of this format"]


def test_a_bare_number_is_no_label(tmp_path):
    assert named(read(tmp_path, HEADER + "s:a,2,property,"))["a"].labels == {}


def test_a_page_is_linked_only_in_listed_languages_that_have_a_label(tmp_path):
    draft = read(tmp_path, HEADER + "s:a,A,class,")
    table = f"iri,l_fr,l_es,l_zh_hans\n{NS}a,Ah,,甲"
    options = {"iri": "{iri}", "labels": "l_(.+)", "links": "pages", "link_languages": ["fr", "es"]}
    term_table.read(reading(tmp_path, table, **options), draft)
    assert named(draft)["a"].labels == {"en": "A", "fr": "Ah", "zh-Hans": "甲"}
    assert named(draft)["a"].links == [Link(f"{NS}x/fr#a", "fr")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<html>Moved</html>", "no column 'id'"),
        ("id,label,type\ns:a,A,class", "no column 'status'"),
        ("id,name,type,status\ns:a,A,class,", "No column is named like 'label'"),
        (HEADER + "s:a,A,gadget,", "unknown type 'gadget'"),
    ],
)
def test_a_table_of_another_shape_is_refused(tmp_path, text, message):
    with pytest.raises(InvalidInput, match=message):
        read(tmp_path, text)
