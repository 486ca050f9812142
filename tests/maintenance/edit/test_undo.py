import json
import shutil
import subprocess
from datetime import datetime

import pytest

from tests.support.curating import MARC, OLD_SITE, TITLE, field, schema, shipped_elements
from urnmeta import diff, log, move_links, undo, validate
from urnmeta.errors import InvalidData, InvalidInput, UnknownElement
from urnmeta.maintenance.edit.links import mark_links
from urnmeta.registry.folder.state import HISTORY

SHELF = f"{MARC}bd990"


def label(desk, text, language="de", urn=TITLE, name="rows.csv"):
    return desk.take(f"urn,language,label\n{urn},{language},{text}\n", name, mint=True)


def test_each_undo_goes_one_change_further_back(desk):
    changes = [
        lambda: label(desk, "Titel"),
        lambda: label(desk, "Titelangabe"),
        lambda: label(desk, "(hide)", "en"),
        lambda: move_links(desk.data, OLD_SITE, "https://new.example/"),
        lambda: mark_links(desk.data, dead=["https://new.example/#245"]),
        lambda: desk.take(f"urn,replaced_by\n{TITLE},bd100\n"),
        desk.register,
    ]
    states = []
    for change in changes:
        states.append(desk.catalogue())
        change()
    for state in reversed(states):
        report = undo(desk.data)
        assert (bool(report.changed), report.warnings) == (True, ())
        assert desk.catalogue() == state
    assert diff(None, desk.data) == []
    with pytest.raises(InvalidInput, match="no change to take back"):
        undo(desk.data)


def test_an_undone_mint_is_withdrawn_and_gives_up_its_identifier(desk):
    rows = f"urn,label,same_as\n{SHELF},Shelf Mark,https://id.example/1\n"
    desk.take(rows, mint=True)
    assert undo(desk.data).withdrawn == (SHELF,)
    element = desk.element(SHELF)
    assert (element.deprecated, element.labels, element.same_as) == (True, {"en": "Shelf Mark"}, [])
    with pytest.raises(InvalidData, match="Shelf Mark"):
        label(desk, "Purchase Price", "en", SHELF)
    assert "stays withdrawn" in desk.take(rows, mint=True).warnings[0]


def test_a_format_stays_registered_for_the_urns_of_an_undone_schema(desk):
    desk.register()
    desk.take(schema("root", "part"), "a.xsd", prefix="demo")
    assert len(undo(desk.data).withdrawn) == 2
    assert "stays registered" in undo(desk.data).warnings[0]
    assert validate(desk.data).conforms
    assert desk.take(schema("other"), "b.xsd", prefix="demo").added == ("urn:meta:demo-other",)
    desk.take(schema("other", "root"), "b.xsd", prefix="demo")
    assert not desk.element("urn:meta:demo-root").deprecated


def test_an_undo_leaves_what_was_edited_by_hand_since(desk):
    desk.take(f"urn,language,label\n{TITLE},de,Titel\n{TITLE},fr,Titre\n")
    path = desk.data / "marc.edited.tsv"
    path.write_text(path.read_text().replace("Titel", "Von Hand"))
    assert "label de has been changed since" in undo(desk.data).warnings[0]
    assert desk.element(TITLE).labels == {"en": "Title Statement", "de": "Von Hand"}


def test_a_mint_that_has_been_shipped_since_is_not_withdrawn_by_its_undo(desk):
    label(desk, "Ours", "en", SHELF)
    desk.ship([*shipped_elements(), field("990", "Theirs")])
    undo(desk.data)
    assert (desk.element(SHELF).labels, desk.element(SHELF).deprecated) == ({"en": "Theirs"}, False)


def test_the_log_has_only_real_changes_and_the_newest_first(desk, run):
    label(desk, "Titel", name="first.csv")
    label(desk, "Titel", name="again.csv")
    label(desk, "Name", urn=f"{MARC}bd100", name="other.csv")
    label(desk, "Tittel", name="typo.csv")
    assert undo(desk.data, dry_run=True).changed == {TITLE: "label de 'Titel'"}
    run("undo", "--data", desk.data)
    lines = run("log", "--data", desk.data).stdout.splitlines()
    assert [line.partition("UTC  ")[2] for line in lines] == [
        "undo import typo.csv: 1 changed",
        "import typo.csv: 1 changed (undone)",
        "import other.csv: 1 changed",
        "import first.csv: 1 changed",
    ]
    lines = run("log", TITLE.upper(), "--data", desk.data).stdout.splitlines()
    assert [line.strip() for line in lines[1::2]] == [
        "label de 'Titel' (was 'Tittel')",
        "label de 'Tittel' (was 'Titel')",
        "label de 'Titel'",
    ]
    with pytest.raises(UnknownElement):
        log(desk.data, f"{MARC}bd254")


def test_a_clock_that_is_put_back_does_not_reorder_the_log(desk, monkeypatch):
    class Past(datetime):
        @classmethod
        def now(cls, zone):
            return cls(2001, 1, 1, tzinfo=zone)

    label(desk, "Titel", name="first.csv")
    monkeypatch.setattr("urnmeta.registry.folder.history.datetime", Past)
    label(desk, "Tittel", name="second.csv")
    assert [entry.command for entry in log(desk.data)] == ["import second.csv", "import first.csv"]


@pytest.mark.parametrize("command", [("log", "--data"), ("undo", "--data"), ("diff", "shipped")])
def test_a_mistyped_folder_is_an_error_and_is_not_made(desk, run, command):
    result = run(*command, desk.data)
    assert (result.exit_code, desk.data.exists()) == (1, False)
    assert f"no data folder {desk.data}" in result.stderr


def test_a_damaged_record_is_named_and_does_not_keep_the_folder_from_opening(desk):
    label(desk, "Titel")
    [path] = (desk.data / HISTORY).iterdir()
    path.write_text(path.read_text() + "nonsense\n")
    with pytest.raises(InvalidData, match=rf"{path.name}, line 5"):
        undo(desk.data)
    assert label(desk, "Titre", "fr").changed


def test_git_merges_the_histories_of_two_branches(desk):
    def git(*arguments):
        command = ["git", "-c", "user.name=T", "-c", "user.email=t@example.org", *arguments]
        subprocess.run(command, cwd=desk.data, check=True, capture_output=True)

    def commit(text, language, urn):
        label(desk, text, language, urn)
        git("add", "-A")
        git("commit", "-m", text)

    label(desk, "Name", "de", f"{MARC}bd100")
    git("init", "-b", "main")
    commit("Nom", "fr", f"{MARC}bd100")
    git("branch", "other")
    commit("Titel", "de", TITLE)
    git("switch", "other")
    commit("Titre", "fr", TITLE)
    git("merge", "main")
    assert len(log(desk.data)) == 4
    undo(desk.data)
    assert desk.element(TITLE).labels == {"en": "Title Statement", "de": "Titel"}


def test_diff_lists_each_element_that_differs_with_both_values(desk, run):
    label(desk, "Titel")
    old = shutil.copytree(desk.data, desk.folder / "old")
    assert run("diff", old, desk.data).stdout == "No differences.\n"
    desk.take("id,language,label,status\nbd245,de,Neu,\nbd300,,,withdrawn\n", prefix="marc")
    label(desk, "Shelf Mark", "en", SHELF)
    changes = {TITLE: "changed", f"{MARC}bd300": "withdrawn", SHELF: "added"}
    assert {each.urn: each.change for each in diff(old, desk.data)} == changes
    assert f"removed {SHELF}: " in run("diff", desk.data, "shipped").stdout
    assert json.loads(run("diff", old, desk.data, "--json").stdout)["results"][0] == {
        "urn": TITLE,
        "change": "changed",
        "facts": [{"property": "label", "key": "de", "old": "Titel", "new": "Neu"}],
    }


def test_diff_sees_links_that_only_a_rule_has_moved(desk):
    moved = move_links(desk.data, OLD_SITE, "https://new.example/").changed
    assert [each.urn for each in diff(None, desk.data)] == list(moved)
