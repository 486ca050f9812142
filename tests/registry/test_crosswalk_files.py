import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.checkout import ROOT
from urnmeta.core.crosswalk import Crosswalk, Outcome, Rule
from urnmeta.errors import InvalidData
from urnmeta.registry.crosswalk_graph import converts_to, describe_crosswalk, rule_iri
from urnmeta.registry.crosswalks import crosswalk_files, read_crosswalk, write_crosswalk

RULE = Rule("urn:meta:a-x", target="urn:meta:b-y", condition="ind2 = 1", row="row 3")
CROSSWALK = Crosswalk("a-b", "a", "b", rules=(RULE, Rule("urn:meta:a-z", Outcome.IGNORED)))


@pytest.fixture(scope="module")
def shipped():
    return {p.stem: read_crosswalk(p.read_bytes(), p.name) for p in crosswalk_files(ROOT)}


def rules(crosswalk, name):
    return [rule for rule in crosswalk.rules if rule.source == f"urn:meta:{name}"]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.text(st.characters(exclude_categories=["Cs"]) | st.sampled_from("\t\n\r\\#")))
def test_any_text_survives_the_file(text):
    rule = RULE._replace(path=text, prose=text, model_labelled=True)
    crosswalk = Crosswalk("a-b", "a", "b", title=text, unplaced=2, rules=(rule,))
    assert read_crosswalk(write_crosswalk(crosswalk), "a-b.tsv") == crosswalk


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"ignored", b"lost", "line 6: the outcome must be one of"),
        (b"#source\ta\n", b"", "has no line #source"),
        (b"#target", b"#tagret", "line 4: #tagret"),
        (b"#id\ta-b", b"#id\t../b", "#id must be"),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(old, new, message):
    with pytest.raises(InvalidData, match=f"a-b.tsv.*{message}"):
        read_crosswalk(write_crosswalk(CROSSWALK).replace(old, new), "a-b.tsv")


def test_a_rules_iri_follows_what_it_says_and_not_its_row():
    assert rule_iri("a-b", RULE) == rule_iri("a-b", RULE._replace(row="row 4", prose="Words"))
    assert rule_iri("a-b", RULE) != rule_iri("a-b", RULE._replace(condition="ind2 = 2"))


def test_only_a_converted_element_has_a_short_form():
    assert converts_to(CROSSWALK) == {"urn:meta:a-x": ["urn:meta:b-y"]}


def test_each_shipped_rule_is_a_resource_that_cites_its_row_and_has_no_prose(shipped):
    for id, crosswalk in shipped.items():
        assert id == crosswalk.id
        assert len(describe_crosswalk(crosswalk)) == len(crosswalk.rules) + 1
        assert all(rule.row and not rule.prose for rule in crosswalk.rules)


def test_the_title_proper_becomes_a_title(shipped):
    assert "titleInfo/title" in [rule.path for rule in rules(shipped["marc-mods"], "marc-bd245-a")]
    assert {r.target for r in rules(shipped["marc-bf"], "marc-bd245-a")} == {
        "urn:meta:bf-mainTitle"
    }


def test_a_date_is_a_date_of_issue_only_under_its_indicator(shipped):
    found = rules(shipped["marc-mods"], "marc-bd264-c")
    assert [r.condition for r in found if r.target == "urn:meta:mods-dateIssued"] == ["ind2 = 1"]


def test_the_medium_is_ignored_in_bibframe(shipped):
    found = rules(shipped["marc-bf"], "marc-bd245-h")
    assert [(rule.outcome, rule.condition) for rule in found] == [("ignored", "")]


def test_a_name_becomes_a_contributor_and_never_a_title(shipped):
    found = [rule for rule in shipped["marc-dc"].rules if "bd100" in rule.source]
    assert {rule.target.rpartition("-")[2] for rule in found} == {"contributor"}


def test_names_to_bibframe_cite_the_process_and_are_model_labelled(shipped):
    for tag in ("100", "110", "111", "700", "710", "711"):
        found = rules(shipped["marc-bf"], f"marc-bd{tag}-a")
        assert {(r.target, r.model_labelled, r.row[:7]) for r in found} == {
            ("urn:meta:bf-agent", True, "Process")
        }


def test_a_crosswalk_is_not_the_inverse_of_its_opposite(shipped):
    assert [rule.path for rule in rules(shipped["marc-mods"], "marc-bd260-g")] == [
        "originInfo/dateOther"
    ]
    assert [rule.path for rule in rules(shipped["mods-marc"], "mods-dateCreated")] == ["260 $g"]


def test_one_librarys_work_says_so(shipped):
    assert "draft" in shipped["marc-rda"].notice
    assert all("one library" in shipped[id].notice.lower() for id in ("marc-rda", "rda-bf"))


def test_the_docs_give_the_shipped_counts(shipped):
    text = (ROOT / "docs" / "crosswalk-sources.md").read_text("utf-8")
    rows = [line.strip("| ").split(" | ") for line in text.splitlines() if line.startswith("| ")]
    assert {row[0]: row[2:4] for row in rows[1:]} == {
        id: [f"{len(each.rules):,}", str(each.unplaced)] for id, each in shipped.items()
    }
