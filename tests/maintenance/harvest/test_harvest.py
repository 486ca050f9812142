import errno
import gzip
import hashlib
import shutil
from pathlib import Path

import pytest

import urnmeta
from tests.support.harvesting import UNCHANGED, Checkout, labelled_schema
from tests.support.small_registry import ROOT
from urnmeta.core.model import Link
from urnmeta.maintenance.harvest.local_files import checksum
from urnmeta.maintenance.harvest.readers import xml_schema
from urnmeta.registry.snapshot import Snapshot

MODS = labelled_schema(title="Title", note="Note")
LINKS = '[[links]]\nid = "guide"\ntitle = "Guide"\nprefix = "mods"\n'


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    checkout = Checkout(tmp_path, monkeypatch)
    checkout.declare("mods", MODS)
    return checkout


@pytest.fixture
def harvest(run, checkout):
    return lambda *arguments: run("harvest", "--from", checkout.sources, *arguments)


@pytest.fixture
def fails(harvest, checkout):
    """Check that a harvest fails with this message and changes nothing."""

    def check(message, *arguments, exit_code=1):
        before = checkout.state()
        result = harvest(*arguments)
        assert (result.exit_code, checkout.state()) == (exit_code, before)
        assert message in result.stderr

    return check


def test_a_harvest_writes_facts_and_a_ledger_but_no_definitions(harvest, checkout):
    assert harvest().stdout.startswith("mods: elements 2\n2 added")
    title = checkout.elements("mods")["urn:meta:mods-title"]
    assert (title.labels, title.definitions) == ({"en": "Title"}, {})
    assert b"urn:meta:mods-title\tcurrent\ten\tTitle\n" in checkout.state()["ledger/mods.tsv"]


def test_a_second_harvest_changes_nothing(harvest, checkout):
    harvest()
    first = checkout.state()
    assert UNCHANGED in harvest("MODS").stdout
    assert checkout.state() == first


def test_links_follow_their_pattern_and_are_counted_as_seen_or_not(harvest, checkout):
    pages = 'pages = { title = "T.html", note = "n.html" }\nsame_as = true'
    checkout.declare("mods", MODS, end=f'{LINKS}pattern = "https://example.org/{{page}}"\n{pages}')
    (checkout.data / "sources/seen").mkdir()
    (checkout.data / "sources/seen/mods.txt").write_text("https://example.org/T.html\n")
    harvest()
    title = checkout.elements("mods")["urn:meta:mods-title"]
    assert title.links == [Link("https://example.org/T.html", "en")]
    assert title.same_as == ["https://example.org/T.html"]
    (family,) = Snapshot.open().formats["mods"].link_families
    assert (family.seen, family.patterned) == (1, 1)


def test_a_newer_edition_withdraws_what_vanished_and_shows_changed_labels(harvest, checkout):
    harvest()
    checkout.publish("mods", labelled_schema(title="Main title", genre="Genre"))
    output = harvest().stdout
    assert "agency/mods.xsd does not have the declared checksum" in output
    assert "withdraw urn:meta:mods-note" in output
    assert 'review urn:meta:mods-title: "Title" is now "Main title"' in output
    assert "1 added, 1 changed, 1 withdrawn" in output
    assert checkout.elements("mods")["urn:meta:mods-note"].deprecated
    assert UNCHANGED in harvest().stdout


def test_a_withdrawn_urn_is_refused_another_meaning(harvest, checkout, fails):
    harvest()
    checkout.publish("mods", labelled_schema(title="Title"))
    harvest()
    checkout.publish("mods", labelled_schema(title="Title", note="Banknote"))
    fails('was withdrawn as "Note"')


def test_a_missing_file_is_named(checkout, fails):
    checkout.publish("mods", "").unlink()
    fails("agency/mods.xsd")


def test_an_empty_file_is_named(checkout, fails):
    checkout.publish("mods", "")
    fails("agency/mods.xsd is empty")


def test_one_bad_source_keeps_the_good_ones_from_being_written(checkout, fails):
    checkout.declare("textmd", "<html/>")
    fails("textmd, source schema: textmd.xsd is not an XML Schema")


def test_a_shape_that_a_reader_did_not_foresee_is_no_traceback(fails, monkeypatch):
    monkeypatch.setattr(xml_schema, "read", lambda reading, draft: {}["fields"])
    fails("mods, source schema: a file is not of the shape")


def test_too_few_elements_fail(checkout, fails):
    checkout.declare("mods", MODS, at_least=3)
    fails("yielded 2, but at least 3 were expected")


def test_a_result_that_breaks_the_shapes_fails(checkout, fails):
    checkout.declare("mods", MODS, end=f'{LINKS}pattern = "https://example.org/"\nsame_as = true')
    fails("owl:sameAs")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("xml_schema", "xml_scheme"), "no reader named 'xml_scheme'"),
        (("at_least", "at_most"), "The list of sources for mods is not valid"),
        (("[[source]]", "[[source"), "The list of sources for mods is not valid"),
        (("[[source]]", 'needs = ["mods"]\n[[source]]'), "need each other"),
        (("[[source]]", f'{LINKS}pattern = "{{nme}}"\n[[source]]'), "links guide is not valid"),
    ],
)
def test_a_mistake_in_a_declaration_is_named(checkout, fails, change, message):
    path = checkout.data / "sources/mods.toml"
    path.write_text(path.read_text().replace(*change))
    fails(message)


def test_an_unknown_code_is_answered_with_those_that_are_listed(fails):
    fails("No sources are listed for 'mdos'. Listed: mods.", "mdos")


def test_a_full_disk_leaves_the_data_as_it_was(fails, monkeypatch):
    outcomes = iter([None, OSError(errno.ENOSPC, "No space left on device")])

    def fsync(descriptor):
        if error := next(outcomes):
            raise error

    monkeypatch.setattr("os.fsync", fsync)
    fails("No space left on device")


def test_a_format_is_read_after_those_it_needs_and_sees_their_elements(
    harvest, checkout, monkeypatch
):
    checkout.declare("lido", MODS, top='needs = ["mods"]')
    known, read = {}, xml_schema.read

    def spy(reading, draft):
        known[draft.code] = sorted(draft.known)
        return read(reading, draft)

    monkeypatch.setattr(xml_schema, "read", spy)
    harvest()
    assert known == {"mods": [], "lido": ["urn:meta:mods-note", "urn:meta:mods-title"]}
    together = known.pop("lido")
    harvest("lido")
    assert known["lido"] == together


def test_unplaced_rows_are_counted_by_reason_and_listed_on_request(harvest, monkeypatch):
    read = xml_schema.read

    def with_rows(reading, draft):
        draft.unplaced += [("row 1", "no such field"), ("row 2", "no such field")]
        return read(reading, draft)

    monkeypatch.setattr(xml_schema, "read", with_rows)
    summary = harvest().stdout
    assert "not placed, no such field: 2" in summary
    assert "row 2" not in summary
    assert "mods\tno such field\trow 2\n" in harvest("--list-unplaced").stdout


def test_a_sub_folder_of_the_sources_will_do_even_under_another_name(run, checkout, tmp_path):
    copy = shutil.copytree(checkout.sources / "agency", tmp_path / "elsewhere/downloads")
    for folder in (checkout.sources / "agency", copy):
        assert "mods: elements 2" in run("harvest", "--from", folder).stdout


def test_an_unrelated_folder_beside_the_sources_will_not_do(run, checkout):
    (checkout.sources / "empty").mkdir()
    assert "are missing" in run("harvest", "--from", checkout.sources / "empty").stderr
    assert "does not exist" in run("harvest", "--from", checkout.sources / "none").stderr


def test_a_zipped_file_has_the_checksum_of_its_content(tmp_path):
    (tmp_path / "list.gz").write_bytes(gzip.compress(b"content"))
    assert checksum(tmp_path, "list.gz") == hashlib.sha256(b"content").hexdigest()


def test_definitions_and_unshipped_formats_need_a_data_folder(harvest, checkout, fails):
    checkout.declare("onix", MODS, top="shipped = false")
    fails("--data DIR", "--definitions", exit_code=2)
    fails("--data DIR", "onix", exit_code=2)
    assert "onix" not in harvest().stdout


def test_an_installed_package_is_not_rewritten(checkout, fails, monkeypatch):
    packaged = Path(urnmeta.__file__).parent / "_shipped"
    monkeypatch.setenv("URNMETA_SHIPPED", str(packaged))
    fails("installed package is not rewritten", exit_code=2)


def test_definitions_go_to_the_data_folder_and_are_served(harvest, checkout, tmp_path):
    harvest()
    before, data = checkout.state(), tmp_path / "mine"
    assert "definitions 2" in harvest("--definitions", "--data", data).stdout
    title = Snapshot.open(data).element("urn:meta:mods-title")
    assert title.definitions == {"en": "All about title."}
    assert checkout.state() == before
    assert UNCHANGED in harvest("--definitions", "--data", data).stdout


def test_a_newer_edition_in_the_data_folder_withdraws_there(harvest, checkout, tmp_path):
    harvest()
    checkout.publish("mods", labelled_schema(title="Main title"))
    output = harvest("--data", tmp_path / "mine").stdout
    assert "withdraw urn:meta:mods-note" in output
    assert '"Title" is now "Main title"' in output
    assert Snapshot.open(tmp_path / "mine").element("urn:meta:mods-note").deprecated
    assert not Snapshot.open().element("urn:meta:mods-note").deprecated


def test_the_declaration_in_the_docs_adds_a_format_without_code(run, checkout, shared):
    page = (ROOT / "docs" / "harvesting.md").read_text("utf-8")
    (checkout.data / "sources/mets.toml").write_text(page.split("```toml")[1].split("```")[0])
    command = ("harvest", "mets", "--from", shared / "sources")
    assert "not in vocab/formats.ttl" in run(*command).stderr
    formats = checkout.root / "vocab/formats.ttl"
    (mods,) = (block for block in formats.read_text("utf-8").split("\n\n") if '"mods"' in block)
    with formats.open("a") as file:
        file.write(mods.replace("mods", "mets"))
    assert run(*command).stdout.startswith("mets: elements 40\n")
