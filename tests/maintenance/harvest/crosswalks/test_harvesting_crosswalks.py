import shutil

import pytest
from click.testing import CliRunner

from tests.support.checkout import ROOT
from tests.support.harvesting import Checkout, contents
from urnmeta import harvest, validate
from urnmeta.cli.harvest import command
from urnmeta.errors import InvalidData, UnknownFormat
from urnmeta.maintenance.harvest.crosswalks.declarations import (
    declared_crosswalks,
    read_declaration,
)
from urnmeta.registry.crosswalks import crosswalk_files

PAGE = """<table><tr><td>Dublin Core element<td>MODS<td>Notes
<tr><td>Title<td>&lt;titleInfo>&lt;title><td>
<tr><td>Description<td>&lt;abstract><br>&lt;note><td>Choose wisely.
<tr><td>Flavour<td>&lt;genre><td></table>"""


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    checkout = Checkout(tmp_path, monkeypatch)
    for folder in ("ledger", "sources/crosswalks"):
        (checkout.data / folder).mkdir()
    for name in ("dc.ttl", "mods.ttl", "ledger/dc.tsv", "ledger/mods.tsv"):
        shutil.copyfile(ROOT / "data" / name, checkout.data / name)
    (checkout.sources / "agency").mkdir(parents=True)
    (checkout.sources / "agency" / "page.html").write_text(PAGE)
    (checkout.data / "sources" / "crosswalks" / "dc-mods.toml").write_text("""
        reader = "mods_dc"
        at_least = 3
        folder = "agency"
        address = ""
        crosswalk = { source = "dc", target = "mods" }
        files = { "page.html" = "" }""")
    return checkout


def test_a_repeated_harvest_changes_nothing(checkout):
    first = harvest("dc-mods", source=checkout.sources)
    state = checkout.state()
    second = harvest("crosswalks", source=checkout.sources)
    assert [each.crosswalks[0].as_shipped for each in (first, second)] == [False, True]
    assert checkout.state() == state
    assert b"titleInfo/title" in state["crosswalks/dc-mods.tsv"]


def test_unplaced_rows_are_counted_and_listed(checkout):
    result = CliRunner().invoke(command, ["--from", checkout.sources, "--list-unplaced"])
    assert "dc-mods\tthe source has no URN\tElements, row 4\n" in result.output
    assert "not placed, the source has no URN: 1\n" in result.output
    assert b"#unplaced\t1\n" in checkout.state()["crosswalks/dc-mods.tsv"]


def test_prose_goes_only_to_a_data_folder_and_a_plain_harvest_takes_it_away(checkout, tmp_path):
    harvest(source=checkout.sources)
    harvest("dc-mods", source=checkout.sources, data=tmp_path / "own", definitions=True)
    assert b"Choose wisely." in contents(tmp_path / "own")["dc-mods.crosswalk.tsv"]
    assert b"wisely" not in checkout.state()["crosswalks/dc-mods.tsv"]
    harvest("dc-mods", source=checkout.sources, data=tmp_path / "own")
    assert not contents(tmp_path / "own").get("dc-mods.crosswalk.tsv")


def test_a_page_that_has_lost_its_rows_changes_nothing(checkout):
    harvest(source=checkout.sources)
    state = checkout.state()
    (checkout.sources / "agency" / "page.html").write_text(PAGE.partition("<tr><td>Desc")[0])
    with pytest.raises(InvalidData, match="dc-mods yielded 1 rules, but at least 3"):
        harvest(source=checkout.sources)
    assert checkout.state() == state


def test_an_unknown_crosswalk_gets_the_list(checkout):
    with pytest.raises(UnknownFormat, match=r"No crosswalk 'dc-bf' is listed\. Listed: dc-mods"):
        harvest("dc-bf", source=checkout.sources)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("mods-title", "mods-tilte", "must be in the registry"),
        ("mods-title", "dc:terms-title", "crosswalk's direction"),
        ("mods-title", "mods-a title", "not a valid IRI"),
        ("converted", "lost", "the outcome must be"),
    ],
)
@pytest.mark.parametrize("in_folder", [False, True])
def test_validation_names_the_file_of_a_broken_rule(
    checkout, tmp_path, old, new, message, in_folder
):
    harvest(source=checkout.sources)
    path, own = checkout.data / "crosswalks" / "dc-mods.tsv", tmp_path / "own"
    if in_folder:
        harvest("dc-mods", source=checkout.sources, data=own, definitions=True)
        path = own / "dc-mods.crosswalk.tsv"
    path.write_text(path.read_text().replace(old, new))
    (violation,) = validate(own if in_folder else None).violations
    assert path.name in str(violation)
    assert message in violation.message


def test_every_shipped_crosswalk_is_declared_with_addresses_and_checksums():
    declared = declared_crosswalks(ROOT)
    assert list(declared) == [path.stem for path in crosswalk_files(ROOT)]
    for declaration in map(read_declaration, declared.values()):
        assert declaration.crosswalk.publisher and declaration.crosswalk.licence
        assert all(f.url.startswith("https://") and len(f.sha256) == 64 for f in declaration.files)
