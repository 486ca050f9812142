import json

import pytest

from tests.support.crosswalks import BD, LIDO, MODS
from urnmeta import InvalidInput, NotFound, UnknownElement, UnknownFormat
from urnmeta.registry.rule_index import joined_to, targets_of


def said(results):
    return [(each.source.removeprefix(BD), each.outcome, each.urn) for each in results]


@pytest.mark.parametrize(
    ("element", "to", "urn", "path", "condition"),
    [
        ("245$a", "mods", f"{MODS}title", "titleInfo/title", None),
        ("245 $a", "BIBFRAME", "urn:meta:bf-mainTitle", "Instance/title/Title/mainTitle", None),
        (f"{BD}264-c", "MODS", f"{MODS}dateIssued", "originInfo/dateIssued", "ind2 = 1"),
        ("rdam:P30156", "MARC 21", f"{BD}245-a", "245 $a", None),
    ],
)
def test_shipped_crosswalks_give_the_target_with_path_and_condition(
    registry, element, to, urn, path, condition
):
    found = registry.map(element, to=to)
    assert (urn, path, condition) in [(each.urn, each.path, each.condition) for each in found]
    assert all(each.publisher and each.edition for each in found)


def test_an_ignored_subfield_does_not_inherit_its_fields_target(registry):
    assert said(registry.map("245$h", to="bf")) == [("245-h", "ignored", None)]
    assert said(registry.map("500$5", to="lido")) == [("500-5", "ignored", None)]


def test_nothing_is_chained_or_inverted(registry):
    assert {each.label for each in registry.map("100$a", to="dc")} == {"Contributor"}
    assert said(registry.map("264$b", to="dc")) == [("264-b", "not_mentioned", None)]
    assert {each.relation for each in registry.map("245$a")} == {None}
    assert registry.map("lido:titleSet") == []


def test_a_subfield_without_a_rule_gets_its_fields(registry):
    assert said(registry.map("500$a", to="lido")) == [
        ("500", "converted", f"{LIDO}descriptiveNoteValue")
    ]


@pytest.mark.parametrize(
    ("field", "sources"),
    [("245", ["245-a", "245-h"]), ("500", ["500", "500-5"]), ("008", ["008b-22"])],
)
def test_a_field_gets_its_own_rules_and_its_parts(registry, field, sources):
    assert [source for source, *_ in said(registry.map(field, to="lido"))] == sources


def test_an_indicator_gets_the_rules_that_test_it_or_its_fields_refusal(registry):
    assert {each.condition[:4] for each in registry.map(f"{BD}264-ind2", to="lido")} == {"ind2"}
    assert said(registry.map(f"{BD}264-ind1", to="lido")) == [("264-ind1", "not_mentioned", None)]
    assert said(registry.map(f"{BD}650-ind2", to="lido")) == [("650", "not_attempted", None)]


def test_a_container_gets_the_rules_that_pass_through_it(registry):
    assert {each.source for each in registry.map("mods:titleInfo", to="lido")} == {f"{MODS}title"}


def test_a_citation_of_several_subfields_maps_each(registry):
    assert [source for source, *_ in said(registry.map("245 $a $h", to="lido"))] == [
        "245-a",
        "245-h",
    ]


def test_a_group_of_tags_maps_each(registry):
    assert {"650", "655-a"} <= {source for source, *_ in said(registry.map("6XX", to="lido"))}


def test_without_a_target_every_crosswalk_answers(registry):
    formats = {each.format for each in registry.map("245$a")}
    assert formats == {"bf", "dc", "ead", "lido", "mods", "rda"}


def test_a_sub_namespace_narrows_the_targets(registry):
    assert {each.urn for each in registry.map("245$a", to="dcterms")} == {"urn:meta:dc:terms-title"}


def test_labels_are_in_the_readers_language(registry):
    (found,) = registry.map("245$a", to="dc:terms", language="fi")
    assert (found.label, found.language) == ("Nimeke", "fi")


@pytest.mark.parametrize(
    ("element", "to", "error", "words"),
    [
        ("245$a", "bibfram", UnknownFormat, "lead to: bf, dc, .*lido, marc, mods"),
        ("245$a", "mix", NotFound, "from marc to mix. From there: marc to bf, .*marc to lido"),
        ("lido:titleSet", "marc", NotFound, "from lido to marc. There are: bf to marc"),
        ("no such thing", None, UnknownElement, "Nothing was found"),
        ("urn:meta:marc-bd2455", None, UnknownElement, "has no element"),
        (" ", None, InvalidInput, "Name an element"),
    ],
)
def test_a_question_without_an_answer_says_what_there_is(
    registry, own_client, run, folder, element, to, error, words
):
    with pytest.raises(error, match=words) as raised:
        registry.map(element, to=to)
    response = own_client.get("/api/map", query_string={"id": element, "to": to})
    assert response.status_code == (400 if error is InvalidInput else 404)
    assert response.json["detail"] == str(raised.value)
    result = run("map", element, "--to", to or "", "--data", folder)
    assert (result.exit_code, str(raised.value) in result.stderr) == (1, True)


def test_command_route_and_library_agree(registry, own_client, run, folder):
    results = [each.as_json() for each in registry.map("264$c", language="sv")]
    assert own_client.get("/api/map?id=264$c&lang=sv").json == {"results": results}
    printed = run("map", "264", "$c", "--lang", "sv", "--json", "--data", folder).stdout
    assert json.loads(printed) == {"results": results}
    assert {"from", "outcome", "urn", "path", "condition", "crosswalk", "row"} <= set(results[0])


def test_text_names_the_publisher_and_cannot_steer_a_terminal(run, folder):
    output = run("map", "245", "--to", "lido", "--data", folder, color=True).stdout
    assert "(Our museum, 2)" in output
    assert "245 $a  -> titleWrap/titleSet" in output
    assert "\x1b[2J" not in output


def test_text_shortens_long_lists_unless_the_target_is_named(run):
    assert "more with --to rda" in run("map", "264").stdout
    assert "more with" not in run("map", "264", "--to", "rda").stdout


def test_neighbours_are_one_step_away(snapshot):
    assert f"{MODS}title" in targets_of(snapshot, f"{BD}245-a", "mods")
    assert targets_of(snapshot, f"{BD}245-h", "bf") == []
    assert {f"{MODS}title", "urn:meta:rda:m-P30156"} <= set(joined_to(snapshot, f"{BD}245-a"))
    assert "urn:meta:dc:terms-title" not in joined_to(snapshot, f"{BD}100-a")


def test_a_position_gets_the_rules_that_test_it(registry):
    found = registry.map("008/06", to="mods")
    assert "urn:meta:mods-dateIssued" in {each.urn for each in found}
    assert all("008/06" in each.condition for each in found)


def test_a_missing_crosswalk_names_the_element_that_was_understood(client):
    response = client.get("/api/map?id=lido:term&to=bf")
    assert response.json["detail"].startswith("The best match is urn:meta:lido-term. There is no")
