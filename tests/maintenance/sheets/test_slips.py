"""Mistakes that a sheet can hold although each cell is well formed."""

import time

import pytest

from tests.support.curating import MARC, TITLE, field, shipped_elements
from urnmeta.core.model import Element, Kind
from urnmeta.errors import InvalidData
from urnmeta.maintenance.edit import progress, submit
from urnmeta.maintenance.edit.view import View
from urnmeta.maintenance.importing import files
from urnmeta.maintenance.sheets.marc_names import MarcNames
from urnmeta.maintenance.sheets.template import as_text, template_rows

GERMAN = {"bd008": "Daten", "bd100": "Name", "bd245": "Titel", "bd300": "Umfang"}


def sheet(labels):
    return "id,language,label\n" + "".join(f"{name},de,{text}\n" for name, text in labels.items())


@pytest.mark.parametrize("column", ["urn", "original_notation", "original_label"])
def test_a_template_with_a_column_out_of_step_is_refused_by_row(desk, column):
    header, *rows = template_rows("marc", "de", None)
    at = header.index(column)
    rows[1][at], rows[2][at] = rows[2][at], rows[1][at]
    with pytest.raises(InvalidData) as raised:
        desk.take(as_text([header, *rows]))
    assert [problem[:22] for problem in raised.value.problems] == [
        "Row 3, column original",
        "Row 4, column original",
    ]


@pytest.mark.parametrize(
    "cells",
    [
        "bd008,8,FIXED LENGTH DATA ELEMENTS",
        "bd245-a,245 $a,Title",
        "bd300,300,Physical Descripton",
        "bd008-07-10,10-Jul,Dát? 1",
        "bd008-07-10,07-10,Date 1",
    ],
)
def test_originals_that_a_spreadsheet_has_mangled_or_a_release_has_mended_still_fit(desk, cells):
    date = Element(f"{MARC}bd008-07-10", Kind.POSITION, ["07-10"], {"en": "Dátě 1"})
    desk.ship([*shipped_elements(), date])
    rows = f"id,original_notation,original_label,label\n{cells},Neu\n"
    assert desk.take(rows, prefix="marc", language="de").changed


def test_a_label_that_differs_by_a_digit_is_no_misprint(desk):
    desk.ship([field("100", "Date 1")])
    with pytest.raises(InvalidData, match="is 'Date 1', not 'Date 2'"):
        desk.take("id,original_label,label\nbd100,Date 2,Neu\n", prefix="marc", language="de")


def test_a_template_that_rewords_the_original_can_be_imported_twice(desk):
    desk.take("id,label\nbd990,Shelf\n", prefix="marc", mint=True)
    rows = "id,original_label,language,label\nbd990,Shelf,en,Mark\nbd245,Title Statement,en,Name\n"
    assert [len(desk.take(rows, prefix="marc").changed) for _ in range(2)] == [2, 0]


def test_labels_that_other_elements_have_bring_a_warning(desk):
    assert desk.take(sheet(GERMAN), prefix="marc").warnings == ()
    resorted = dict(zip(GERMAN, reversed(GERMAN.values()), strict=True))
    [warning] = desk.take(sheet(resorted), prefix="marc").warnings
    assert warning.startswith("4 of the 4 new labels are the labels of other elements. Row 2")


def test_elements_of_one_name_may_share_its_translation(desk):
    desk.ship([field(tag, "Linkage") for tag in ("100", "245", "300", "500")])
    desk.take(sheet({"bd100": "Verknüpfung"}), prefix="marc")
    others = dict.fromkeys(("bd245", "bd300", "bd500"), "Verknüpfung")
    assert desk.take(sheet(others), prefix="marc").warnings == ()


def test_slips_in_marc_names_are_refused_with_the_right_form(desk):
    meant = {
        "marc-bd20": "bd020",
        "marc-990": "bd990",
        "marc-bd-990": "bd990",
        "marc-bib990": "bd990",
        "marc-bd9O0": "bd900",
        "marc-ad100a": "ad100-a",
        "marc-bd245$9": "bd245-9",
        "marc-bd245-$b": "bd245-b",
        "marc-bd245ind1": "bd245-ind1",
        "marc-bd008-6": "bd008-06",
        "marc-bd008/35-37": "bd008-35-37",
        "marc-hdLDR": "hdleader",
        "unimarc-BD999": "bd999",
        "unimarc-bd200-A": "bd200-a",
    }
    unknown = ["bdCAT", "bd9XX", "bd2450", "bd245-ind3", "bd245-ab", "bd008-a", "bd245-10", "x"]
    names = [*meant, *(f"marc-{name}" for name in unknown), "marc-bd999-a"]
    with pytest.raises(InvalidData) as raised:
        desk.take("urn,label\n" + "".join(f"urn:meta:{name},New\n" for name in names), mint=True)
    ends = [f"marc-{name}?" for name in meant.values()]
    ends += ["such as marc:local."] * len(unknown) + ["bd999, which does not exist."]
    assert len(raised.value.problems) == len(ends)
    for problem, end in zip(raised.value.problems, ends, strict=True):
        assert problem.endswith(end)


def test_every_shipped_marc_name_could_have_been_minted():
    view = View.of({})
    names = MarcNames(view)
    for code in ("marc", "unimarc", "danmarc2", "imarc", "finmarc", "ukmarc"):
        for element in view.elements(code):
            names.refuse_slip(element.urn)
            assert names.place_of(element.urn).parent == (element.parent or "")


def test_a_slip_that_a_folder_already_has_opens_and_can_be_withdrawn(desk):
    desk.take(f"urn,language,label\n{TITLE},de,Titel\n")
    with (desk.data / "marc.edited.tsv").open("a") as file:
        file.write(f"{MARC}bd20\tkind\t\tTerm\n")
    assert desk.take("id,status\nbd20,withdrawn\n", prefix="marc", mint=True).withdrawn


def test_a_long_import_shows_progress_without_a_terminal(desk, monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY", 0.02)
    monkeypatch.setattr(submit, "check", lambda *_: time.sleep(0.4))
    desk.take(sheet(GERMAN), prefix="marc")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(files, "LONG_FILE_BYTES", 10)
    desk.take(sheet(GERMAN), prefix="marc")
    assert "Checking the change…" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["bd008-37-35", "bd008-06-06", "bdleader-24"])
def test_positions_that_cannot_be_are_slips(desk, name):
    with pytest.raises(InvalidData, match="looks like a slip"):
        desk.take(f"id\n{name}\n", prefix="marc", mint=True)
