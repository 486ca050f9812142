import pytest


@pytest.fixture
def sheet(read):
    def sheet(*rows, name="Instance"):
        top = [("A title",), (), ("property", "MARC", "Notes"), ()]
        return read("bibframe_marc", [*top, *rows], f"{name}-bf2marc-v9.9.xlsx")

    return sheet


def test_the_path_tells_the_uses_of_one_property_apart(sheet):
    found = sheet(
        ("title - Title", "245 - TITLE"),
        ("    mainTitle", "   $a"),
        (),
        ("title - ParallelTitle", "246 - OTHER; ind1=3; ind2=1"),
        ("    mainTitle", "   $a"),
    )
    assert found.of("bf-mainTitle") == [
        "Instance/title/Title/mainTitle > 245 $a",
        "Instance/title/ParallelTitle/mainTitle > 246 $a {ind1 = 3 and ind2 = 1}",
    ]
    assert found.of("bf-ParallelTitle")[0] in found.of("bf-title")


def test_a_scheme_s_codes_and_a_required_part_are_facts(sheet):
    found = sheet(
        ("genreForm - GenreForm with URI", "655 - GENRE"),
        ('    source - Source - bf:code "a" or "b" or "http://example.org/a"', "   ind2=0"),
    )
    assert [rule.condition for rule in found.rules if rule.path == "655 ind2"] == [
        'URI present and code = "a"|"b"'
    ]


def test_a_struck_out_row_is_withdrawn(sheet):
    found = sheet(("~credits", "~511 - NOTE; $a"), (), ("dimensions", "300 - SIZE; literal to $c"))
    assert [rule.path for rule in found.rules] == ["300 $c"]
    assert found.report.unplaced == ()


def test_a_status_alone_is_the_condition_of_the_next_row_only(sheet):
    found = sheet(
        ("identifiedBy - Isbn", "020 - ISBN"),
        ('    status - Status - "http://example.org/mstatus/bad"',),
        ("       rdf:value", "   $z"),
        ("    qualifier", "   $q"),
    )
    assert "Instance/identifiedBy/Isbn/rdf:value > 020 $z [status = bad]" in found.of(
        "bf-identifiedBy"
    )
    assert found.of("bf-qualifier") == ["Instance/identifiedBy/Isbn/qualifier > 020 $q"]


def test_a_subfield_may_belong_to_one_of_two_fields(sheet):
    found = sheet(
        ("title - VariantTitle", "242 - ONE OR\n247 - TWO"), ("    date", "   $f (field 247 only)")
    )
    assert found.of("bf-date") == ["Instance/title/VariantTitle/date > 247 $f [see row]"]


def test_a_title_hangs_on_the_hub_and_not_on_its_agent(sheet):
    found = sheet(
        ("subject - Hub",),
        (
            "    contribution - Contribution - agent - Agent - bf:Jurisdiction OR bf:Place",
            "610 - X",
        ),
        ("    title - Title - mainTitle", "   $t"),
        name="Work",
    )
    assert found.of("bf-mainTitle") == ["Work/subject/Hub/title/Title/mainTitle > 610 $t"]
    assert found.of("bf-Place") == ["Work/subject/Hub/contribution/Contribution/agent/Place > 610"]


def test_a_position_belongs_to_the_material_above_it(sheet):
    row = ("W - intendedAudience - IntendedAudience", "008/22")
    found = sheet(("BOOKS",), row, ("", "008/32", "a filler"), (), ("MUSIC",), row, name="008")
    assert [rule.target[16:] for rule in found.rules] == ["008b-22", "008m-22"]
