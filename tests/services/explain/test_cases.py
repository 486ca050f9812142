"""Small invented files that are easy to misread, and real ones from the wild."""

import csv
import fnmatch
import io
import re
from pathlib import Path

import pytest

from tests.support.records import counts, explained, node
from urnmeta.errors import InvalidInput

HERE = Path(__file__).parent
with (HERE / "cases.tsv").open(encoding="utf-8", newline="") as file:
    CASES = {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}
CAUSES = {
    "book-": "headings fit no",
    "oai-e": "noRecordsMatch",
    "oai-d": "deleted",
    "mab2-": "MAB2",
}


def case(name):
    return (HERE / "cases" / name).read_bytes()


@pytest.mark.parametrize("name", CASES)
def test_each_case_has_its_right_answer(snapshot, name):
    if CASES[name]["exit"] == "1":
        with pytest.raises(InvalidInput, match=CAUSES[name[:5]]):
            explained(snapshot, case(name))
        return
    result = explained(snapshot, case(name))
    urns = [each.urn for each in result.elements]
    assert set(CASES[name]["must_include"].split()) <= set(urns)
    assert not [
        u for form in CASES[name]["must_not_include"].split() for u in fnmatch.filter(urns, form)
    ]
    assert result.records == (2 if name.endswith(".zip") else 1)
    assert bool(result.warnings) == bool(re.search("marc8|iso2709", name))


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("latin1-as-marc8.mrc", "Über die Brücken von Köpenick /"),
        ("cp1251-as-marc8.mrc", "Маяки северного берега /"),
        ("iso2709-lengths-in-characters.mrc", "Sääpäiväkirja /"),
    ],
)
def test_the_title_is_shown_as_it_was_written(snapshot, name, title):
    assert node(explained(snapshot, case(name)), "marc-bd245-a").value == title


@pytest.mark.parametrize(
    "name",
    ["darwin-core-archive.zip", "marc-gzip.mrc.gz", "intermarc-undeclared.xml", "symphony.flat"],
)
def test_the_upload_page_takes_the_same_files(client, name):
    page = client.post("/explain", data={"file": (io.BytesIO(case(name)), name), "format": ""})
    assert all(f"<code>{urn}</code>" in page.text for urn in CASES[name]["must_include"].split())


# By how a file's name begins: how its description or refusal does. The first that fits counts.
WILD = {
    "unimarc-authorities": "UNIMARC authority",
    "unimarc": "UNIMARC bibliographic",
    "ukmarc": "UKMARC bibliographic",
    "danmarc2-authority": "danMARC2 authority",
    "danmarc2": "danMARC2 bibliographic",
    "mab2": "The file is MAB2",
    "book-list": "The file is a table",
    "oai-pmh-(no|id)": "The file is an OAI-PMH error",
    "dspace|archivematica|omeka|oai": "Dublin Core in",
    "dwca": "Darwin Core",
    "marc|aleph|symphony|catmandu|microlif": "MARC 21 bibliographic in",
}
WILD_RECORDS = {
    "unimarc-authorities-koha.mrc": 1000,
    "marc21-over-99999.mrc": 3,
    "marc21-field-over-9999.mrc": 5,
    "aleph-items-nine.txt": 9,
    "aleph-fmt-after-leader.txt": 11,
    "symphony.flat": 2,
    "oai-pmh-one-deleted.xml": 1,
}


def test_files_from_the_wild_are_explained_or_refused_as_what_they_are(snapshot, shared):
    paths = [path for path in (shared / "records" / "wild").iterdir() if path.suffix != ".md"]
    assert paths
    for path in paths:
        try:
            result = explained(snapshot, path.read_bytes())
        except InvalidInput as error:
            said = str(error)
        else:
            said = result.format
            assert counts(result) and not result.broken, path.name
            assert result.records == WILD_RECORDS.get(path.name, result.records), path.name
        expected = next((text for name, text in WILD.items() if re.match(name, path.name)), "")
        assert said.startswith(expected), path.name
