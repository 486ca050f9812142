import csv
import io
import os
import subprocess

import openpyxl
import pytest

from tests.support.crosswalks import FROM_MARC, HOSTILE
from urnmeta.services.crosswalk.workbook import workbook


def sssom_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader((x for x in file if x[0] != "#"), delimiter="\t"))


def test_csv_has_every_rule_and_no_formula(own_client):
    response = own_client.get("/crosswalks/marc/lido.csv")
    assert "marc-to-lido.csv" in response.headers["Content-Disposition"]
    rows = list(csv.DictReader(io.StringIO(response.data.decode("utf-8-sig"))))
    assert sorted((x["from"], x["to"], x["condition"]) for x in rows) == sorted(
        (x.source, x.target, x.condition) for x in FROM_MARC
    )
    assert {f"'{HOSTILE}", "row 1"} <= {row["row"] for row in rows}


def test_workbook_holds_only_text_and_gives_credit(own_client):
    book = openpyxl.load_workbook(io.BytesIO(own_client.get("/crosswalks/marc/lido.xlsx").data))
    rules, about = book.worksheets
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s"}
    assert {"500", HOSTILE.replace("\x1b", "\ufffd")} <= {cell.value for cell in cells}
    assert rules.max_row == len(FROM_MARC) + 1
    assert "Our museum" in about["A1"].value


def test_workbook_keeps_each_cell_in_its_column_and_as_it_is():
    rows = [["008", "", 8], ["#N/A", " a & ä\n", 0], ["", "x" * 40_000, 1]]
    content = workbook({"a": 9, "b": 9, "c": 9}, rows, [])
    sheet = openpyxl.load_workbook(io.BytesIO(content)).worksheets[0]
    assert list(sheet.values)[1:] == [("008", None, 8), tuple(rows[1]), (None, "x" * 32_767, 1)]
    assert (sheet["A3"].data_type, sheet.freeze_panes) == ("s", "B2")


def test_sssom_says_converts_to_and_keeps_conditions(own_client, tmp_path):
    (path := tmp_path / "own.tsv").write_bytes(
        own_client.get("/crosswalks/marc/lido.sssom.tsv").data
    )
    rows = sssom_rows(path)
    said = {(row["subject_id"], row["object_id"], row["comment"]) for row in rows}
    assert ("meta.marc:bd264-c", "meta.lido:eventDate", "if ind2 = 1") in said
    assert ("meta.marc:bd245-h", "sssom:NoTermFound", "ignored") in said
    assert {row["predicate_id"] for row in rows} == {"um:convertsTo"}
    assert "meta.marc:bd856" not in {row["subject_id"] for row in rows}


@pytest.mark.parametrize("pair", ["marc/lido", "marc/dc", "isbd/rda"])
def test_the_sssom_package_accepts_it_and_reads_every_row(own_client, tmp_path, pair):
    if not (sssom := os.environ.get("SSSOM")):
        pytest.skip("set SSSOM to the path of the sssom command, which is large and slow")
    ours, theirs = tmp_path / "ours.sssom.tsv", tmp_path / "theirs.sssom.tsv"
    ours.write_bytes(own_client.get(f"/crosswalks/{pair}.sssom.tsv").data)
    subprocess.run([sssom, "validate", ours], check=True)
    subprocess.run([sssom, "parse", ours, "-o", theirs], check=True)
    pairs = [{(x["subject_id"], x["object_id"]) for x in sssom_rows(p)} for p in (ours, theirs)]
    assert pairs[0] == pairs[1]


def test_mappings_download_in_their_own_direction(client):
    text = client.get("/crosswalks/isbd/rda.sssom.tsv").text
    assert '#  meta.isbd_unc: "urn:meta:isbd:unc-"' in text
    assert '#license: "https://creativecommons.org/licenses/by/4.0/"' in text
    assert text.count("\trdfs:subPropertyOf\tmeta.rda_u:") == 165


@pytest.mark.parametrize("path", ["lido/marc.csv", "marc/nothing.xlsx", "marc/mods.pdf", "mix/dc"])
def test_a_pair_without_a_crosswalk_lists_those_there_are(client, path):
    response = client.get(f"/crosswalks/{path}")
    assert (response.status_code, "mods" in response.json["detail"]) == (404, True)
