import pytest

from tests.support.harvesting import schema
from urnmeta.core.model import Kind
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers import xml_schema


@pytest.fixture
def read(tmp_path):
    """Read a schema, giving its elements by URN without `urn:meta:`."""

    def run(content, draft=None, **options):
        (tmp_path / "main.xsd").write_bytes(content.encode() if type(content) is str else content)
        draft = draft or Draft("x")
        xml_schema.read(Reading(tmp_path, ("main.xsd",), {"prefix": "x"} | options), draft)
        return {urn.removeprefix("urn:meta:"): each for urn, each in draft.elements.items()}

    return run


def holder(name, content):
    sequence = f"<xs:complexType><xs:sequence>{content}</xs:sequence></xs:complexType>"
    return f'<xs:element name="{name}">{sequence}</xs:element>'


def parents(element):
    return sorted(urn.partition("-")[2] for urn in element.possible_parents)


def test_a_name_declared_in_two_places_is_one_element_with_two_parents(read):
    head = '<xs:element name="head"/>'
    elements = read(schema(holder("book", head + holder("chapter", head))))
    assert sorted(elements) == ["x-book", "x-chapter", "x-head"]
    head = elements["x-head"]
    assert (head.kind, head.notations, head.labels) == (Kind.XML_ELEMENT, ["head"], {})
    assert head.xml_namespaces == ["urn:x"]
    assert parents(head) == ["book", "chapter"]


def test_substitutes_stand_where_their_abstract_head_does(read):
    body = '<xs:element name="any" abstract="true"/><xs:element name="a" substitutionGroup="any"/>'
    elements = read(schema(body + holder("list", '<xs:element ref="any"/>')))
    assert (parents(elements["x-a"]), parents(elements["x-any"])) == (["list"], [])


def test_an_abstract_type_holds_what_its_derived_types_hold(read):
    body = """<xs:element name="object" type="base"/><xs:complexType name="base" abstract="true"/>
        <xs:complexType name="file"><xs:complexContent><xs:extension base="base">
        <xs:sequence><xs:element name="size"/></xs:sequence>
        </xs:extension></xs:complexContent></xs:complexType>"""
    assert parents(read(schema(body))["x-size"]) == ["object"]


def test_elements_in_no_namespace_record_none(read):
    body = holder("root", '<xs:element name="local"/>')
    assert read(schema(body, ""))["x-root"].xml_namespaces == []
    unqualified = read(schema(body, 'targetNamespace="urn:x"'))
    assert [each.xml_namespaces for each in unqualified.values()] == [["urn:x"], []]


def test_names_that_differ_by_case_or_need_escapes_stay_apart(read):
    elements = read(schema("".join(f'<xs:element name="{n}"/>' for n in ("a", "A", "år", "a-b"))))
    assert list(elements) == ["x-a", "x-A", "x-%C3%A5r", "x-a-b"]
    assert elements["x-%C3%A5r"].notations == ["år"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_documentation_is_the_definition_in_its_own_language(read, encoding):
    body = """<xs:element name="a"><xs:annotation><xs:documentation>The
        <b>title</b>.</xs:documentation><xs:documentation xml:lang="fi">Päänimeke.
        </xs:documentation></xs:annotation></xs:element>"""
    declaration = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>'
    element = read((declaration + schema(body)).encode(encoding))["x-a"]
    assert element.definitions == {"en": "The title.", "fi": "Päänimeke."}


def test_a_type_describes_an_element_only_if_no_other_has_it(read):
    text = "<xs:annotation><xs:documentation>Said.</xs:documentation></xs:annotation>"
    types = "".join(f'<xs:complexType name="{n}">{text}</xs:complexType>' for n in "st")
    body = "".join(f'<xs:element name="{n}" type="{t}"/>' for n, t in ("as", "bt", "ct"))
    found = [each.definitions for each in read(schema(types + body)).values()]
    assert found == [{"en": "Said."}, {}, {}]


@pytest.mark.parametrize("location", ["part.xsd", "http://127.0.0.1:1/schemas/part.xsd"])
def test_an_include_is_read_from_beside_the_schema(read, tmp_path, location):
    main = schema(f'<xs:include schemaLocation="{location}"/><xs:element name="a"/>')
    with pytest.raises(InvalidInput, match=r"needs part\.xsd, which is missing"):
        read(main)
    (tmp_path / "part.xsd").write_text(schema('<xs:element name="b"/>', ""))
    assert list(read(main)) == ["x-a", "x-b"]
    assert list(read(main, leave_out=["part.*"])) == ["x-a"]


def test_an_import_counts_only_if_its_namespace_has_a_prefix(read, tmp_path):
    other = tmp_path / "other.xsd"
    other.write_text(schema('<xs:element name="b"/>', 'targetNamespace="urn:y"'))
    body = '<xs:import namespace="urn:y" schemaLocation="other.xsd"/>'
    main = schema(body + holder("a", '<xs:element xmlns:y="urn:y" ref="y:b"/>'))
    prefixes = {"urn:x": "x:one", "urn:y": "x:two"}
    assert list(read(main)) == ["x-a"]
    assert read(main, prefixes=prefixes)["x:two-b"].possible_parents == ["urn:meta:x:one-a"]
    other.unlink()
    with pytest.raises(InvalidInput, match=r"needs other\.xsd"):
        read(main, prefixes=prefixes)


def test_a_type_that_extends_one_from_an_unread_import_keeps_its_own_elements(read):
    body = """<xs:import namespace="urn:y" schemaLocation="http://127.0.0.1:1/y.xsd"/>
        <xs:element name="a"><xs:complexType><xs:complexContent>
        <xs:extension xmlns:y="urn:y" base="y:base"><xs:sequence><xs:element name="b"/>
        </xs:sequence></xs:extension></xs:complexContent></xs:complexType></xs:element>"""
    assert parents(read(schema(body))["x-b"]) == ["a"]


def test_a_schema_of_deprecated_elements_leaves_the_current_ones_alone(read):
    draft = Draft("x")
    read(schema('<xs:element name="a"/>'), draft)
    elements = read(schema(holder("old", '<xs:element name="a"/>')), draft, only_deprecated=True)
    assert [(each.deprecated, parents(each)) for each in elements.values()] == [
        (False, []),
        (True, []),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "cannot be read as an XML Schema"),
        ("urn,label\n", "cannot be read as an XML Schema"),
        (b"\x00\xff\xfe", "cannot be read as an XML Schema"),
        ('<?xml version="1.0" encoding="nonsense"?><a/>', "cannot be read as an XML Schema"),
        (schema('<xs:element name="a"/>')[:-5], "cannot be read as an XML Schema"),
        ("<html><body/></html>", "its root is <html>"),
        (schema(""), "declares no elements"),
        (schema(holder("a", "<xs:sequence>" * 900 + "</xs:sequence>" * 900)), "too deeply"),
    ],
    ids=["empty", "table", "binary", "encoding", "cut short", "page", "no elements", "deep"],
)
def test_what_is_not_a_usable_schema_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InvalidInput, match=cause):
        read(content)


def test_mets_is_read_without_the_xlink_schema_that_it_imports(read, shared):
    elements = read((shared / "sources/xsd/mets/1.12.1/mets.xsd").read_bytes(), prefix="mets")
    assert len(elements) == 40
    assert parents(elements["mets-FLocat"]) == ["file"]
