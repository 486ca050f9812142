from html import escape


def page(*tables):
    """A cell is its text, or (text, attributes). A line break in it becomes <br>."""

    def cell(text, attributes=""):
        return f"<td {attributes}>{'<br>'.join(escape(text).splitlines())}</td>"

    def row(cells):
        return "<tr>" + "".join(cell(*c) if isinstance(c, tuple) else cell(c) for c in cells)

    inner = "".join(f"<table>{''.join(map(row, rows))}</table>" for rows in tables)
    return f"<html><body><table><tr><td>{inner}</td></tr></table></body></html>"


def test_a_marc_row_ending_in_and_governs_its_block(read):
    rows = [
        ("titleInfo", "<titleInfo>"),
        ("246 $a with ind2=1", '<title> with <titleInfo> type="translated" and'),
        ("246 $b", "<subTitle>"),
        ("246 $i", 'add attribute displayLabel="content of subfield"'),
        ("", ""),
        ("130, 246 $n $p", "<partNumber>"),
        ("880 $6 = 246", "Repeat <titleInfo>"),
    ]
    found = read("marc_mods", page(rows))
    assert found.of("marc-bd246-b") == [
        'titleInfo/subTitle [ind2 = 1] {titleInfo type="translated"}'
    ]
    assert found.of("marc-bd246-i") == ['titleInfo/@displayLabel [ind2 = 1] {type="translated"}']
    assert found.of("marc-bd246-n") == found.of("marc-bd130-p") == ["titleInfo/partNumber"]
    assert (len(found.rules), found.report.unplaced) == (7, ())


def test_the_schema_supplies_the_middle_of_a_mods_path(read):
    rows = [
        ("subject", "<subject>"),
        ("600 $t", "<title>"),
        ("662 $d", "<city>"),
        ("650 $x", "<topic>"),
    ]
    paths = [rule.path for rule in read("marc_mods", page(rows)).rules]
    assert paths == [
        "subject/titleInfo/title",
        "subject/topic",
        "subject/hierarchicalGeographic/city",
    ]


def test_coded_positions_are_read_for_each_material(read):
    rows = [
        ("genre", "<genre>"),
        ("008/24+ BK,CR (codes a, b)", '<genre authority="x">first'),
        ("008/33 VM (code c)", "second"),
    ]
    found = read("marc_mods", page(rows))
    assert [rule.source[16:] for rule in found.rules] == [
        "008b-24-27",
        "008s-24",
        "008s-25-27",
        "008v-33",
    ]
    assert found.of("marc-bd008v-33") == ['genre [value = c] {authority="x" and value = "second"}']


def test_rows_that_pair_their_lines_do_not_share_attributes(read):
    rows = [("accessCondition", "<x>"), ("506 $a\n540 $a", 'with type="one"\nwith type="two"')]
    found = read("marc_mods", page(rows))
    assert [rule.sets for rule in found.rules] == ['type="one"', 'type="two"']


def test_towards_marc_attributes_are_tests_and_indicators_are_set(read):
    rows = [
        ("<relatedItem>", ""),
        ('<relatedItem> with type="host"', "773 ind1=0 ind2=blank"),
        ("", ""),
        ("<note>", "$n in 773, 774"),
    ]
    found = read("mods_marc", page(rows))
    assert found.of("mods-relatedItem") == [
        'relatedItem > 773 [type="host"] {ind1 = 0 and ind2 = #}'
    ]
    assert found.of("mods-note") == [
        'relatedItem/note > 773 $n [relatedItem type="host"]',
        "relatedItem/note > 774 $n",
    ]


def test_dublin_core_qualifiers_are_properties_or_schemes(read):
    simple = [
        ("MARC fields", "DC"),
        ("500-502, except 501", ("Description", "rowspan=2")),
        ("520",),
    ]
    qualified = [
        ("MARC fields", "DC", "Qualifier"),
        ("651 if ind2=7 & $2=tgn", "Coverage", "Spatial\nTGN"),
        ("542$g", "Date", "Copyrighted"),
    ]
    types = [("Leader/06 value", "Leader/07 value", "Type"), ("i,j", "", "sound")]
    found = read("marc_dc", page(simple, qualified, types))
    described = [
        rule.source[16:] for rule in found.rules if rule.target.endswith("1.1-description")
    ]
    assert described == ["500", "502", "520"]
    assert found.of("marc-bd651") == ["dc:terms-spatial [ind2 = 7 and $2 = tgn] {scheme = TGN}"]
    assert found.of("marc-bd542-g") == ["dc:terms-dateCopyrighted"]
    assert found.of("marc-bdleader-06") == ["dc:dcmitype-Sound [value = i|j]"]


def test_the_lists_from_dublin_core_are_read_however_they_are_spaced(read):
    def items(heading, *texts):
        inner = "".join(f"<li>{text}</li>" for text in texts)
        return f'<ul><li><span class="listheader">{heading}</span><ul>{inner}</ul></li></ul>'

    found = read(
        "dc_marc",
        '<p class="term">Relation -- Something.</p>'
        + items("Unqualified:", "7870#$n (A name)")
        + items("Qualified:", "Is Part Of (Scheme=URI): 773 0#o with $i=In", "Is Near: 787 0#$n"),
    )
    assert found.of("dc:elements1.1-relation") == found.of("dc:terms-relation")
    assert found.of("dc:terms-relation") == ["787 $n {ind1 = 0 and ind2 = #}"]
    assert found.of("dc:terms-isPartOf") == [
        "773 $o [scheme = URI] {ind1 = 0 and ind2 = # and $i = In}"
    ]
    assert found.report.unplaced == (("Relation, row 3", "the source has no URN"),)


def test_a_mods_element_that_only_heads_its_subelements_gives_no_rule(read):
    rows = [
        (("MODS element", "colspan=2"), "DC"),
        (("<subject>", "colspan=2"), ("Coverage", "rowspan=2")),
        ("", "<temporal>"),
    ]
    found = read("mods_dc", page(rows))
    assert [rule.source_path for rule in found.rules] == ["subject/temporal"]


def test_a_choice_between_mods_targets_points_to_the_row(read):
    rows = [
        ("Dublin Core element", "MODS"),
        ("Source", "<relatedItem> + <note> or <location><url>"),
    ]
    assert read("mods_dc", page(rows)).of("dc:elements1.1-source") == [
        "relatedItem/note [see row]",
        "relatedItem/location/url [see row]",
    ]


def test_the_default_among_several_targets_has_no_condition(read):
    text = """<table><tr><td>Dublin Core element</td><td>MODS</td><td>Notes</td></tr>
        <tr><td>Description</td><td>&lt;abstract&gt;<br>&lt;note&gt;</td>
        <td>Default to &lt;note&gt;.</td></tr></table>"""
    found = read("mods_dc", text)
    assert found.of("dc:elements1.1-description") == ["abstract [see row]", "note"]


def test_a_marc_cell_that_runs_over_several_rows_is_read_whole(read):
    rows = [
        ("<classification>", ""),
        ('<classification> with authority="udc"', "080 $a ind1=blank"),
        ("", "add $2"),
    ]
    found = read("mods_marc", page(rows))
    assert [rule.path for rule in found.rules] == ["080 $a", "080 $2"]


def test_an_initial_label_is_set_on_the_marc_field(read):
    text = """<p class="term">Date -- x</p>
        <ul><li>Date Accepted: 502$a (Note) with initial label "Accepted"</li></ul>"""
    found = read("dc_marc", text)
    assert found.of("dc:terms-dateAccepted") == ['502 $a {initial label = "Accepted"}']
