import csv
import io

import pytest

from tests.support.records import TABLE, counts, explained, node, unknown, workbook

EXPECTED = {"dw-occurrenceID": 2, "dw-scientificName": 2, "dw-locality": 1, "dc:terms-license": 2}


def rewritten(separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(csv.reader(io.StringIO(TABLE)))
    return text.getvalue()


SAVED = {
    "plain": TABLE,
    "tabs in UTF-16": rewritten("\t").encode("utf-16"),
    "semicolons in a code page": rewritten(";").encode("cp1252"),
    "a title and empty rows": f"Gulls of 2024\n\n{TABLE}\n,,,,\n",
    "a rule and a total": TABLE.replace("\n", "\n-,-,-,-,-\n", 1) + "Total,2,,,\n",
    "words for headings": TABLE.replace("scientificName", "Scientific Name"),
    "a prefix": TABLE.replace("scientificName", "dwc:scientificName"),
    "an IRI": TABLE.replace("locality", "http://rs.tdwg.org/dwc/terms/locality"),
    "a workbook": workbook(TABLE),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(snapshot, saved):
    result = explained(snapshot, SAVED[saved])
    assert (result.records, counts(result), unknown(result)) == (2, EXPECTED, {"plot": 2})
    assert node(result, "dw-locality").value == "Töölö, Helsinki"


def test_a_row_with_too_many_cells_is_broken(snapshot):
    result = explained(snapshot, TABLE.replace('"', ""))
    assert [(each.number, each.reason) for each in result.broken] == [
        (1, "row 2 has 6 cells under 5 headings.")
    ]
    assert node(result, "dw-scientificName").value == "Larus fuscus"


def test_reading_goes_on_after_a_quotation_mark_that_is_never_closed(snapshot):
    result = explained(snapshot, 'scientificName,genus\na,b\n"c,d\ne,f\ng,h')
    assert (result.records, [each.number for each in result.broken]) == (3, [2])


def test_headings_alone_are_explained(snapshot):
    result = explained(snapshot, TABLE.splitlines()[0])
    assert (result.records, counts(result)) == (0, dict.fromkeys(EXPECTED, 0))
    assert result.recognised == 0.8


def test_a_withdrawn_term_names_its_successor(snapshot):
    result = explained(snapshot, "scientificName,individualID\nLarus canus,7")
    assert [term.urn for term in node(result, "dw-individualID").successors] == [
        "urn:meta:dw-organismID"
    ]
    assert result.as_json()["elements"][1]["successors"][0]["label"] == "Organism ID"


def test_meta_xml_is_explained_by_the_terms_that_it_names(snapshot):
    text = """<archive xmlns="http://rs.tdwg.org/dwc/text/">
    <core rowType="http://rs.tdwg.org/dwc/terms/Taxon"><files><location>a.txt</location></files>
    <field index="1" term="http://rs.tdwg.org/dwc/terms/genus"/>
    <field index="2" term="https://example.org/plot"/></core></archive>"""
    result = explained(snapshot, text)
    assert counts(result) == {"dw-Taxon": 1, "dw-genus": 1}
    assert unknown(result) == {"https://example.org/plot": 1}
