import base64
import csv
import gzip
import io
import json
import os
import subprocess
import sys
import zipfile
from collections import Counter

import lxml.html
import openpyxl
import pytest

from tests.support.crosswalks import BD, LIDO
from urnmeta import NotFound, Settings, UnknownFormat
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.explain.explain import explain

BOOK, MAP = "LDR 00000nam a2200000 i 4500\n", "LDR 00000nem a2200000 i 4500\n"
RECORDS = f"""\
{BOOK}245 10 $a One $h [text]
264 #1 $c 1990
264 #4 $c 1989
300 ## $a 90 pages
500 ## $a Note $5 FI-NL
655 #7 $a Novels $2 lcgft
655 #0 $a Novels
700 1# $a Jansson, Tove
952 ## $p 1
952 ## $p 2 $p 3 $p 4 $p 5 $p 6

{MAP}245 10 $a Two
264 #1 $c 1991
264 #2 $c 1992
264 #0 $c 1993
300 ## $a 1 map
700 1# $a Jansson, Tove $t Trollvinter
856 40 $u https://example.org/
""".encode()
MODS_RECORD = b"""<mods xmlns="http://www.loc.gov/mods/v3">
<titleInfo><title>One</title></titleInfo><titleInfo type="abbreviated"><title>1</title></titleInfo>
<relatedItem><titleInfo><title>Series</title></titleInfo></relatedItem><note>Lost</note></mods>"""


@pytest.fixture(scope="module")
def explained(registry):
    return registry.explain(RECORDS, to="lido")


def fates(explanation, name):
    return {
        (each.outcome, *(urn.removeprefix(LIDO) for urn in each.targets)): each.count
        for each in explanation.migration.fates
        if each.name == name
    }


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "264 $c",
            {
                ("converted", "eventDate"): 2,
                ("converted", "rightsDate"): 1,
                ("not_attempted",): 1,
                ("not_mentioned",): 1,
            },
        ),
        ("300 $a", {("converted", "extentMeasurements"): 1, ("not_mentioned",): 1}),
        ("700 $a", {("converted", "actor"): 1, ("converted", "relatedWork"): 1}),
        ("500 $a", {("converted", "descriptiveNoteValue"): 1}),
        ("500 $5", {("ignored",): 1}),
        ("245", {("converted", "titleSet"): 2}),
        ("856 $u", {("see_elsewhere",): 1}),
    ],
)
def test_uses_are_counted_by_what_the_records_have(explained, name, expected):
    assert fates(explained, name) == expected


@pytest.mark.parametrize("name", ["264 $c", "264"])
def test_a_line_says_which_uses_it_is_about(explained, name):
    lost = [each for each in explained.migration.fates if each.name == name and each.lost]
    assert [each.context for each in lost if each.outcome == "not_mentioned"] == ["ind2 = 0"]


def test_a_condition_on_a_value_is_not_taken_as_met(explained):
    found = {(x.outcome, x.certain) for x in explained.migration.fates if x.name == "655 $a"}
    assert found == {("converted", False), ("not_mentioned", True)}


def test_losses_lead_by_frequency_with_local_fields(explained):
    found = explained.migration.fates
    assert (found[0].name, found[0].count, found[0].urn, found[0].local) == (
        "952 $p",
        6,
        None,
        True,
    )
    lost = [each.count for each in found if each.lost]
    assert lost == sorted(lost, reverse=True) == [each.count for each in found[: len(lost)]]


@pytest.mark.parametrize("to", ["lido", "bf", "mods", "dc", "rda", "ead"])
def test_every_use_is_counted_once(registry, to):
    explanation, counts = registry.explain(RECORDS, to=to), Counter()
    for fate in explanation.migration.fates:
        counts[fate.urn or fate.name] += fate.count
    used = {each.urn: each.count for each in explanation.elements}
    assert counts == used | {each.name: each.count for each in explanation.unknown}
    assert sum(explanation.migration.uses.values()) == counts.total()


def test_xml_is_counted_by_path_and_attribute(registry):
    explanation = registry.explain(MODS_RECORD, to="lido")
    assert fates(explanation, "title") == {
        ("converted", "titleSet"): 1,
        ("converted", "relatedWork"): 1,
        ("ignored",): 1,
    }
    assert {(each.name, each.context) for each in explanation.migration.fates if each.lost} == {
        ("note", ""),
        ("title", 'titleInfo type="abbreviated"/title'),
        ("titleInfo", 'titleInfo type="abbreviated"'),
    }


def test_marcxml_itself_is_no_loss(registry):
    record = b"""<record xmlns="http://www.loc.gov/MARC21/slim"><datafield tag="500" ind1=" "
    ind2=" "><subfield code="a">Note</subfield></datafield></record>"""
    migration = registry.explain(record, to="lido").migration
    assert ([each.urn for each in migration.fates], migration.lost) == (
        [f"{BD}500", f"{BD}500-a"],
        0,
    )


@pytest.mark.parametrize(("to", "error"), [("nothing", UnknownFormat), ("mix", NotFound)])
def test_an_impossible_target_is_refused_before_the_file_is_read(registry, to, error):
    stream = io.BytesIO(RECORDS)
    with pytest.raises(error, match="mods"):
        registry.explain(stream, to=to)
    assert stream.tell() == 0


def test_a_format_without_that_crosswalk_is_told_its_own(registry):
    with pytest.raises(NotFound, match=r"from mods to bf\. From there: mods to dc"):
        registry.explain(MODS_RECORD, to="bf")


def many_mods(count):
    return b"<modsCollection>" + MODS_RECORD * count + b"</modsCollection>"


@pytest.mark.parametrize(
    ("content", "to"),
    [(many_mods(1500), "bf"), (b"\n".join([RECORDS] * 750), "isbd")],
    ids=["mods", "marc"],
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_long_file_without_a_crosswalk_is_refused_early(content, to, pack):
    seen = []
    options = {"settings": Settings(), "base_url": "", "progress": seen.append}
    with pytest.raises(NotFound, match=f"There is no crosswalk from m... to {to}"):
        explain(Snapshot.open(), io.BytesIO(pack(content)), to=to, **options)
    assert not seen


def test_an_archive_is_not_judged_by_its_first_files(registry):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("a.xml", many_mods(1000))
        archive.writestr("b.xml", many_mods(1000))
        archive.writestr("c.txt", RECORDS)
    explanation = registry.explain(content.getvalue(), to="bf")
    assert fates(explanation, "245 $h") == {("ignored",): 1}
    assert fates(explanation, "note") == {("not_mentioned",): 2000}


def test_positions_of_one_name_are_told_apart_by_material(registry):
    field = "008 200101s1990    fi     j           fin  \n"
    music = BOOK.replace("nam", "ncm")
    found = registry.explain(f"{BOOK}{field}\n{music}{field}".encode(), to="lido").migration.fates
    assert {(each.context, each.outcome) for each in found if each.name == "008/22"} == {
        ("material = b", "converted"),
        ("material = m", "not_mentioned"),
    }


def test_a_type_of_record_that_the_crosswalk_is_not_for_is_named(registry):
    authority = b"LDR 00000nz  a2200000n  4500\n100 1# $a Jansson, Tove\n"
    notes = registry.explain(RECORDS + b"\n" + authority, to="lido").migration.notes
    assert notes[1:] == ("The crosswalk has no rule at all for MARC 21 Authority records.",)


def test_what_a_crosswalk_within_one_format_leaves_is_said_to_stay(registry):
    table = b"occurrenceID,recordedBy,basisOfRecord\n1,Kalm,PreservedSpecimen\n"
    assert "can stay as it is" in registry.explain(table, to="dw").migration.notes[-1]


@pytest.mark.parametrize("copies", [1, 300], ids=["small", "in a process of its own"])
def test_command_route_and_library_agree(registry, own_client, run, folder, copies):
    content = b"\n".join([RECORDS] * copies)
    expected = registry.explain(content, to="lido").as_json()["migration"]
    assert own_client.post("/api/explain?to=lido", data=content).json["migration"] == expected
    result = run("explain", "-", "--to", "lido", "--json", "--data", folder, input=content)
    assert (json.loads(result.stdout)["migration"], result.stderr) == (expected, "")
    assert {"urn", "count", "outcome", "targets"} <= set(expected[0])


def test_there_is_no_report_unless_it_is_asked_for(registry):
    assert "migration" not in registry.explain(RECORDS).as_json()


def test_text_leads_with_what_is_lost(run, folder):
    output = run("explain", "-", "--to", "lido", "--data", folder, input=RECORDS, color=True).stdout
    assert output.index("uses are lost") < output.index("952 $p") < output.index("Converted")
    assert "\x1b[2J" not in output


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_terminal_sees_progress(tmp_path):
    import termios

    (tmp_path / "many.txt").write_bytes(b"\n".join([RECORDS] * 1500))
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    command = [sys.executable, "-m", "urnmeta", "explain", tmp_path / "many.txt", "--to", "mods"]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    os.write(terminal, b"\n")
    assert b",000 records" in os.read(screen, 65536)
    os.close(screen)
    os.close(terminal)


def test_page_has_a_chart_and_the_report_as_spreadsheets(own_client, explained):
    form = {"file": (io.BytesIO(RECORDS), "export.txt"), "to": "lido"}
    page = lxml.html.document_fromstring(own_client.post("/explain", data=form).text)
    bars = {bar.get("class"): int(bar.get("width")) for bar in page.xpath("//*[@class='chart']/*")}
    assert bars == explained.migration.uses
    assert page.xpath("//select[@name='to']/option[@selected]/@value") == ["lido"]
    assert not page.xpath("//b")
    book, text = (base64.b64decode(x.partition(",")[2]) for x in page.xpath("//a[@download]/@href"))
    rows = list(openpyxl.load_workbook(io.BytesIO(book)).worksheets[0].values)
    assert rows[1][:4] == ("952 $p", None, 6, "not_mentioned")
    assert len(rows) == len(explained.migration.fates) + 1
    assert len(list(csv.reader(io.StringIO(text.decode("utf-8-sig"))))) == len(rows)
