"""Dublin Core as repositories export it, and tables that only look like metadata."""

import pytest

from tests.support.records import OAI, counts, explained, node, unknown, workbook
from urnmeta.errors import InvalidInput

ITEM = {"dc:elements1.1-title": 1, "dc:elements1.1-contributor": 1, "dc:terms-issued": 1}
DIM = """<dim:dim xmlns:dim="http://www.dspace.org/xmlns/dspace/dim" dspaceType="ITEM">
<dim:field mdschema="dc" element="title" lang="en">Töölö</dim:field>
<dim:field mdschema="dc" element="contributor" qualifier="author" authority="x">Dunavar</dim:field>
<dim:field mdschema="dc" element="date" qualifier="issued">2020</dim:field>
<dim:field mdschema="thesis" element="title">MSc</dim:field></dim:dim>"""
XOAI = """<metadata xmlns="http://www.lyncode.com/xoai"><element name="dc">
<element name="title"><element name="en_US"><field name="value">Töölö</field></element></element>
<element name="contributor"><element name="author"><element name="none">
  <field name="value">Dunavar</field><field name="authority">x</field></element></element></element>
<element name="date"><element name="issued"><element name="*"><field name="value">2020</field>
</element></element></element></element>
<element name="bundles"><element name="bundle"><field name="name">ORIGINAL</field>
</element></element>
<element name="others"><element name="access-status"><field name="value">open</field></element>
</element></metadata>"""
SIMPLE = """<dublin_core><dcvalue element="title" qualifier="none">Töölö</dcvalue>
<dcvalue element="contributor" qualifier="author">Dunavar</dcvalue>
<dcvalue element="date" qualifier="issued" language="">2020</dcvalue></dublin_core>"""
ROW = "Töölö,Dunavar,2020"
DSPACE = f"id,collection,dc.title[en_US],dc.contributor.author[],dc.date.issued\n+,1/2,{ROW}"
OWN = "OCLC number,Date created,Date modified,Reference URL,CONTENTdm number,CONTENTdm file name"
EXPORTS = {
    "simple archive": SIMPLE,
    "dim": DIM,
    "xoai": XOAI,
    "xoai in oai-pmh": f"<OAI-PMH {OAI}><record><metadata>{XOAI}</metadata></record></OAI-PMH>",
    "dim in mets": f"""<mets xmlns="http://www.loc.gov/METS/"><dmdSec><mdWrap MDTYPE="OTHER"
        OTHERMDTYPE="DIM"><xmlData>{DIM}</xmlData></mdWrap></dmdSec></mets>""",
    "dspace table": DSPACE,
    "dspace workbook": workbook(DSPACE),
    "dspace with an authority": DSPACE.replace("dc.contributor", "ORCID:dc.contributor"),
    "archivematica": f"parts,dc.title,dc.contributor,dcterms.issued\robjects,{ROW}\r",
    "omeka classic": f"Dublin Core:Title, Dublin Core :Contributor,Dublin Core:Date Issued\n{ROW}",
    "omeka s": f"o:id,dc:title @fi,dc:contributor ^^literal,dcterms:issued\n1,{ROW}",
    "contentdm": f"Title,Contributors,Date-Issued,{OWN}\n{ROW},,2015,2016,u,4,5.jp2".replace(
        ",", "\t"
    ),
}


@pytest.mark.parametrize("export", EXPORTS)
def test_each_export_of_an_item_gives_the_same_elements(snapshot, export):
    result = explained(snapshot, EXPORTS[export])
    assert (result.records, counts(result), result.warnings) == (1, ITEM, ())
    assert node(result, "dc:elements1.1-title").value == "Töölö"
    assert set(unknown(result)) <= {"thesis.title"}
    assert not [note for note in result.notes if "no elements" in note]


@pytest.mark.parametrize("document", [SIMPLE, DIM, XOAI], ids=["simple", "dim", "xoai"])
def test_items_one_after_another_are_records(snapshot, document):
    assert explained(snapshot, f"<items>{document * 3}</items>").records == 3


@pytest.mark.parametrize(
    "name",
    [
        "dc.title.alternative",
        "dc.date.accessioned",
        "dc.identifier.citation",
        "dc.relation.ispartof",
        "dc.description.provenance",
        "dc.audience",
        "dcterms.title",
        "dcterms.accessRights",
    ],
)
def test_a_name_is_the_element_that_lookup_gives(snapshot, client, name):
    [element] = explained(snapshot, f"id,{name}\n1,A").elements
    assert element.urn == client.get(f"/api/lookup?id={name}").json["results"][0]["urn"]


def test_columns_that_are_not_dublin_core_get_no_element(snapshot):
    result = explained(snapshot, "dc.title,local.title,dc.colour,type,year,Subject\na,b,c,d,e,f")
    assert list(counts(result)) == ["dc:elements1.1-title"]
    assert [each.status for each in result.unknown] == ["local", *["unknown"] * 4]


def test_a_heading_may_repeat(snapshot):
    result = explained(snapshot, "filename,dc.subject,dc.subject\na,b,c\nd,e,")
    assert counts(result) == {"dc:elements1.1-subject": 3}


def test_contentdms_own_dates_are_not_the_items(snapshot):
    own = OWN.removeprefix("OCLC number,")
    result = explained(snapshot, f"Title,Date Created,{own},Box\nA,1931,2015,2016,u,4,5.jp2,7")
    assert counts(result) == {"dc:elements1.1-title": 1, "dc:terms-created": 1}
    assert node(result, "dc:terms-created").value == "1931"


def test_bare_headings_are_dublin_core_when_nearly_all_are_its_elements(snapshot):
    result = explained(snapshot, "Title,Creator,Subject,Date,Type,Rights,Box\na,b,c,d,e,f,g")
    assert (result.formats, unknown(result)) == (("dc",), {"Box": 1})


@pytest.mark.parametrize(
    "headings",
    [
        "Title,Author,Year,Country,Language,Catalog Number",
        "title,author,publisher,date,language,subject,format,description",
        "Title,Creator,Publisher,Date",
        "catalogNumber,title,year,language",
        "Year,Month,Day,Country",
        "Record Number,Catalog Number,Title,Type,Language",
        "Event Date,Country Code,Event Type,Speaker",
        "Nimeke;Tekijä;Vuosi",
    ],
)
@pytest.mark.parametrize("save", [str, workbook])
def test_a_plain_table_is_refused_as_one(snapshot, headings, save):
    with pytest.raises(InvalidInput, match="a table, but its headings fit no registered format"):
        explained(snapshot, save(f"{headings}\n{headings.upper()}"))


@pytest.mark.parametrize(
    "headings",
    [
        "Genus,Species,Country",
        "catalogNumber,recordedBy,locality,box",
        "Catalog Number,Recorded By,Event Date,Locality",
        "decimalLatitude,year",
        "dwc:country,year",
    ],
)
def test_darwin_core_is_still_known_by_its_own_terms(snapshot, headings):
    assert explained(snapshot, headings).formats == ("dw",)


def test_a_deleted_record_is_noted_and_not_counted(snapshot):
    deleted = '<record><header status="deleted"/></record>'
    live = f"<record><header/><metadata>{DIM}</metadata></record>"
    result = explained(snapshot, f"<OAI-PMH {OAI}>{deleted}{live}{deleted}</OAI-PMH>")
    assert (result.records, result.notes[-1][-2:]) == (1, "2.")
