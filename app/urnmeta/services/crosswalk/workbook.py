"""An XLSX workbook of text and whole numbers, in which nothing is calculated.

It is written here because openpyxl takes tens of seconds over the largest crosswalk.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from html import escape
from itertools import chain
from string import ascii_uppercase
from zipfile import ZIP_DEFLATED, ZipFile

_Rows = Iterable[Sequence[str | int]]
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TEXT = 32_767  # Excel takes a file with a longer cell for damaged.
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_FRAME = {
    "[Content_Types].xml": f"""<Types xmlns="{_SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>
<Override PartName="/xl/rows.xml" ContentType="{_TYPE}.worksheet+xml"/>
<Override PartName="/xl/about.xml" ContentType="{_TYPE}.worksheet+xml"/></Types>""",
    "_rels/.rels": f"""<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">
<Relationship Id="book" Type="{_RELATIONS}/officeDocument" Target="xl/workbook.xml"/>
</Relationships>""",
    "xl/_rels/workbook.xml.rels": f"""<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">
<Relationship Id="rows" Type="{_RELATIONS}/worksheet" Target="rows.xml"/>
<Relationship Id="about" Type="{_RELATIONS}/worksheet" Target="about.xml"/></Relationships>""",
    "xl/workbook.xml": f"""<workbook {_MAIN} xmlns:r="{_RELATIONS}">
<bookViews><workbookView/></bookViews><sheets><sheet name="rows" sheetId="1" r:id="rows"/>
<sheet name="about" sheetId="2" r:id="about"/></sheets></workbook>""",
}
_FROZEN = """<sheetViews><sheetView workbookViewId="0">
<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>
</sheetView></sheetViews>"""


def workbook(widths: dict[str, int], rows: _Rows, about: Iterable[str]) -> bytes:
    """A sheet with these columns, 26 at most, and one with the lines `about` it."""
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
        for number, width in enumerate(widths.values(), 1)
    )
    table = chain(
        [_FROZEN, f"<cols>{columns}</cols>"],
        _data(chain([list(widths)], rows)),
        [f'<autoFilter ref="A1:{ascii_uppercase[len(widths) - 1]}1048576"/>'],
    )
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        for name, text in _FRAME.items():
            archive.writestr(name, text)
        for name, parts in (("rows", table), ("about", _data([line] for line in about))):
            with io.TextIOWrapper(archive.open(f"xl/{name}.xml", "w"), "utf-8", newline="") as file:
                file.writelines(chain([f"<worksheet {_MAIN}>"], parts, ["</worksheet>"]))
    return content.getvalue()


def _data(rows: _Rows) -> Iterator[str]:
    cell = cache(_cell)
    yield "<sheetData>"
    for number, row in enumerate(rows, 1):
        yield f'<row r="{number}">{"".join(map(cell, row))}</row>'
    yield "</sheetData>"


def _cell(value: str | int) -> str:
    if isinstance(value, int):
        return f"<c><v>{value}</v></c>"
    text = escape(_NOT_IN_XML.sub("\ufffd", value[:_LONGEST_TEXT]), quote=False)
    return f'<c t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>' if text else "<c/>"
