import csv
import io

import pytest

from urnmeta.core.cells import guard, unguard
from urnmeta.web import export


def test_a_format_is_a_row_an_element_and_tags_stay_text(client, snapshot):
    content = client.get("/dump/MARC.csv?lang=fi").data
    assert content.startswith(b"\xef\xbb\xbf")
    rows = {row["urn"]: row for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))}
    assert len(rows) == snapshot.count("marc")
    assert rows["urn:meta:marc-bd008"]["notation"] == "'008"
    assert rows["urn:meta:marc-bd008-35-37"]["notation"] == "'008/35-37"
    title = rows["urn:meta:marc-bd245-a"]
    assert (title["notation"], title["language"], title["repeatable"]) == ("245 $a", "fi", "NR")
    assert title["documentation"].endswith("20X-24X.htm#245")
    assert rows["urn:meta:marc-bd245-ind1"]["values"].count(" | ") == 1


def test_a_table_is_written_once_for_all_who_read_its_language(client, monkeypatch):
    finnish = client.get("/dump/dc.csv?lang=fi").data
    assert finnish != client.get("/dump/dc.csv?lang=en").data
    monkeypatch.delattr(export, "format_table")
    assert client.get("/dump/DC.csv", headers={"Accept-Language": "xx, fi-FI"}).data == finnish


def test_an_unknown_format_has_no_table(client):
    assert client.get("/dump/marcc.csv").status_code == 404


@pytest.mark.parametrize(
    "text",
    [
        *("=1+1", "+1", "-a", "@x", "\t=1", "'=1", "008", "1-2", "1e3", "\u22125", "$6", "¥5"),
        *("50%", "May 1", "TRUE", "#N/A", "#DIV/0!"),
    ],
)
def test_what_a_spreadsheet_would_change_is_guarded_and_comes_back(text):
    assert (guard(text), unguard(guard(text))) == (f"'{text}", text)
