"""A translator confirms, corrects or hides a community's labels."""

import pytest

from tests.support.curating import MARC, TITLE, shipped_elements
from urnmeta import log, undo, validate
from urnmeta.core.model import Element, Kind, Source
from urnmeta.maintenance.sheets.template import as_text, template_rows
from urnmeta.registry.graph.describe import describe_all
from urnmeta.registry.graph.turtle import write_turtle

LABELS = {"bd008": "Daten", "bd100": "Name", "bd245": "Titel", "bd300": "Umfang"}


@pytest.fixture
def koha(desk):
    marc = desk.catalogue().formats["marc"]
    marc.sources = [Source("koha", "Koha", "Its community", licence="GPL")]
    with (desk.folder / "shipped/data/marc.ttl").open("w", encoding="utf-8") as file:
        file.write(write_turtle(describe_all([marc], ())))
    path = desk.folder / "shipped/data/community/marc.koha.tsv"
    path.parent.mkdir()
    rows = "".join(f"{MARC}{name}\t{label}\n" for name, label in LABELS.items())
    path.write_text(f"urn\tde\n{rows}")
    return desk


def test_only_a_confirmed_or_corrected_label_becomes_the_operators(koha):
    header, *rows = template_rows("marc", "de", None)
    label, source = header.index("label"), header.index("label_source")
    assert (rows[0][label], rows[0][source]) == ("Daten", "community: koha")
    rows[1][source], rows[2][label], rows[4][label] = "", "Titelangabe", "(hide)"
    report = koha.take(as_text([header, *rows]))
    assert (len(report.changed), report.review) == (3, ())
    elements = [koha.element(MARC + name) for name in LABELS]
    assert [(e.labels.get("de"), e.label_sources) for e in elements] == [
        ("Daten", {"de": "koha"}),
        ("Name", {}),
        ("Titelangabe", {}),
        (None, {}),
    ]
    [entry] = log(koha.data, TITLE)
    assert entry.effects[TITLE][1] == "label de 'Titelangabe' (was 'Titel (community)')"
    undo(koha.data)
    assert koha.element(TITLE).label_sources == {"de": "koha"}


def test_an_official_template_has_none_of_them(koha):
    header, *rows = template_rows("marc", "de", None, "official")
    assert {row[header.index("label")] for row in rows} == {""}


def test_a_minted_element_that_ships_later_with_a_communitys_label_keeps_its_own(desk):
    urn = "urn:meta:unimarc-ad200"
    desk.take(f"urn,label\n{urn},Personal Name\n{urn}-a,Entry Element\n", mint=True)
    root = desk.ship([*shipped_elements(), Element(urn, Kind.FIELD, ["200"], repeatable=True)])
    (root / "data/community").mkdir()
    (root / "data/community/unimarc.koha.tsv").write_text(f"urn\ten\n{urn}\tHeading\n")
    element = desk.element(urn)
    assert (element.labels, element.label_sources) == ({"en": "Personal Name"}, {})
    assert (element.repeatable, element.local, validate(desk.data).conforms) == (True, False, True)
