import csv
import io
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.support.curating import MARC, OLD_SITE, TITLE
from urnmeta.errors import InvalidInput, NotFound
from urnmeta.maintenance.edit.links import move_links
from urnmeta.maintenance.importing import import_file
from urnmeta.maintenance.sheets.template import template_rows, write_template

FORMULAS = {"bd008": "=1+1", "bd100": "-Name", "bd245": "@SUM(A1)", "bd300": "''=quoted"}


@pytest.fixture
def translated(desk):
    rows = "".join(f"{name},sv,{label}\n" for name, label in FORMULAS.items())
    desk.take(f"id,language,label\n{rows}", prefix="marc")
    move_links(desk.data, OLD_SITE, "https://new.example/")
    return desk


@pytest.mark.parametrize("name", ["sv.csv", "sv.tsv", "sv.XLSX"])
def test_an_untouched_template_imports_as_no_change(translated, name):
    path, before = translated.folder / name, translated.files()
    assert write_template(path, "marc", language="sv", data=translated.data) == 6
    report = import_file(translated.data, path)
    assert (str(report), report.warnings) == ("0 added, 0 changed, 0 withdrawn.", ())
    assert translated.files() == before


@pytest.mark.parametrize(("prefix", "language"), [("danmarc2", "da"), ("dc", "en"), ("isbd", "es")])
def test_a_template_of_shipped_data_imports_as_no_change(tmp_path, prefix, language):
    write_template(tmp_path / "t.csv", prefix, language=language)
    import_file(tmp_path / "data", tmp_path / "t.csv")
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["urnmeta-version.txt"]


def test_no_cell_of_a_csv_template_would_be_calculated(translated, run):
    text = run("template", "marc", "--lang", "sv", "--data", translated.data).stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["label"] for row in rows if row["label"]] == [
        "'=1+1",
        "'-Name",
        "'@SUM(A1)",
        "''=quoted",
    ]
    assert (rows[0]["urn"], rows[0]["original_notation"]) == (f"{MARC}bd008", "'008")


def test_every_cell_of_a_workbook_is_text_and_filling_it_in_translates(translated):
    path = translated.folder / "sv.xlsx"
    write_template(path, "marc", language="sv", data=translated.data)
    book = openpyxl.load_workbook(path)
    cells = [cell for row in book.active.iter_rows() for cell in row if cell.value]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}
    assert book.active.column_dimensions["E"].number_format == "@"
    first = [cell.value for cell in book.active[2]][1:5]
    assert first == ["008", "Fixed-Length Data Elements", "sv", "=1+1"]
    book.active["E5"] = "Titel på verket"
    book.save(path)
    assert list(import_file(translated.data, path).changed) == [f"{TITLE}-a"]
    assert translated.element(f"{TITLE}-a").labels == {"en": "Title", "sv": "Titel på verket"}


def test_a_template_never_overwrites_a_file(desk):
    path = desk.write("a week's work")
    with pytest.raises(InvalidInput, match="exists"):
        write_template(path, "marc", language="de")
    assert path.read_text() == "a week's work"


@pytest.mark.parametrize(
    ("prefix", "cause"),
    [("mrac", "not registered"), ("dc:terms", "no elements"), ("onix", "EDItEUR")],
)
def test_a_prefix_without_elements_has_no_template(desk, prefix, cause):
    with pytest.raises(NotFound, match=cause):
        write_template(desk.folder / "t.csv", prefix, language="de")


def test_a_template_redirected_to_a_file_has_the_mark_that_excel_needs(desk):
    command = [Path(sys.executable).with_name("urnmeta"), "template", "marc", "--lang", "de"]
    with (desk.folder / "t.csv").open("wb") as file:
        subprocess.run(command, stdout=file, check=True)
    piped = subprocess.run(command, capture_output=True, check=True).stdout
    assert piped.startswith(b"urn,")
    assert (desk.folder / "t.csv").read_bytes() == b"\xef\xbb\xbf" + piped


def test_a_mistyped_folder_is_said_to_be_missing(desk, caplog):
    write_template(desk.folder / "t.csv", "marc", language="de", data=desk.folder / "regsitry")
    assert "there is no data folder" in caplog.text


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
def test_a_full_disk_leaves_no_template(tmp_path, name):
    template_rows("mods", "de", None)  # The cache is filled while there is room.
    script = 'ulimit -f 1; exec "$0" -B -m urnmeta template mods --lang de -o "$1"'
    command = ["bash", "-c", script, sys.executable, tmp_path / name]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, list(tmp_path.iterdir())) == (1, [])
    assert done.stderr.startswith(f"Error: Cannot write {tmp_path / name}: ")
    assert "Traceback" not in done.stderr
