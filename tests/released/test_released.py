"""Whatever worked with a release still works. Each folder here was written by that commit."""

import shutil
from pathlib import Path

import pytest

import urnmeta
from tests.released import record

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.txt"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def lines(path):
    return set(path.read_text("utf-8").splitlines())


def test_names_arguments_flags_routes_and_terms_stay(release):
    then, now = lines(release / "surface.txt"), set(record.surface())
    assert {line for line in then - now if not line.startswith("needs ")} == set()
    callables = {line.removeprefix("python ") for line in then}
    needed = (line for line in now - then if line.startswith("needs "))
    assert [line for line in needed if line[6:].partition("(")[0] in callables] == []


def test_its_data_folder_opens_whole_and_takes_a_change(release, tmp_path):
    data = shutil.copytree(release / "data", tmp_path / "data")
    assert lines(release / "answers.txt") - set(record.answers(data)) == set()
    (tmp_path / "fi.csv").write_text("urn,language,label\nurn:meta:demo-a,fi,Alfa\n")
    urnmeta.import_file(data, tmp_path / "fi.csv")
    assert urnmeta.Registry(data).element("urn:meta:demo-a").labels == {"en": "Alpha", "fi": "Alfa"}
    assert lines(release / "answers.txt") - set(record.answers(data)) == set()
