"""Coded values, repeatability, and hiding what is shipped."""

import csv
import io

import pytest

from tests.support.curating import TITLE, shipped_elements
from urnmeta.core.model import CodedValue, Element, Kind
from urnmeta.errors import InvalidData
from urnmeta.maintenance.sheets.template import as_text, template_rows

INDICATOR = f"{TITLE}-ind1"


@pytest.fixture
def coded(desk):
    values = [CodedValue("#", {"en": "None"}), CodedValue("01", {"en": "Added entry"})]
    labels = {"en": "Title added entry"}
    part = Element(INDICATOR, Kind.INDICATOR, ["ind1"], labels, parent=TITLE, values=values)
    part.repeatable = False
    desk.ship([*shipped_elements(), part])
    return desk


def test_a_template_carries_values_and_repeatability_both_ways(coded):
    header, *rows = template_rows("marc", "de", None)
    assert not coded.take(as_text([header, *rows])).changed
    ours = [row for row in rows if row[0].startswith(INDICATOR)]
    found = list(csv.DictReader(io.StringIO(as_text([header, *ours]))))
    assert [(x["original_notation"], x["original_label"], x["repeatable"]) for x in found] == [
        ("ind1", "Title added entry", "NR"),
        ("ind1 = #", "None", ""),
        ("ind1 = 01", "Added entry", ""),
    ]
    ours[0][header.index("repeatable")], ours[2][header.index("label")] = "R", "Nebeneintrag"
    coded.take(as_text([header, *rows]))
    element = coded.element(INDICATOR)
    assert (element.repeatable, element.labels) == (True, {"en": "Title added entry"})
    assert element.values[1].labels == {"en": "Added entry", "de": "Nebeneintrag"}


def test_a_program_that_knows_eight_columns_and_one_row_a_urn_still_translates(coded):
    header, *rows = (row[:8] for row in template_rows("marc", "de", None))
    first = "urn original_notation original_label language label url view definition"
    assert header == first.split()
    labels = {row[0]: f"{row[2]} auf Deutsch" for row in rows}
    assert len(labels) == len(rows)
    coded.take(as_text([header, *([*row[:4], labels[row[0]], *row[5:]] for row in rows)]))
    element = coded.element(INDICATOR)
    assert [each.labels["de"] for each in (element, *element.values)] == [
        "Title added entry auf Deutsch",
        "None auf Deutsch",
        "Added entry auf Deutsch",
    ]


def test_a_value_can_be_added_withdrawn_and_named_as_a_spreadsheet_has_it(coded):
    rows = "9,en,Local,\nblank,,,obsolete\n1,fi,Lisäkirjaus,\n".splitlines()
    text = "urn,value,language,label,status\n" + "".join(f"{INDICATOR},{row}\n" for row in rows)
    with pytest.raises(InvalidData, match=r"no value '9'.*Its values are # 01"):
        coded.take(text)
    coded.take(text, mint=True)
    assert coded.element(INDICATOR).values == [
        CodedValue("#", {"en": "None"}, deprecated=True),
        CodedValue("01", {"en": "Added entry", "fi": "Lisäkirjaus"}),
        CodedValue("9", {"en": "Local"}),
    ]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (f"{INDICATOR},#,,https://example.org/", "takes only a label and a status"),
        (f"{INDICATOR}#01,#,,", "names the value '01'"),
        (f"{INDICATOR}#7,,,", "has a . or # part"),
        (f"{INDICATOR},,maybe,", "Use R or NR"),
        (f"{TITLE}-a,,,(hide)", f"Hide that of {TITLE}"),
    ],
)
def test_a_cell_that_cannot_apply_is_refused(coded, cells, cause):
    with pytest.raises(InvalidData, match=cause):
        coded.take(f"urn,value,repeatable,url\n{cells}\n", language="en")


def test_what_is_shipped_can_be_hidden_and_shown_again(coded):
    shipped = coded.catalogue()
    header = "urn,value,language,label,url,view,repeatable\n"
    rows = f"{TITLE},,en,?,?,full,\n{TITLE},,sv,,?,,\n{INDICATOR},#,en,?,,,\n{INDICATOR},,,,,,?\n"
    coded.take(header + rows.replace("?", "(Hide)"))
    title, indicator = coded.element(TITLE), coded.element(INDICATOR)
    assert (title.labels, [(x.language, x.view) for x in title.links]) == ({}, [("en", "concise")])
    assert (indicator.repeatable, indicator.values[0]) == (None, CodedValue("#"))
    coded.take(header + rows.replace("?", "(remove)"))
    assert coded.catalogue() == shipped
