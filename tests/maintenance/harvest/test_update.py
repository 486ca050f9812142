"""Taking one changed file into a data folder."""

import pytest

from tests.support.harvesting import Checkout, labelled_schema
from urnmeta import InvalidData, Registry, Unavailable, diff, harvest, import_file, undo
from urnmeta.maintenance.edit.sources import as_harvested, submit_harvest

SOURCE = """
[[source]]
id = "{id}"
reader = "xml_schema"
title = "{id}"
publisher = "An agency"
edition = "old"
files = [{{ path = "agency/{id}.xsd", sha256 = "0" }}]
options = {{ prefix = "{prefix}", label = "{{*}}b" }}
"""
PAGES = """
[[links]]
id = "pages"
title = "Pages"
prefix = "ead:3"
pattern = "https://example.org/{name}"
"""


@pytest.fixture
def ead(tmp_path, monkeypatch):
    """A format whose two sub-namespaces have a file each, shipped as harvested from them."""
    checkout = Checkout(tmp_path, monkeypatch)
    checkout.publish("first", labelled_schema(a="Old A"))
    checkout.publish("third", labelled_schema(a="A", b="B"))
    sources = SOURCE.format(id="first", prefix="ead:2002") + SOURCE.format(
        id="third", prefix="ead:3"
    )
    (checkout.data / "sources/ead.toml").write_text(f'edition = "old"\n{sources}{PAGES}')
    harvest(source=checkout.sources)
    checkout.mine = tmp_path / "mine"
    return checkout


def download(folder, name, **labels):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(labelled_schema(**labels))
    return path


@pytest.mark.parametrize(
    "given", ["new/third.xsd", "new/third (1).xsd", "new/third-3.1.xsd", "new"]
)
def test_one_file_changes_only_what_it_covers(ead, tmp_path, run, given):
    download(tmp_path, given if "." in given else "new/third.xsd", a="A again", c="C")
    command = ("harvest", "--from", tmp_path / given, "--data", ead.mine)
    preview = run(*command, "--dry-run")
    assert preview.stdout.endswith("nothing written: 1 added, 1 changed, 1 withdrawn.\n")
    assert ("--edition" in preview.stderr, ead.mine.exists()) == (True, False)
    assert "not given, whose facts stay: 1." in run(*command, "--edition", "Update 2").stdout
    assert {each.urn.removeprefix("urn:meta:"): each.change for each in diff(None, ead.mine)} == {
        "ead": "changed",
        "ead:3-a": "changed",
        "ead:3-b": "withdrawn",
        "ead:3-c": "added",
    }
    registry = Registry(ead.mine)
    assert registry.resolve("urn:meta:ead:3-c") == "https://example.org/c"
    [format] = (each for each in registry.formats() if each.prefix == "ead")
    assert [format.edition, *(s.edition for s in format.sources)] == ["Update 2", "old", "Update 2"]


def test_an_update_keeps_the_one_before_it_and_the_operators_own_work(ead, tmp_path):
    harvest("ead", source=download(tmp_path, "1/third.xsd", a="A", b="B", c="C"), data=ead.mine)
    (tmp_path / "de.csv").write_text("urn,language,label\nurn:meta:ead:2002-a,de,Alt\n")
    import_file(ead.mine, tmp_path / "de.csv")
    newer = download(tmp_path, "2/first.xsd", a="Old A", z="Z")
    changes = harvest("ead", source=newer, data=ead.mine).changes
    assert (changes.added, changes.changed, changes.withdrawn) == (("urn:meta:ead:2002-z",), {}, ())
    assert undo(ead.mine).withdrawn == changes.added


def test_an_update_that_another_has_overtaken_is_refused(ead, tmp_path):
    stale = as_harvested(ead.mine, ["ead"])
    harvest("ead", source=download(tmp_path, "1/third.xsd", a="A", b="B", c="C"), data=ead.mine)
    with pytest.raises(Unavailable, match="Run this again"):
        submit_harvest(ead.mine, [(stale.formats["ead"], stale.elements)], based_on=stale)


def test_a_file_that_cannot_stand_alone_or_be_placed_is_refused(ead, tmp_path):
    with pytest.raises(InvalidData, match=r"(?s)which source other.xsd is.*agency/first.xsd"):
        harvest("ead", source=download(tmp_path, "1/other.xsd", a="A"), data=ead.mine)
    path = download(tmp_path, "2/third.xsd", a="A")
    with pytest.raises(InvalidData, match=r"(?s)are missing.*agency/first.xsd"):
        harvest("ead", source=path)
    declaration = ead.data / "sources/ead.toml"
    declaration.write_text(declaration.read_text().replace("ead:2002", "ead:3"))
    with pytest.raises(InvalidData, match=r"(?s)that go with.*agency/first.xsd"):
        harvest("ead", source=path, data=ead.mine)


def test_a_dry_run_leaves_a_checkout_as_it_is(ead, run):
    ead.publish("third", labelled_schema(a="A", b="B", c="C"))
    before = ead.state()
    assert "add urn:meta:ead:3-c" in run("harvest", "--from", ead.sources, "--dry-run").stdout
    assert run("harvest", "--from", ead.sources, "--edition", "2").exit_code == 2
    assert ead.state() == before


def test_a_real_marc_update_needs_only_the_librarys_own_page(shared, tmp_path):
    page = (shared / "sources/marc21/loc-fieldlists-2026/bibliographic.html").read_text("utf-8")
    start = page.index("245 - TITLE STATEMENT")
    subfield = page.index("$k - Form", start)
    page = page[:subfield] + page[subfield:].replace("$k - Form", "$q - Qualifier", 1)
    (tmp_path / "ecbdlist.html").write_text(page, "utf-8")
    changes = harvest("marc", source=tmp_path / "ecbdlist.html", data=tmp_path / "mine").changes
    assert (changes.added, changes.changed, changes.withdrawn) == (
        ("urn:meta:marc-bd245-q",),
        {},
        ("urn:meta:marc-bd245-k",),
    )


def test_an_unchanged_file_does_not_outrank_those_that_it_came_after(shared, tmp_path):
    older = shared / "sources/rdf/DW/dwcTranslations.csv"
    report = harvest("dw", source=older, data=tmp_path / "mine", dry_run=True)
    assert str(report.changes).endswith(" 0 added, 0 changed, 0 withdrawn.")
