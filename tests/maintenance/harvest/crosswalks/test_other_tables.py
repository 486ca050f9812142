import pytest

from urnmeta.errors import InvalidData

RDA = "http://rdaregistry.info/Elements"


def test_only_finished_rows_of_the_rda_draft_are_read(read):
    text = f""",Misnamed,MARCInd2Value,MARCSubfield,MARCTagCondition1,RDA Registry URI
0,Done,not(2),"a, b",no $c,https://www.rdaregistry.info/Elements/m/object/#P30156
1,delete,*,c,,{RDA}/m/P30156
2,,*,f,,{RDA}/m/P30156
3,reviewed,*,$n,when it rains,{RDA}/m/P30156
4,reviewed,*,p,,Undecided
"""
    found = read("marc_rda", text, "245.csv", statuses=["done", "reviewed"])
    assert [(rule.source[-1], rule.condition) for rule in found.rules] == [
        ("a", "ind2 != 2 and $c absent"),
        ("b", "ind2 != 2 and $c absent"),
        ("n", "see row"),
    ]
    assert found.report.unplaced == (("245.csv, row 6", "the target has no URN"),)


@pytest.mark.parametrize(
    ("subfield", "test", "values", "condition"),
    [
        ("a", "5", "", "$5 present"),
        ("a", "not ($5)", "", "$5 absent"),
        ("a", "not(n, p)", "", "$n|$p absent"),
        ("a", "$b AND not($n OR $p)", "", "$b present and $n|$p absent"),
        ("a", "no $t", "only name portion", "$t absent"),
        ("a", "2", "not(rdaco or rdamt)", "$2 != rdaco|rdamt"),
        ("a", "Leader 6 = c, j, or i", "", "leader/06 = c|j|i"),
        ("a", "LDR 18", "NOT(a or i)", "leader/18 != a|i"),
        ("a", "4|e", "not contains(x)", "see row"),
        ("a", "$a", "", ""),
        ("not(0|1)", "", "", "$0|$1 absent"),
    ],
)
def test_a_short_test_of_the_rda_draft_is_a_fact(read, subfield, test, values, condition):
    text = f""",Status,MARCSubfield,MARCTagCondition1,Condition1Values,RDA Registry URI
0,done,{subfield},"{test}","{values}",{RDA}/m/P30156
"""
    (rule,) = read("marc_rda", text, "246.csv", statuses=["done"]).rules
    assert rule.condition == condition


def test_a_blank_is_a_test_only_where_the_field_defines_the_indicator(read):
    text = f",Status,MARCInd1Value,MARCInd2Value,RDA Registry URI\n0,done,#,#,{RDA}/e/P20069\n"
    (rule,) = read("marc_rda", text, "520.csv", statuses=["done"]).rules
    assert rule.condition == "ind1 = #"


def test_rows_that_point_to_a_table_give_one_pointer(read):
    text = """,Status,MARCSubfield,MARCTagCondition1,RDA Registry URI
0,done,a,$2,RDA URI in table
1,done,a,no $2,RDA URI in table
"""
    found = read("marc_rda", text, "100.csv", statuses=["done"])
    assert found.of("marc-bd100-a") == ["see_elsewhere [see row]"]
    assert found.report.unplaced == ()


def test_a_rule_that_only_narrows_another_is_left_out(read):
    text = f""",Status,MARCSubfield,MARCTagCondition1,MARCTagCondition2,RDA Registry URI
0,done,a,$5,$6,{RDA}/m/P30156
1,done,a,$5,,{RDA}/m/P30156
2,done,b,in rain,,{RDA}/m/P30156
3,done,b,in snow,$5,{RDA}/m/P30156
"""
    found = read("marc_rda", text, "246.csv", statuses=["done"])
    assert [r.condition for r in found.rules] == ["$5 present", "see row", "$5 present and see row"]


def test_a_row_that_loses_one_of_its_rules_is_unplaced(read):
    found = read("rda_bibframe", f"RDA IRI,Kiegel syntax\n{RDA}/m/P30001,carrier* ; carryer*\n")
    assert found.of("rda:m-P30001") == ["Instance/carrier"]
    assert found.report.unplaced == (("table, row 2", "the target has no URN for a part"),)


def test_a_role_stays_with_the_statement_that_it_belongs_to(read):
    text = f"""RDA IRI,Kiegel syntax
{RDA}/m/P30001,"carrier*\nor\ncarrier >> Carrier > rdfs:label"
{RDA}/m/P30002,not mapped
{RDA}/w/P10001,"subject* ; contribution >> Contribution > agent >> Person > code ; > role=<x:y>"
"""
    found = read("rda_bibframe", text)
    assert found.of("rda:m-P30001") == ["Instance/carrier/Carrier/rdfs:label"]
    assert found.of("rda:m-P30002") == ["ignored"]
    assert found.of("rda:w-P10001") == [
        "Work/subject",
        "Work/contribution/Contribution/agent/Person/code {role = x:y}",
    ]


def test_adjacent_ead_elements_are_a_path_and_a_comma_separates_targets(read):
    text = """<TEI xmlns="http://www.tei-c.org/ns/1.0"><div><head>Ours</head><list>
        <label>MARC</label><item>EAD</item>
        <label>245$f Dates<note>Unlike 260.</note></label>
        <item><gi>did</gi> <gi>unitdate</gi>, &lt;odd localtype="x"&gt;</item></list></div></TEI>"""
    found = read("ead_appendix", text, head="Ours")
    assert [(rule.source[16:], rule.path, rule.sets) for rule in found.rules] == [
        ("245-f", "did/unitdate", ""),
        ("245-f", "odd", 'localtype="x"'),
    ]


def test_a_ddi_rule_keeps_the_one_place_where_it_holds(read):
    text = """<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="var"/>
        <element name="titl"><annotation>(codeBook/x/titl) maps to Dublin Core Title</annotation>
        </element></schema>"""
    found = read("ddi_documentation", text)
    assert found.of("ddi:codebook-titl") == ["codeBook/x/titl > dc:elements1.1-title"]


def test_an_iri_term_without_a_namesake_is_unplaced(read):
    options = {"column": "name", "from": "dw", "to": "dw:iri"}
    found = read("same_name", "name\nrecordedBy\ninCollection\n", **options)
    assert found.of("dw-recordedBy") == ["dw:iri-recordedBy"]
    assert found.report.unplaced == (("table, row 3", "the source has no URN"),)


@pytest.mark.parametrize(
    ("reader", "cause"),
    [
        ("marc_bibframe", "not of the shape"),
        ("marc_mods", "yielded 0 rules"),
        ("../x", "no reader named"),
    ],
)
def test_a_file_of_another_kind_is_refused_with_the_crosswalks_name(read, reader, cause):
    with pytest.raises(InvalidData, match=f"a-b.*{cause}"):
        read(reader, "<p>Moved</p>")
