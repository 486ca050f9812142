import pytest

HEADS = ("Some fields", "Conversion 1", "Conversion 2", "Notes")
V = "http://example.org/v"


@pytest.fixture
def sheet(read):
    def sheet(*rows, **more):
        return read("marc_bibframe", [HEADS, *rows], "ConvSpec-Some-v9.9.xlsx", **more)

    return sheet


def test_a_subfield_continues_its_fields_path_in_the_same_column(sheet):
    found = sheet(
        ("245 - TITLE", "I - title - Title", "W - title - Title", "W - note"),
        (),
        ("$a - A", "## - mainTitle - literal [tidy it]", "##- bf:mainTitle"),
        ("$c - C", "I - responsibilityStatement- literal"),
    )
    assert found.of("marc-bd245-a") == [
        "Instance/title/Title/mainTitle",
        "Work/title/Title/mainTitle",
    ]
    assert found.of("marc-bd245-c") == ["Instance/responsibilityStatement"]
    assert found.rules[2].row == "Some, row 4, column B"


def test_the_target_is_the_last_property_that_has_a_urn(sheet):
    found = sheet(
        ("520 - SUMMARY", "W - summary - Summary"), ("$a - A", '## - rdfs:label "content"')
    )
    assert {rule.target for rule in found.rules} == {"urn:meta:bf-summary"}


def test_a_subfield_is_lost_only_if_no_column_converts_it(sheet):
    found = sheet(
        ("245 - TITLE", "I - title - Title", "W - title - Title"),
        ("$b - B", "## - subtitle", "ignore"),
        ("$h - H", "ignore", "Ignore"),
        ("$7 - Seven", "nac"),
        ("$6 - Six", "See the other note"),
    )
    assert found.of("marc-bd245-b") == ["Instance/title/Title/subtitle"]
    outcomes = [found.of(f"marc-bd245-{code}") for code in "h76"]
    assert outcomes == [["ignored"], ["not_attempted"], ["see_elsewhere"]]


def test_a_joined_subfield_takes_the_target_of_one_above_or_below(sheet):
    found = sheet(
        ("130 - TITLE", "W - expressionOf - Hub"), ("$g - G", "see $t"), ("$t - T", "## - title")
    )
    assert found.of("marc-bd130-g") == ["Work/expressionOf/Hub/title"]


def test_an_indicator_that_decides_the_class_becomes_a_condition(sheet):
    found = sheet(
        ("264 - IMPRINT",),
        ("Second - Function",),
        ("0 - Made", "I - provisionActivity - Production"),
        ("1 - Issued", "I - provisionActivity - Publication"),
        ("$c - C", "## - bflc:simpleDate"),
    )
    assert found.of("marc-bd264-c") == [
        "Instance/provisionActivity/Production/bflc:simpleDate [ind2 = 0]",
        "Instance/provisionActivity/Publication/bflc:simpleDate [ind2 = 1]",
    ]


def test_a_columns_condition_holds_below_it_unless_the_subfield_settles_it(sheet):
    found = sheet(
        (
            "651 - PLACE",
            "If it does not have $x or $y, W - subject - Place",
            "If field 651 has $x or $y: W - subject - Topic",
        ),
        ("$x - X", "nac", "## - madsrdf:Topic"),
    )
    assert found.of("marc-bd651") == [
        "Work/subject/Place [$x|$y absent and see row]",
        "Work/subject/Topic [$x|$y present]",
    ]
    assert found.of("marc-bd651-x") == ["Work/subject/Topic/madsrdf:Topic"]


def test_each_code_of_a_position_has_its_rule_and_other_materials_may_share_them(sheet):
    found = sheet(
        ("008--MUSIC",),
        ("18-19 - Form", "W - genreForm - GenreForm"),
        ("or - A form", f'## - {V}/one ; add rdfs:label "one"'),
        ("|| - No code", "ignore"),
        ("008--BOOKS",),
        ("23 - Form",),
        ("a - Film", "If MARC tag 338 $a exists, ignore", "If 338 $a does not exist, I - carrier"),
        ("008--MAPS",),
        ("29 - Form", "Same as 008-BOOKS/23"),
    )
    assert found.of("marc-bd008m-18-19") == [
        f"Work/genreForm/GenreForm [value = or] {{genreForm = {V}/one}}",
        "ignored [value = fill]",
    ]
    assert found.of("marc-bd008p-29") == [
        "ignored [value = a and 338 $a present]",
        "Instance/carrier [value = a and 338 $a absent]",
    ]


def test_linking_fields_share_the_subfields_listed_below_the_last_of_them(sheet):
    relation = "relation - Relation - relationship - Relationship"
    found = sheet(
        ("773 - HOST", f"{relation} - {V}/host"),
        ("780 - BEFORE", relation, "If ind2=9, W - note"),
        ("788 - OTHER", "nac"),
        ("Subfield Codes", "## - associatedResource - Work", "## - hasInstance - Instance"),
        ("$b - B", "ignore", "## - editionStatement"),
    )
    path = "Work/relation/Relation/associatedResource/Work/hasInstance/Instance/editionStatement"
    assert found.of("marc-bd773-b") == [f"{path} {{relationship = {V}/host}}"]
    assert found.of("marc-bd780-b") == [path]
    assert (found.of("marc-bd788"), found.of("marc-bd788-b")) == (["not_attempted"], [])


def test_an_entered_rule_is_model_labelled_and_replaces_the_pointer_to_prose(sheet):
    entered = [{"from": "100 $a", "path": "Work/contribution", "row": "Process 1"}]
    found = sheet(("100, 800 - NAME",), ("$a - A", "See Process 1"), entered=entered)
    assert [(r.source[-5:], r.outcome, r.model_labelled, r.row) for r in found.rules] == [
        ("100-a", "converted", True, "Process 1"),
        ("800-a", "see_elsewhere", False, "Some, row 3, column B"),
    ]


def test_an_entered_rule_can_set_a_value(sheet):
    entered = [{"from": "490 $v", "path": "Work/relation", "sets": ["a = b"], "row": "Process 6"}]
    found = sheet(("490 - SERIES", "see Process 6"), entered=entered)
    assert found.of("marc-bd490-v") == ["Work/relation {a = b}"]
    assert found.of("marc-bd490") == ["see_elsewhere"]


def test_a_rule_for_only_the_first_occurrence_has_a_condition(sheet):
    found = sheet(("050 - CALL",), ("$b - B", "W - itemPortion for first $b, ignore additional $b"))
    assert found.of("marc-bd050-b") == ["Work/itemPortion [see row]"]


def test_further_reading_is_not_an_outcome_of_the_field(sheet):
    found = sheet(("260 - IMPRINT", "I - provisionActivity"), ("Indicators", "See also Process 8"))
    assert found.of("marc-bd260") == ["Instance/provisionActivity"]


def test_a_misspelt_term_is_unplaced_and_does_not_pass_for_its_parent(sheet):
    found = sheet(
        ("245 - TITLE", "I - title - Title"), ("$a - A", "## - mainTittle"), ("$q - Q", "nac")
    )
    assert found.of("marc-bd245-a") == []
    assert found.report.unplaced == (
        ("Some, row 3, column B", "the target has no URN"),
        ("Some, row 4", "the source has no URN"),
    )


def test_an_erratum_marks_its_rule_and_is_reported_once_it_matches_nothing(sheet):
    corrections = [("Some, row 3", "Tittle", "Title", "A slip."), ("Some, rows 4-9", "Tittle", "")]
    rows = ("245 - TITLE", "I - title - Title"), ("$a - A", "## - mainTittle")
    found = sheet(*rows, corrections=corrections)
    assert [(rule.target[12:], rule.erratum) for rule in found.rules] == [
        ("title", ""),
        ("mainTitle", "A slip."),
    ]
    assert found.report.stale_errata == ("Some, rows 4-9: 'Tittle'",)


def test_a_condition_in_prose_is_kept_only_on_request(sheet):
    rows = ("500 - NOTE",), ("$a - A", "If the moon is full, I - note")
    assert [(r.condition, r.prose) for r in sheet(*rows).rules] == [("see row", "")]
    assert sheet(*rows, prose=True).rules[0].prose == "$a - A | If the moon is full, I - note"
