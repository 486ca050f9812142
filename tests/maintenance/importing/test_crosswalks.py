import shutil

import pytest

from tests.support.curating import LOC, MARC, TITLE
from urnmeta import diff, log, undo
from urnmeta.core.crosswalk import Crosswalk, Outcome, Rule
from urnmeta.core.model import Mapping, Relation
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.edit.view import View
from urnmeta.registry.crosswalks import write_crosswalk
from urnmeta.registry.folder.state import read_folder

DC = "urn:meta:dc:elements1.1-title"
SHEET = f"""From,To,Path,Condition,Outcome
{TITLE}-a,{DC},metadata/title,IND1=1,
marc-bd100,,,,Not attempted
{MARC}bd300,,,,
"""
SSSOM = f"""# curie_map:
#   m: "{MARC}"
#   loc: {LOC.replace("https", "http")}
#   d: "urn:meta:dc:elements1.1-"
# mapping_set_title: "MARC: our reading"
# mapping_set_version: 1.10
# license: https://creativecommons.org/publicdomain/zero/1.0/
# creator_label:
#   - Town Library
subject_id\tpredicate_id\tpredicate_modifier\tobject_id\tmapping_justification
loc:245.html\tskos:closeMatch\t\td:title\tsemapv:ManualMappingCuration
m:bd100\tskos:exactMatch\tNot\td:title\tsemapv:ManualMappingCuration
m:bd300\tskos:exactMatch\t\tsssom:NoTermFound\tsemapv:ManualMappingCuration
"""
VOCABULARY = f"""@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix : <https://x.example/> .
:name a owl:ObjectProperty ; rdfs:subPropertyOf <{LOC}245.html>, <https://unknown.example/p> .
:short a owl:ObjectProperty ; rdfs:subPropertyOf :name .
"""


def stored(desk, id):
    return View.of(read_folder(desk.data)).crosswalk(id)


def test_a_sheet_becomes_a_crosswalk(desk):
    report = desk.take(SHEET, crosswalk="Our Rules", owner="Town Library", edition="2")
    assert (report.added, list(report.changed)) == (
        ("crosswalk our-rules",),
        [f"{MARC}bd100", f"{TITLE}-a"],
    )
    assert report.warnings == ("Rows that give no target or outcome, or deny one: 1.",)
    rules = (
        Rule(f"{MARC}bd100", Outcome.NOT_ATTEMPTED, row="Row 3"),
        Rule(f"{TITLE}-a", Outcome.CONVERTED, DC, "metadata/title", "ind1 = 1", row="Row 2"),
    )
    about = ("our-rules", "marc", "dc", "Our Rules", "Town Library", "2")
    assert stored(desk, "our-rules") == Crosswalk(*about, unplaced=1, rules=rules)


def test_a_crosswalk_is_replaced_logged_and_undone_down_to_no_file(desk):
    desk.take(f"urn,language,label\n{TITLE},de,Titel\n")
    before = desk.files()
    desk.take(SHEET, "ours.csv")
    first = shutil.copytree(desk.data, desk.folder / "first")
    desk.take(f"from,to\nbd245-a,{DC}\n", "ours.csv", prefix="marc")
    assert len(stored(desk, "ours").rules) == 1
    assert log(desk.data, f"{MARC}bd100")[0].effects[f"{MARC}bd100"] == (
        "changed",
        "crosswalk ours removed (was 'not_attempted')",
    )
    assert len(diff(first, desk.data)) == 3
    undo(desk.data)
    assert read_folder(desk.data) == read_folder(first)
    undo(desk.data)
    assert desk.files() == before


def test_every_bad_row_is_reported(desk):
    rows = {
        f"{MARC}bd254,{DC},,": "from: MARC 21 has no element",
        f"{TITLE},title,,": "to: 'title' is not a URN",
        f"{TITLE},https://unknown.example/p,,": "to: No element has the identifier",
        f",{DC},,": "from: It is empty",
        f"{TITLE},,a/b,": "to: It is empty",
        f"{TITLE},{DC},,ignored": "outcome: A row with an element",
        f"{TITLE},,,dropped": "outcome: 'dropped' is not an outcome",
        f"{TITLE},urn:meta:unimarc-bd200,,": "to: The other rows have dc",
    }
    with pytest.raises(InvalidData) as raised:
        desk.take("\n".join(["from,to,path,outcome", f"{TITLE},{DC},,", *rows]))
    problems = raised.value.problems
    for number, (problem, cause) in enumerate(zip(problems, rows.values(), strict=True), 3):
        assert problem.startswith(f"Row {number}, column {cause}")
    assert not desk.data.exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"urn,label\n{TITLE},Titel\n", "needs the columns from and to"),
        (f"from,to,outcome\n{TITLE},,ignored\n", "this is no crosswalk"),
        (f"from,to,conditon\n{TITLE},{DC},x\n", "Did you mean condition"),
        (SSSOM.replace("#   d:", "#  d: [:"), "not YAML, at line 4"),
        (SSSOM.replace("bd300", "bd301"), "Row 13, column from"),
        (SSSOM.replace("\td:title", "\tx:title"), "'x:title' is not a URN"),
    ],
)
def test_a_file_that_is_no_sound_crosswalk_is_refused_with_the_cause(desk, content, cause):
    with pytest.raises(InvalidInput, match=cause):
        desk.take(content, crosswalk="ours")


def resaved(text):
    """As Excel saves it: every line padded, and one with quotation marks in more of them."""
    lines = ('"' + x.replace('"', '""') + '"' if '"' in x else x for x in text.splitlines())
    return "".join(x + "\t" * (4 - x.count("\t")) + "\r\n" for x in lines).encode("utf-16")


@pytest.mark.parametrize(
    "save",
    [
        str,
        resaved,
        lambda text: text.replace("_id", " Id"),
        lambda text: "# other: {a: b,\n#   c: d}\n" + text,
        lambda text: text.replace("# ", "#").replace("\n", "\r\n"),
        lambda text: "# ---\n# mapping_set_description: |\n#   One\n#\n#   two\n" + text,
        lambda text: text.replace("\t", ","),
        lambda text: text.replace("skos:", "http://www.w3.org/2004/02/skos/core#"),
        lambda text: "# comment: x\n#\n" * 40 + text,
    ],
)
def test_an_sssom_file_gives_rules_and_credit(desk, save):
    desk.take(save(SSSOM), "ours.sssom.tsv")
    crosswalk = stored(desk, "ours")
    assert (crosswalk.title, crosswalk.publisher, crosswalk.edition, crosswalk.unplaced) == (
        *("MARC: our reading", "Town Library", "1.10", 1),
    )
    assert [rule[:3] for rule in crosswalk.rules] == [
        (TITLE, Outcome.CONVERTED, DC),
        (f"{MARC}bd300", Outcome.IGNORED, ""),
    ]
    assert crosswalk.rules[0].row.endswith(", skos:closeMatch")


def test_only_a_given_name_replaces_a_shipped_crosswalk(desk):
    path = desk.folder / "shipped/data/crosswalks/marc-dc.tsv"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(write_crosswalk(Crosswalk("marc-dc", "marc", "dc", "Theirs")))
    with pytest.raises(InvalidInput, match="Name yours with --crosswalk"):
        desk.take(SHEET, "marc-dc.csv")
    assert "takes the place" in desk.take(SHEET, crosswalk="marc-dc").warnings[0]


def test_a_vocabularys_mappings_are_kept_or_told_of_and_go_with_it(desk):
    desk.register()
    match = f"<{DC}> owl:equivalentProperty :short ."
    [warning] = desk.take(VOCABULARY + match, "v.ttl", prefix="demo").warnings
    assert warning.endswith("rdfs:subPropertyOf https://unknown.example/p")
    name, short = desk.element("urn:meta:demo-name"), desk.element("urn:meta:demo-short")
    assert name.mappings == [Mapping(name.urn, Relation.SUB_PROPERTY_OF, TITLE, "Demo Board")]
    assert short.broader == [name.urn]
    rule = Rule(short.urn, target=DC, row="owl:equivalentProperty")
    assert stored(desk, "demo.demo-dc").rules == (rule,)
    desk.take(VOCABULARY, "newer.ttl", prefix="demo")
    assert stored(desk, "demo.demo-dc") is None


def test_a_file_of_mappings_alone_needs_no_prefix(desk):
    triple = f"<{LOC}245.html> <http://www.w3.org/2004/02/skos/core#broadMatch> <{DC}> ."
    desk.take(triple, "map.nt", crosswalk="ours")
    assert stored(desk, "ours.marc-dc").rules == (Rule(TITLE, target=DC, row="skos:broadMatch"),)


@pytest.mark.parametrize(("old", "new"), [("converted", "lost"), ("#id\tours", "#id\tother")])
def test_a_bad_hand_edit_is_named_with_its_file(desk, old, new):
    desk.take(SHEET, "ours.csv")
    path = desk.data / "ours.crosswalk.tsv"
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InvalidData, match=r"^ours\.crosswalk\.tsv"):
        desk.catalogue()
