import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.curating import LOC, MARC, TITLE, field, shipped_elements
from urnmeta.core.model import CodedValue, Kind, Link, Mapping, Relation, Source
from urnmeta.errors import InvalidData
from urnmeta.registry.folder.state import read_folder

# Written by the first release. It is never to be changed or written again.
VERSION_1 = Path(__file__).with_name("version-1")
GERMAN = f"urn,language,label,url\n{TITLE},de,Titelangabe,https://example.org/245\n"


def test_a_folder_of_version_1_opens(desk):
    shutil.copytree(VERSION_1, desk.data)
    catalogue = desk.catalogue()
    demo, title = catalogue.formats["demo"], catalogue.elements[TITLE]
    assert (demo.name, demo.ignore_case, demo.language) == ("Demo", True, "fi")
    assert Source("schema", "demo.xsd", edition="2", issued="2010?") in demo.sources
    assert catalogue.formats["demo:v2"].resolver == "https://resolver.example.org/"
    assert title.labels == {"en": "Title Statement", "de": "Titelangabe"}
    assert title.definitions == {"en": "Names the work. See C:\\help."}
    assert Link("https://example.org/245", "de", dead=True) in title.links
    assert Link("https://new.example/#245", "sv", "concise") in title.links
    assert catalogue.elements["urn:meta:demo-part"].possible_parents == ["urn:meta:demo-root"]
    old = catalogue.elements["urn:meta:demo-old"]
    assert (old.deprecated, old.replaced_by) == (True, ["urn:meta:demo-part"])
    coded = catalogue.elements[f"{TITLE}-ind1"]
    assert (coded.kind, coded.parent, coded.repeatable) == (Kind.INDICATOR, TITLE, False)
    assert coded.values == [CodedValue("#", {"en": "Not given"}, deprecated=True)]
    assert coded.mappings == [Mapping(coded.urn, Relation.ENCODED_IN, TITLE, "Demo Board")]


def test_a_folder_of_version_1_is_written_back_unchanged(desk):
    shutil.copytree(VERSION_1, desk.data)
    desk.register()
    assert read_folder(desk.data) == read_folder(VERSION_1)


def test_a_missing_folder_or_one_with_other_files_is_empty(desk):
    assert read_folder(desk.data) == {}
    desk.data.mkdir()
    (desk.data / "marc.tsv").write_text("a translator's own file")
    assert read_folder(desk.data) == {}


@pytest.mark.parametrize(("text", "advice"), [("3\n", "Upgrade urnmeta"), ("", "Restore")])
def test_another_version_is_neither_read_nor_written(desk, text, advice):
    desk.take(GERMAN)
    (desk.data / "urnmeta-version.txt").write_text(text)
    for action in (desk.catalogue, desk.register):
        with pytest.raises(InvalidData, match=advice):
            action()


def test_a_checkout_with_windows_line_ends_opens(desk):
    desk.take(GERMAN)
    expected = desk.catalogue()
    for path in desk.data.rglob("*.t??"):
        path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert desk.catalogue() == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("<<<<<<< HEAD", "line 4: a git merge conflict"),
        (f"{TITLE}\tlabel\tde\tTitel", "line 4: .* has another label de"),
        (f"{TITLE}\tcolour\t\tred", "line 4: 'colour' is not a property"),
        (f"{TITLE}\tlabel\tDE\tTitel", "line 4: label takes a language"),
        (f"{TITLE}\tlink\tfr full\tjavascript:alert(1)", "line 4: link takes .* http"),
        (f"{TITLE}\tlink\tfr full\thttps://example.org/\\r\\nX:1", "line 4: link takes"),
        (f"{TITLE} label fr Titre", "line 4: .* is not a canonical URN"),
        ("urn:meta:mods-name\tlabel\tde\tName", "line 4: .* of the format marc"),
        (f"{MARC}bd999\tlabel\tde\tLokal", "bd999 is not an element"),
        (f"{TITLE}\tparent\t\t{MARC}bd999", "parent is not an element"),
        (f"{TITLE}\tlabel\tfr\tTi\x07tre", "control characters"),
        ("urn:meta:marc\thomepage\t\tftp://example.org/", "A homepage is one http"),
    ],
)
def test_a_bad_hand_edit_is_named_with_its_file(desk, line, cause):
    desk.take(GERMAN)
    with (desk.data / "marc.edited.tsv").open("a") as file:
        file.write(line + "\n")
    with pytest.raises(InvalidData, match=rf"marc\.edited\.tsv.*{cause}"):
        desk.catalogue()


def test_deleting_a_minted_element_fails_validation_and_further_changes(desk, run):
    desk.take("id,label\nbd999,Local\n", prefix="marc", mint=True)
    (desk.data / "marc.edited.tsv").unlink()
    result = run("validate", "--data", desk.data)
    assert result.exit_code == 1
    assert "marc.ledger.tsv: urn:meta:marc-bd999 was minted, but no longer" in result.output
    with pytest.raises(InvalidData, match="no longer resolves"):
        desk.take(GERMAN)


def test_an_upgrade_shows_through_where_the_operator_said_nothing(desk):
    desk.take(GERMAN)
    better = field("245", "Title and Responsibility")
    better.labels["de"] = "Titel"
    desk.ship([better])
    assert desk.element(TITLE).labels == {"en": "Title and Responsibility", "de": "Titelangabe"}


def test_a_prefix_and_a_urn_that_are_shipped_later_merge_with_the_operators(desk):
    desk.register()
    desk.take("urn,label\nurn:meta:marc-BD999,Ours\nurn:meta:demo-a,A\n", mint=True)
    local = field("999", "Theirs")
    formats = desk.ship([local]) / "vocab" / "formats.ttl"
    formats.write_text(formats.read_text().replace('"mix"', '"demo"').replace("/mix>", "/demo>"))
    catalogue = desk.catalogue()
    merged, demo = catalogue.elements[local.urn], catalogue.formats["demo"]
    assert (merged.labels, merged.kind, len(merged.links)) == ({"en": "Ours"}, Kind.FIELD, 3)
    assert (demo.name, demo.category) == ("Demo", "descriptiveMetadata")


def test_an_upgrade_that_claims_the_operators_identifier_or_page_gives_way(desk):
    page = f"{LOC}999.html"
    desk.take(f"urn,language,url,same_as\n{TITLE},de,{page},{page}\n")
    desk.ship([*shipped_elements(), field("999", "New")])
    desk.take(f"urn,language,label\n{TITLE},de,Titel\n{MARC}bd999,de,Neu\n")
    newcomer = desk.element(f"{MARC}bd999")
    assert page in desk.element(TITLE).same_as
    assert page not in [*newcomer.same_as, *(link.url for link in newcomer.links)]


def test_an_upgrade_whose_parent_would_close_a_circle_gives_way(desk):
    name, extent = f"{MARC}bd100", f"{MARC}bd300"
    desk.take(f"urn,parent\n{name},{TITLE}\n")
    desk.ship(
        [
            field("100", "Main Entry - Personal Name"),
            field("245", "Title Statement", parent=extent),
            field("300", "Physical Description", parent=name),
        ]
    )
    desk.take(f"urn,language,label\n{extent},de,Umfang\n")
    parents = {urn: element.parent for urn, element in desk.catalogue().elements.items()}
    assert parents == {name: TITLE, TITLE: extent, extent: None}


def test_a_circle_of_the_operators_own_making_is_refused(desk):
    with pytest.raises(InvalidData, match="cannot be a part of itself"):
        desk.take(f"urn,parent\n{TITLE},{TITLE}-a\n")
    desk.take(f"urn,parent\n{TITLE},{MARC}bd100\n")
    with (desk.data / "marc.edited.tsv").open("a") as file:
        file.write(f"{MARC}bd100\tparent\t\t{TITLE}\n")
    with pytest.raises(InvalidData, match="cannot be a part of itself"):
        desk.catalogue()


def test_an_element_minted_by_hand_enters_the_ledger_at_the_next_change(desk):
    desk.take(GERMAN)
    with (desk.data / "marc.edited.tsv").open("a") as file:
        file.write(f"{MARC}bd999\tkind\t\tField\n")
    desk.register()
    assert f"{MARC}bd999\tcurrent" in desk.files()["marc.ledger.tsv"]


def test_an_element_brought_back_gets_no_successor_from_an_upgrade(desk):
    desk.take(f"urn,status\n{MARC}bd440,current\n")
    replaced = field("440", "Series Statement", deprecated=True, replaced_by=[TITLE])
    desk.ship([field("245", "Title Statement"), replaced])
    element = desk.element(replaced.urn)
    assert (element.deprecated, element.replaced_by) == (False, [])


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_git_merges_two_translators_work_on_the_same_elements(desk):
    def translate(language, **labels):
        rows = "".join(f"{name},{label}\n" for name, label in labels.items())
        desk.take(f"id,label\n{rows}", prefix="marc", language=language)
        return desk.files()["marc.edited.tsv"]

    translate("de", bd100="Name", bd300="Umfang")
    base = desk.write(translate("fr", bd100="Nom", bd300="Description"), "base")
    theirs = desk.write(translate("de", bd245="Titel"), "theirs")
    ours = shutil.copy(base, desk.data / "marc.edited.tsv")
    translate("fr", bd245="Titre")
    subprocess.run(["git", "merge-file", ours, base, theirs], check=True)
    assert desk.element(TITLE).labels == {"en": "Title Statement", "de": "Titel", "fr": "Titre"}
