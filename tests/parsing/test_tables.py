import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from urnmeta.errors import InvalidInput
from urnmeta.parsing.tables import NOT_CALCULATED, read_tables

is_column = {"id", "label"}.__contains__


def rows(content):
    [table] = read_tables(content.encode() if isinstance(content, str) else content, is_column)
    return [tuple(row) for row in table.rows]


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    return book


@pytest.mark.parametrize(
    "text",
    [
        'id,label\n008,"a, b; c"\n',
        'id;label\r\n008;"a, b; c"',
        "id\tlabel\r008\ta, b; c\r",
        '"id", "label"\n"008", " a, b; c "\n,\n\n',
        "sep=|\nid|label\n008|a, b; c\n",
    ],
)
def test_separators_quotes_and_line_ends_do_not_matter(text):
    assert rows(text) == [(2, ["008", "a, b; c"])]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    text = 'Fields, by id\n\nid;label\n1;"two\nlines"\n;\n2;b\n'
    assert rows(text) == [(4, ["1", "two\nlines"]), (6, ["2", "b"])]


def test_a_quote_left_open_does_not_swallow_the_rows_after_it():
    with pytest.raises(InvalidInput, match="Line 3 has a quotation mark"):
        rows('id,label\n1,a\n2,"b\n3,c\n')


def test_a_caller_can_be_told_of_a_broken_row_and_read_on():
    faults = []
    [table] = read_tables(b'id,label\n1,"a\n2,b\n3,"c\n4,d\n', is_column, on_fault=faults.append)
    assert [tuple(row) for row in table.rows] == [(3, ["2", "b"]), (5, ["4", "d"])]
    assert [fault[:6] for fault in faults] == ["Line 2", "Line 4"]


def test_tab_separated_text_may_hold_bare_quotes():
    found = rows('id\tlabel\n1\t"Old" name\n2\t"open\n3\tc\n')
    assert found == [(2, ["1", '"Old" name']), (3, ["2", '"open']), (4, ["3", "c"])]


@pytest.mark.parametrize("content", [b"", b"a,b\n1,2\n"])
def test_without_a_header_there_is_no_table(content):
    assert read_tables(content, is_column) == []


def test_a_large_file_is_read_as_its_rows_are_asked_for():
    file = io.BytesIO(b"id,label\n" + b"1,a\n" * 500_000)
    [table] = read_tables(file, is_column)
    assert next(table.rows).number == 2
    assert file.tell() < 100_000
    del table
    assert not file.closed


def test_cells_of_a_workbook_read_as_they_are_shown():
    book = workbook(s=[["id", "label"], [8, 2.5], [245.0, datetime(2010, 5, 17)], ["x", "=1+1"]])
    book["s"]["A2"].number_format = "000"
    assert [cells for _, cells in rows(saved(book))] == [
        ["008", "2.5"],
        ["245", "2010-05-17"],
        ["x", NOT_CALCULATED],
    ]


def test_each_visible_sheet_with_the_columns_is_a_table():
    table = [["id", "label"], ["1", "a"]]
    book = workbook(notes=[["label", "what it is called"]], de=table, fr=[[], *table], old=table)
    book["old"].sheet_state = "hidden"
    found = read_tables(saved(book), is_column)
    assert [(t.sheet, [row.number for row in t.rows]) for t in found] == [("de", [2]), ("fr", [3])]


def rezipped(content, change):
    result = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return result.getvalue()


def test_a_zip_bomb_is_refused():
    content = rezipped(saved(workbook(s=[["id"]])), lambda xml: xml + b" " * 20_000_000)
    with pytest.raises(InvalidInput, match=r"unzips to .* past the limit"):
        rows(content)


def test_a_row_beyond_any_sheet_is_refused(monkeypatch):
    monkeypatch.setattr("urnmeta.parsing.workbook._MAX_ROWS", 1000)
    content = saved(workbook(s=[["id"], ["1"]]))
    content = rezipped(content, lambda xml: xml.replace(b'<row r="2"', b'<row r="999999999999"'))
    with pytest.raises(InvalidInput, match="past the limit of 1,000 rows"):
        rows(content)


def test_a_damaged_or_old_workbook_is_refused():
    content = saved(workbook(s=[["id"], ["1"]]))
    for damaged in (content[:500], rezipped(content, lambda xml: xml[:-30]), b"\xd0\xcf\x11\xe0"):
        with pytest.raises(InvalidInput, match="Save it as XLSX or CSV"):
            rows(damaged)
