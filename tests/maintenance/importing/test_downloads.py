"""What the service gives out can be imported again."""

import json

import pytest

from tests.support.checkout import ROOT
from urnmeta import import_file
from urnmeta.registry.crosswalks import read_crosswalk


@pytest.mark.parametrize("extension", ["csv", "xlsx", "sssom.tsv"])
def test_a_downloaded_crosswalk_has_the_shipped_rules(client, tmp_path, extension):
    path, data = tmp_path / f"download.{extension}", tmp_path / "data"
    path.write_bytes(client.get(f"/crosswalks/dc/mods.{extension}").data)
    assert import_file(data, path, crosswalk="ours").warnings == ()
    files = (ROOT / "data/crosswalks/dc-mods.tsv", data / "ours.crosswalk.tsv")
    theirs, ours = (read_crosswalk(file.read_bytes(), file.name).rules for file in files)
    assert {(*r[:3], r.condition, r.sets) for r in ours} == {
        (*r[:3], r.condition, r.sets) for r in theirs
    }


@pytest.mark.parametrize("code", ["marc", "unimarc"])
def test_a_downloaded_avram_schema_changes_no_element(client, tmp_path, code):
    schema = client.get(f"/dump/{code}.avram.json?type=bd").json
    schema["fields"] = {tag: x for tag, x in schema["fields"].items() if tag[0] in "2L"}
    (tmp_path / "avram.json").write_text(json.dumps(schema))
    options = {"prefix": code, "record_type": "bd", "dry_run": True}
    report = import_file(tmp_path / "data", tmp_path / "avram.json", **options)
    assert (report.added, list(report.changed)) == ((), [f"urn:meta:{code}"])
