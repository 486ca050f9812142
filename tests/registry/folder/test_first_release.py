"""Folders that go back and forth between this code and the real first release, taken from git."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile

import pytest

from tests.support.checkout import ROOT
from tests.support.curating import MARC, OLD_SITE, TITLE
from urnmeta import log, move_links, undo, validate
from urnmeta.errors import InvalidData

RELEASE = "1f6b2ac"
# For each folder: the labels of an element after importing a sheet, or else the error.
IMPORT_INTO_EACH = """
import json, sys, urnmeta
code, sheet, urn, *folders = sys.argv[1:]
assert urnmeta.__file__.startswith(code)
for data in folders:
    try:
        urnmeta.import_file(data, sheet, mint=True)
        print(json.dumps(urnmeta.Registry(data).element(urn).labels))
    except urnmeta.InvalidData as error:
        print(json.dumps(str(error)))
"""


@pytest.fixture
def released(desk):
    command = ["git", "archive", RELEASE, "app", "vocab", "shapes"]
    archive = shutil.which("git") and subprocess.run(command, cwd=ROOT, capture_output=True)
    if not archive or archive.returncode:
        pytest.skip("needs the project's history")
    root = desk.folder / "released"
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(root)
    shutil.copytree(desk.folder / "shipped/data", root / "data")
    env = {"PYTHONPATH": root / "app", "URNMETA_SHIPPED": root, "URNMETA_CACHE": root / "cache"}

    def take(rows, *folders):
        command = [sys.executable, "-c", IMPORT_INTO_EACH, root, desk.write(rows), TITLE, *folders]
        output = subprocess.check_output(command, env=os.environ | env, text=True)
        return list(map(json.loads, output.splitlines()))

    return take


def test_it_opens_what_it_can_read_and_refuses_the_rest_by_name(desk, released):
    def saved(name):
        return shutil.copytree(desk.data, desk.folder / name)

    desk.take(f"urn,language,label,repeatable\n{TITLE},en,(hide),NR\n{TITLE},de,Titel,\n")
    desk.take("id,label\nbd990,Shelf Mark\n", prefix="marc", mint=True)
    undo(desk.data)
    move_links(desk.data, OLD_SITE, "https://new.example/")
    newer = []
    for name, rows in {
        "crosswalk": f"from,to\n{TITLE},urn:meta:unimarc-bd200\n",
        "owner": f"urn,owner\n{MARC}bd990,Town\n",
        "restored": f"urn,status\n{MARC}bd990,current\n",
    }.items():
        desk.take(rows)
        newer.append(saved(name))
        undo(desk.data)
    labels, *errors = released(f"urn,language,label\n{TITLE},fr,Titre\n", desk.data, *newer)
    assert labels == {"de": "Titel", "fr": "Titre"}
    assert errors == [
        f"{data / 'urnmeta-version.txt'} gives the format version '2', but this urnmeta reads "
        "version 1. Upgrade urnmeta to open it."
        for data in newer
    ]
    undo(desk.data)
    assert desk.element(TITLE).labels == labels


def test_what_it_wrote_opens_whole_and_keeps_its_meanings(desk, released):
    rows = f"{MARC}bdCAT,Cataloguer,\n{MARC}bd990,Shelf Mark,withdrawn\n"
    released(f"urn,label,status\n{rows}", desk.data)
    files = desk.files()
    assert (validate(desk.data).conforms, log(desk.data)) == (True, [])
    assert desk.element(f"{MARC}bdcat").labels == {"en": "Cataloguer"}
    with pytest.raises(InvalidData, match="Shelf Mark"):
        desk.take("id,language,label\nbd990,en,(remove)\n", prefix="marc")
    desk.take("id,language,label\nbdCAT,de,Bearbeiter\n", prefix="marc")
    undo(desk.data)
    assert desk.files() == files
