import re

import openpyxl
import pytest

from tests.support.curating import LOC, MARC, TITLE
from urnmeta.core.model import Kind, Link
from urnmeta.errors import InvalidData, InvalidInput

CLEAN = f"urn,language,label\n{TITLE},de,Größe der Überschrift\n"


def faults(desk, rows, **options):
    with pytest.raises(InvalidData) as refusal:
        desk.take(rows, **options)
    return list(refusal.value.problems)


def test_the_folder_holds_only_what_the_operator_said(desk):
    report = desk.take(CLEAN + f"{TITLE},en,Title Statement\n")
    assert (report.added, list(report.changed)) == ((), [TITLE])
    assert desk.files() == {
        "marc.edited.tsv": "subject\tproperty\tkey\tvalue\n"
        f"{TITLE}\tlabel\tde\tGröße der Überschrift\n",
        "urnmeta-version.txt": "1\n",
    }
    assert str(desk.take(CLEAN)) == "0 added, 0 changed, 0 withdrawn."


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";").encode("cp1252"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("Ü", "U\u0308").replace(" ", "\u00a0"),
        f"Deutsch\n\nLabel ,Notes,LANG,URN\n Größe  der Überschrift,ok,GER,{TITLE.upper()}\n,,,\n",
        CLEAN + CLEAN,
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(desk, content):
    desk.take(content)
    assert desk.element(TITLE).labels == {"en": "Title Statement", "de": "Größe der Überschrift"}


def test_a_workbook_may_have_a_sheet_for_each_language(desk):
    book = openpyxl.Workbook()
    for language, name in (("de", "bd245"), ("fr", "bd254")):
        sheet = book.create_sheet(language)
        sheet.append(["id", "language", "label"])
        sheet.append([name, language, "Titel", None, "a note in the margin"])
    book.save(desk.folder / "book.xlsx")
    [fault] = faults(desk, (desk.folder / "book.xlsx").read_bytes(), prefix="marc")
    assert fault.startswith("Sheet fr, row 2, column id: MARC 21 has no element")


def test_a_mistyped_urn_is_an_error_with_near_matches(desk):
    [fault] = faults(desk, f"urn,language,label\n{TITLE}a,de,Titel\n")
    assert re.match(rf"Row 2, column urn: .*--mint.* Near matches: {TITLE}-a", fault)


def test_near_matches_include_the_operators_own_elements(desk):
    desk.register()
    desk.take("id\nfileGroup\n", prefix="demo", mint=True)
    [fault] = faults(desk, "id\nfileGruop\n", prefix="demo")
    assert fault.endswith("Near matches: urn:meta:demo-fileGroup")


def test_an_alias_names_the_element_that_it_stands_for(desk):
    report = desk.take("urn,label\nurn:meta:dc:elements-title,Titel\n", language="de")
    assert list(report.changed) == ["urn:meta:dc:elements1.1-title"]


def test_every_bad_cell_is_reported_and_nothing_changes(desk):
    desk.take(CLEAN)
    before = desk.files()
    rows = f"""urn,language,label,url,view,parent,same_as,status,replaced_by
{MARC}bd100,de,Fine
urn:meta:marc:bd100,deutsch,x
{MARC}bd300,,No language
{MARC}bd300,de,a\x07,https://example.org/a b,short,,,gone
{MARC}bd100,de,Another
{TITLE},,,,,{TITLE}-a
{MARC}bd008,de,,{LOC}245.html,,,{LOC}300.html
{MARC}bd440,,,,,,,,{MARC}bd440
,de,No name
{TITLE},de,Too,,,,,,,many
urn:meta:nosuch-a,de,#N/A
{TITLE},,,,,,,current,bd100
"""
    expected = [
        "Row 3, column language: 'deutsch' is not a language tag",
        "Row 3, column urn: Not a valid URN:META: a hyphen",
        "Row 4, column language: The language is missing",
        r"Row 5, column label: .* U\+0007",
        "Row 5, column status: 'gone' is not a status",
        "Row 5, column url: .* has a space",
        "Row 5, column view: 'short' is not a view",
        "Row 6, column label: Row 2 gives .* another: 'Fine'",
        "Row 7, column parent: .* cannot be a part of itself",
        "Row 8, column same_as: .* Another element has the same identifier",
        "Row 8, column url: .* exactly one language",
        "Row 8, column url: .* one link for each language",
        "Row 9, column replaced_by: .* cannot replace itself",
        "Row 10: It has no urn or id",
        "Row 11: It has more cells than the header",
        "Row 12, column label: #N/A is a spreadsheet's error",
        "Row 12, column urn: No format is registered",
        "Row 13, column replaced_by: .* cannot be current",
    ]
    found = faults(desk, rows)
    assert len(found) == len(expected), "\n".join(found)
    assert [p for p, fault in zip(expected, found, strict=True) if not re.match(p, fault)] == []
    assert desk.files() == before


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("language,label\nde,Titel\n", "No header with a column urn or id"),
        ("urn,label,Label\n", "two columns for label"),
        ("urn,language,lable\n", "no column 'lable'. Did you mean label"),
        ("id,label\nbd245,Titel\n", "give --prefix"),
        (f"urn,language,label\n{TITLE},de,GrÃ¶ÃŸe\n", "garbled"),
        (f"urn,language,label\n{TITLE},ru,????????\n", "garbled"),
        (f"urn\n{TITLE}?+lang=de\n", r"has a \? or # part"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff\xfe", "not UTF-8"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(desk, content, cause):
    with pytest.raises(InvalidInput, match=cause):
        desk.take(content)


@pytest.mark.parametrize(
    ("language", "label", "page"),
    [
        ("fr", "Titre parallèle", "windows-1252"),
        ("cs", "Číslo", "windows-1250"),
        ("ru", "Заглавие статьи", "windows-1251"),
        ("el", "Τίτλος", "windows-1253"),
    ],
)
def test_the_language_settles_a_doubtful_code_page_and_that_is_said(desk, language, label, page):
    report = desk.take(f"urn;language;label\n{TITLE};{language};{label}\n".encode(page))
    assert desk.element(TITLE).labels[language] == label
    assert f"read as {page}" in report.warnings[0]


@pytest.mark.parametrize("page", ["koi8-r", "cp866", "iso-8859-5", "mac-cyrillic"])
def test_an_unusual_encoding_must_be_named(desk, page):
    content = f"urn,language,label\n{TITLE},ru,Заглавие\n".encode(page)
    with pytest.raises(InvalidInput, match="name its encoding"):
        desk.take(content)
    desk.take(content, encoding=page)
    assert desk.element(TITLE).labels["ru"] == "Заглавие"


def test_a_link_replaces_the_shipped_one_for_its_language_and_view_alone(desk):
    shipped = set(desk.element(TITLE).links)
    desk.take(f"urn,language,url,view\n{TITLE},en,https://example.org/größe,Concise\n")
    links = set(desk.element(TITLE).links)
    assert links - shipped == {Link("https://example.org/gr%C3%B6%C3%9Fe", "en", "concise")}
    assert shipped - links == {Link(f"{LOC}concise/245.html", "en", "concise")}


def test_remove_takes_back_the_operators_statements(desk):
    shipped, header = desk.element(TITLE), "urn,language,label,url,view,same_as\n"
    desk.take(f"{header}{TITLE},en,Ours,https://example.org/245,concise,urn:isbn:1\n")
    desk.take(f"{header}{TITLE},en,(remove),(remove),,(remove)\n")
    assert desk.element(TITLE) == shipped


def test_minting_takes_every_column_and_rows_in_any_order(desk):
    desk.register(language="fi")
    rows = """id,label,definition,parent,same_as,status,replaced_by
old,Vanha,,,,,new; 008
new,Uusi,Selite,008,doi: 10.1000/182 https://example.org/new,current,
008,Kiinteä,,,,,
"""
    report = desk.take(rows, prefix="demo", mint=True)
    old, new = (desk.element(f"urn:meta:demo-{name}") for name in ("old", "new"))
    assert (old.deprecated, old.replaced_by) == (True, ["urn:meta:demo-008", new.urn])
    assert (new.labels, new.definitions) == ({"fi": "Uusi"}, {"fi": "Selite"})
    assert (new.parent, new.notation) == ("urn:meta:demo-008", "new")
    assert new.same_as == ["https://doi.org/10.1000/182", "https://example.org/new"]
    assert re.match("Row 3, column same_as: .* already has a DOI", report.warnings[0])
    assert "urn:meta:demo-old\twithdrawn\tfi\tVanha" in desk.files()["demo.ledger.tsv"]
    assert not desk.take(rows, prefix="demo", mint=True).changed


def test_minted_marc_names_are_fields_and_their_parts(desk):
    desk.take("id\nbd999-a\nBD999\nbd999\nbd999-ind1\nbd008-06\n", prefix="marc", mint=True)
    found = [desk.element(MARC + name) for name in ("bd999", "bd999-a", "bd999-ind1", "bd008-06")]
    assert [(element.kind, element.notation, element.parent) for element in found] == [
        (Kind.FIELD, "999", None),
        (Kind.SUBFIELD, "a", f"{MARC}bd999"),
        (Kind.INDICATOR, "ind1", f"{MARC}bd999"),
        (Kind.POSITION, "06", f"{MARC}bd008"),
    ]


def test_nothing_is_minted_under_a_prefix_that_is_not_registered(desk):
    [fault] = faults(desk, "urn\nurn:meta:dc:trems-title\n", mint=True)
    assert re.search("dc:trems is not registered.*urn:meta:dc:terms", fault)


def test_a_changed_label_is_shown_for_review(desk):
    report = desk.take(f"urn,language,label\n{TITLE},en,Cluster ISSN\n")
    assert f'review {TITLE}: "Title Statement" is now "Cluster ISSN"' in str(report)


@pytest.mark.parametrize("status", ["current", "", "withdrawn"])
def test_a_shipped_withdrawn_urn_takes_no_other_meaning(desk, status):
    [fault] = faults(desk, f"urn,language,label,status\n{MARC}bd440,en,Price,{status}\n", mint=True)
    assert re.match('Row 2, column label: .* was withdrawn as "Series Statement"', fault)


def test_a_withdrawn_element_can_be_translated_and_brought_back(desk):
    assert desk.take(f"urn,replaced_by\n{TITLE},bd100\n").withdrawn == (TITLE,)
    desk.take(CLEAN)
    assert desk.element(TITLE).deprecated
    desk.take(f"urn,status\n{TITLE},current\n")
    assert (desk.element(TITLE).deprecated, desk.element(TITLE).replaced_by) == (False, [])


def test_a_dry_run_lists_the_change_and_writes_nothing(desk, run):
    desk.take(CLEAN)
    before = desk.files()
    rows = desk.write("id,label,status,Notes\nbd999,Neu,\nbd100,Name,\nbd300,,obsolete\n")
    options = ("--prefix", "marc", "--lang", "de", "--mint", "--dry-run", "--data", desk.data)
    result = run("import", rows, *options)
    assert result.stdout.splitlines() == [
        f"add {MARC}bd999",
        f"change {MARC}bd100: label de 'Name'",
        f"withdraw {MARC}bd300",
        "Dry run, nothing written: 1 added, 1 changed, 1 withdrawn.",
    ]
    assert result.stderr == "Warning: The column 'Notes' was not read.\n"
    assert desk.files() == before


def test_an_edition_is_kept_with_the_files_name(desk):
    desk.take(CLEAN, "de.csv", edition="2nd", issued="2010?")
    [source] = desk.catalogue().formats["marc"].sources
    assert (source.title, source.edition, source.issued) == ("de.csv", "2nd", "2010?")


def test_exit_codes_tell_bad_data_from_wrong_usage(desk, run):
    rows, data = desk.write("urn\nurn:meta:marc-x\n"), ("--data", desk.data)
    assert run("import", rows, *data).exit_code == 1
    assert run("import", desk.folder / "missing.csv", *data).exit_code == 1
    assert run("import", rows).exit_code == 2
    assert run("import", *data).exit_code == 2
    assert run("import", rows, "--move-links", "a", "b", *data).exit_code == 2


def test_a_sheet_without_languages_is_in_the_formats_own_and_says_so(desk):
    desk.register(language="fi")
    desk.take("id\na\n", prefix="demo", mint=True)
    report = desk.take("id,label,url\na,Nimi,https://example.org/a\n", prefix="demo")
    element = desk.element("urn:meta:demo-a")
    assert (element.labels, element.links) == (
        {"fi": "Nimi"},
        [Link("https://example.org/a", "fi")],
    )
    assert "format's own was taken: fi" in report.warnings[0]
    desk.take(f"urn,definition\n{TITLE},Names the work.\n")
    assert desk.element(TITLE).definitions == {"en": "Names the work."}


@pytest.mark.parametrize(
    "rows",
    [
        f"urn,label\n{TITLE},Titel\n",
        f"urn,url\n{TITLE},https://example.org/de\n",
        f"urn,language,definition\n{MARC}bd100,de,Name\n{TITLE},,Titel\n",
    ],
)
def test_no_language_is_assumed_over_shipped_text_or_for_a_gap_in_the_column(desk, rows):
    [fault] = faults(desk, rows)
    assert "The language is missing" in fault


@pytest.mark.parametrize(("code", "advice"), [("dk", "write da"), ("GR", "write el"), ("xx", "")])
def test_a_country_is_not_a_language(desk, code, advice):
    [fault] = faults(desk, f"urn,language,label\n{TITLE},{code},Titel\n")
    assert re.search(f"column language: .* is not the code of a language.*{advice}", fault)


@pytest.mark.parametrize(("name", "meant"), [("245-a", "bd245-a"), ("8", "bd008")])
def test_a_marc_tag_without_its_record_type_is_not_minted(desk, name, meant):
    [fault] = faults(desk, f"id,label\n{name},Title\n", prefix="marc", mint=True)
    assert fault.endswith(f"as in {MARC}{meant}.")


def test_successors_may_have_only_a_comma_between_them(desk):
    desk.take('id,replaced_by\nbd245,"bd100,bd300"\n', prefix="marc")
    assert desk.element(TITLE).replaced_by == [f"{MARC}bd100", f"{MARC}bd300"]


def test_original_labels_in_another_language_do_not_obscure_the_code_page(desk):
    desk.take(f"urn,language,label\n{TITLE},da,Særlig på dansk\n")
    rows = f"urn;original_label;language;label\n{TITLE};Særlig på dansk;de;Größe\n"
    desk.take(rows.encode("windows-1252"))
    assert desk.element(TITLE).labels["de"] == "Größe"
