"""gzip, zip and tar: packages, folders of records, and the limits on unpacking."""

import gzip
import io
import tarfile
import zipfile

import pytest

from tests.support.marc_family import RECORDS, as_iso2709
from tests.support.records import (
    MARC_FORMS,
    MODS,
    TABLE,
    TURTLE,
    book,
    counts,
    explained,
    node,
    unknown,
    workbook,
    zipped,
)
from urnmeta.errors import InvalidInput, LimitExceeded
from urnmeta.services.explain import expansion
from urnmeta.services.explain.explain import explain
from urnmeta.settings import Settings

MARC = book().as_marc()
ONE_MODS = f"<mods {MODS}><titleInfo><title>Fog</title></titleInfo></mods>"
DWC = "http://rs.tdwg.org/dwc/terms/"


def tarred(files):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return file.getvalue()


PACKINGS = {
    "gzip": gzip.compress,
    "gzip in parts": lambda data: gzip.compress(data[:50]) + gzip.compress(data[50:]),
    "zip": lambda data: zipped({"a/": "", "a/b": data, "__MACOSX/a/._b": MARC, ".DS_Store": "x"}),
    "stored zip": lambda data: zipped({"xl/b": data}, zipfile.ZIP_STORED),
    "tar in gzip": lambda data: gzip.compress(tarred({"a/b": data})),
    "gzip in zip": lambda data: zipped({"b.gz": gzip.compress(data)}),
    "zip in zip in gzip": lambda data: gzip.compress(zipped({"a.zip": zipped({"b": data})})),
}
CONTENTS = {
    "iso2709": MARC * 2,
    "marcxml": MARC_FORMS["marcxml"]([book()] * 2).encode("utf-16"),
    "table": TABLE.encode("cp1252"),
    "workbook": workbook(TABLE),
    "turtle": TURTLE.encode(),
}


@pytest.mark.parametrize("content", CONTENTS)
@pytest.mark.parametrize("packing", PACKINGS)
def test_a_packed_file_is_explained_as_it_is_unpacked(snapshot, packing, content):
    plain = explained(snapshot, CONTENTS[content])
    packed = explained(snapshot, PACKINGS[packing](CONTENTS[content]))
    assert packed.as_json() == plain.as_json() | {"format": packed.format}
    assert packed.format.startswith(f"{plain.format}, ")


def test_each_file_of_a_folder_is_explained_as_what_it_is(snapshot):
    files = {
        "README.txt": "Dear all",
        "invoice.xml": "<invoice><sum>3</sum></invoice>",
        "1.mrc": MARC,
        "2.mrc": as_iso2709(RECORDS["unimarc-bd"]) + b"rubbish\x1d",
        "3.xml": ONE_MODS,
        "4.mab": b"00050nM2.01200024      h001 1\x1e\x1d",
        "5.xml": ONE_MODS[:-9],
        "cover.pdf": b"%PDF-1.7",
    }
    result = explained(snapshot, zipped(files))
    assert (result.records, set(result.formats), result.unknown) == (
        3,
        {"marc", "unimarc", "mods"},
        (),
    )
    assert [each.name for each in result.first_record] == ["leader", "001", "008", "245"]
    assert [(each.number, each.reason[:8]) for each in result.broken] == [(3, "in 2.mrc")]
    assert "Passed over as not records: README.txt, invoice.xml, cover.pdf." in result.notes
    assert [each[:5] for each in result.warnings] == ["4.mab", "5.xml"]


def test_the_options_reach_the_files_inside(snapshot):
    content = zipped({"a.gz": gzip.compress("245 10 $a Война".encode("cp1251"))})
    result = explained(snapshot, content, format="finmarc", encoding="cp1251")
    assert node(result, "finmarc-bd245-a").value == "Война"


def test_a_dspace_package_has_one_record_for_each_item(snapshot):
    def item(name):
        value = '<dublin_core schema="{}"><dcvalue element="{}">{}</dcvalue></dublin_core>'.format
        return {
            f"saf/{name}/metadata_dcterms.xml": value("dcterms", "abstract", name),
            f"saf/{name}/contents": "deposited.xml",
            f"saf/{name}/deposited.xml": ONE_MODS,
            f"saf/{name}/dublin_core.xml": value("dc", "title", name),
        }

    result = explained(snapshot, zipped(item("one") | item("two")))
    assert (result.records, counts(result)) == (
        2,
        {"dc:elements1.1-title": 2, "dc:terms-abstract": 2},
    )
    assert [each.children[0].value for each in result.first_record] == ["one", "one"]


def descriptor(layout, more=""):
    return f"""<archive xmlns="http://rs.tdwg.org/dwc/text/" metadata="eml.xml">{more}
    <core rowType="{DWC}Occurrence" {layout}><files><location> a.txt </location></files>
    <id index="0"/><field index="2" term="{DWC}locality"/><field index="1" term="{DWC}genus"/>
    <field term="{DWC}countryCode" default="FI"/><field index="3" term="urn:x:plot"/>
    </core></archive>"""


@pytest.mark.parametrize(
    ("layout", "table"),
    [
        ("", b'1,Larus,"T\xc3\xb6\xc3\xb6l\xc3\xb6",A\n2,Sterna'),
        (
            r'fieldsTerminatedBy="\t" fieldsEnclosedBy="" ignoreHeaderLines="1"',
            'id\tfamily\tyear\r\n1\tLarus\tTöölö\t"A\r\n2\tSterna\t\t\r\n'.encode(),
        ),
        (
            """fieldsTerminatedBy=";" fieldsEnclosedBy="'" encoding="macroman" """,
            "1;Larus;'Töölö';'A;B'\r2;Sterna".encode("mac-roman"),
        ),
        ('encoding="UTF-16"', "1,Larus,Töölö,A\n2,Sterna".encode("utf-16")),
    ],
)
@pytest.mark.parametrize("folder", ["", "dwca/"])
def test_a_darwin_core_archives_columns_are_named_by_its_descriptor(
    snapshot, layout, table, folder
):
    files = {"a.txt": table, "eml.xml": "<eml><dataset/></eml>", "meta.xml": descriptor(layout)}
    result = explained(snapshot, zipped({folder + name: data for name, data in files.items()}))
    assert counts(result) == {"dw-locality": 1, "dw-genus": 2, "dw-countryCode": 2}
    assert (result.records, unknown(result), result.warnings) == (2, {"urn:x:plot": 1}, ())
    assert node(result, "dw-locality").value == "Töölö"


def test_the_rows_of_an_extension_are_not_records(snapshot):
    extension = f"""<extension><files><location>b.txt</location></files><coreid index="0"/>
    <field index="1" term="{DWC}measurementValue"/></extension>"""
    files = {"meta.xml": descriptor("", extension), "a.txt": "1,Larus", "b.txt": "1,4\n1,5\n1,6"}
    result = explained(snapshot, zipped(files))
    assert (result.records, counts(result)["dw-measurementValue"]) == (1, 3)


def test_a_table_that_the_descriptor_names_in_vain_is_told_of(snapshot):
    result = explained(snapshot, zipped({"meta.xml": descriptor("")}))
    assert result.warnings == ("meta.xml names a.txt, which is not in the archive.",)


def test_a_gzip_that_is_cut_short_keeps_the_records_before_the_cut(snapshot):
    content = gzip.compress(b"".join(book(title=str(n**9)).as_marc() for n in range(200)))
    result = explained(snapshot, content[: len(content) // 2])
    assert 50 < result.records < 150
    assert "cut short" in result.warnings[-1]


def with_password(content):
    at = content.index(b"PK\x01\x02") + 8
    return content[:at] + b"\1" + content[at + 1 :]


REFUSED = {
    "empty": (zipped({}), "no file that can be explained"),
    "only pictures": (zipped({"a.png": b"\x89PNG"}), "a.png: The file is an image"),
    "only mab2": (zipped({"a": "hello", "b": b"00050nM2.01200024      h001 1\x1e"}), "MAB2"),
    "cut short": (zipped({"a": MARC})[:-30], "damaged or cut short"),
    "password": (with_password(zipped({"a": MARC})), "password"),
    "bzip2": (zipped({"a": MARC}, zipfile.ZIP_BZIP2), "another method"),
    "word": (zipped({"word/document.xml": "", "docProps/core.xml": ONE_MODS}), "Word document"),
    "prose in gzip": (gzip.compress(b"Dear all"), "Inside the gzip: The file is not metadata"),
    "not gzip after all": (b"\x1f\x8b and so on", "damaged"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_an_archive_with_nothing_to_explain_is_refused_with_the_cause(snapshot, kind):
    with pytest.raises(InvalidInput, match=REFUSED[kind][1]):
        explained(snapshot, REFUSED[kind][0])


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})])
def test_unpacking_is_allowed_up_to_the_limit_of_size(snapshot, pack):
    content = pack(MARC * 9)
    assert explained(snapshot, content, max_expanded_bytes=len(MARC) * 9).records == 9
    with pytest.raises(LimitExceeded, match="max_expanded_bytes"):
        explained(snapshot, content, max_expanded_bytes=len(MARC) * 9 - 1)


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_entries_are_counted_through_all_layers(snapshot, pack):
    content = pack(dict.fromkeys("ab", pack(dict.fromkeys("xyz", MARC))))
    assert explained(snapshot, content, max_archive_entries=8).records == 6
    with pytest.raises(LimitExceeded, match="limit of 7 entries"):
        explained(snapshot, content, max_archive_entries=7)


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})])
def test_a_file_that_swells_as_no_records_do_is_refused_early(snapshot, monkeypatch, pack):
    monkeypatch.setattr(expansion, "_SMALL", 1000)
    with pytest.raises(LimitExceeded, match="500 times"):
        explained(snapshot, pack(b"<collection>" + b" " * 2**22))


def test_a_gzip_past_the_limit_is_refused_before_its_records_are_read(snapshot):
    stream, told = io.BytesIO(gzip.compress(b"scientificName\n" + b"Larus\n" * 400_000)), []
    settings = Settings(max_expanded_bytes=2**21)
    with pytest.raises(LimitExceeded, match="limit of 2 MiB"):
        explain(snapshot, stream, settings=settings, base_url="/", progress=told.append)
    assert not told


def test_archives_in_archives_come_to_an_end(snapshot):
    content = MARC
    for _ in range(3):
        content = gzip.compress(zipped({"a": content}))
    with pytest.raises(LimitExceeded, match="one inside another"):
        explained(snapshot, content)
