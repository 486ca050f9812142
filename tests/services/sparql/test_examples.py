"""Each example gives real answers from the shipped registry, and is documented as it is."""

import re

import pytest

from tests.support.checkout import ROOT
from urnmeta.services.sparql.examples import EXAMPLES
from urnmeta.services.sparql.results import run_query

PAGE = ROOT / "docs" / "queries.md"
U = "urn:meta:"
# For each SELECT: a row that it must give, and a value that a looser query would let in.
ANSWERS = {
    "Where a field is documented": (
        ("fi", "https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm#245"),
        "https://www.loc.gov/marc/bibliographic/bd100.html",
    ),
    "A field's subfields in two languages": (("a", "Personal name", "Henkilönnimi", False), "ind1"),
    "What a code in the leader means": (("c", "Notated music"), "b"),
    "What a subfield becomes in MODS": (("originInfo/dateIssued", "ind2 = 1"), "titleInfo/title"),
    "What BIBFRAME leaves out of a field": (("245 $h", "ignored", None), "245 $a"),
    "Where an RDA element goes in MARC 21": (
        (f"{U}marc-bd260-a", "Place of publication, distribution, etc."),
        f"{U}marc-bd245-a",
    ),
    "One tag in every MARC-like format": ((f"{U}danmarc2-bd700", "Personnavn"), f"{U}marc-bd100"),
    "What replaced a withdrawn element": (
        (f"{U}dw-AccessConstraints", f"{U}dc:terms-accessRights"),
        f"{U}dw-recordedBy",
    ),
    "What is left to translate": ((f"{U}marc-ad023", "Cluster ISSN"), f"{U}marc-ad100"),
    "What may stand inside an XML element": (("dateIssued", f"{U}mods-dateIssued"), "title"),
    "How large each format is": (("marcxml", 6), "onix"),
}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_an_example_gives_real_answers(snapshot, example):
    result = run_query(snapshot, example.text)
    if example.text.startswith("CONSTRUCT"):
        assert re.search(r'dcterms:creator skos:prefLabel .*"Tekijä"@fi', result.turtle)
        return
    wanted, unwanted = ANSWERS[example.title]
    rows = [tuple(row.values()) for row in result.rows]
    assert wanted in rows
    assert not any(unwanted in row for row in rows)
    assert len(set(rows)) == len(rows)


def test_the_docs_hold_exactly_the_examples():
    section = r"^## (.*)\n\n(.*)\n(?s:.*?)```sparql\n((?s:.*?))```"
    text = PAGE.read_text("utf-8")
    whole = re.findall(section, text, re.MULTILINE)
    listed = re.findall(r"^\| (.*) \| (.*\.) \|$", text, re.MULTILINE)
    assert set(whole) <= set(EXAMPLES)
    assert sorted(each[:2] for each in whole + listed) == sorted(each[:2] for each in EXAMPLES)
