"""Files that cannot be explained, and files that ask for more than to be read."""

import gzip
import io
import json
import socket
import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.marc_family import RECORDS, WRITERS
from tests.support.records import (
    DC,
    MARC_FORMS,
    METS,
    MODS,
    OAI,
    PAGE,
    TABLE,
    TURTLE,
    book,
    explained,
    field,
    iso2709,
    zipped,
)
from urnmeta.cli.explanation_text import json_text, lines
from urnmeta.errors import InvalidInput, LimitExceeded, UrnmetaError
from urnmeta.services.explain import source
from urnmeta.services.explain.explain import explain
from urnmeta.settings import Settings

RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'


MAB = "http://www.ddb.de/professionell/mabxml/mabxml-1.xsd"
DELETED = '<record><header status="deleted"><identifier>a</identifier></header></record>'
SRU_ERROR = """<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/"><diagnostics>
<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/"><message>Unsupported index</message>
</diagnostic></diagnostics></searchRetrieveResponse>"""
REFUSED = {
    "empty": (" \n", "empty"),
    "prose": ("Dear all,\n100 copies arrived.\n245 are still to come.", "not metadata"),
    "bytes": (bytes(range(256)) * 9, "not metadata"),
    "json": ('{"name": "x", "fields": [1]}', "not metadata"),
    "table": ("name,country,year,price\na,FI,2024,3", "not metadata"),
    "xml": ("<invoice><product><title>A</title></product></invoice>", "<invoice>"),
    "page": ('<html><meta name="viewport" content="a"></html>', "no Dublin Core"),
    "rdf": ('<urn:a> <urn:b> "c" .', "no property or class"),
    "bad rdf": (TURTLE + "ex:a ex:b", "Not valid Turtle"),
    "endless record": ("245 10 $a A\n" * 100_000, "too long to be MARC"),
    "pdf": (b"%PDF-1.7", "PDF"),
    "xz": (b"\xfd7zXZ\0", "Unpack"),
    "mab2 on tape": (b"00050nM2.01200024      h001 123456789012\x1e331 Boote\x1e\x1d", "MAB2"),
    "mab2 on diskette": ("### 00050nM2.01200024      h\n001 731\n331 Boote\n425a1998", "MAB2"),
    "mab2 from aleph": (
        "000000001 LDR   L -----nM2.01200024------h\n000000001 331   L $$aA",
        "MAB2",
    ),
    "mab2 with no leader": ("100 $a Mohrke\n331 $a Boote\n410 $a Stade\n412 $a Verlag", "MAB2"),
    "mab2 with 419": ("100 $p Mohrke\n331 $a Boote\n419 $a Stade $c 1998", "MAB2"),
    "mabxml": (
        f'<datei xmlns="{MAB}"><datensatz><feld nr="331">A</feld></datensatz></datei>',
        "MAB2",
    ),
    "mab2 without codes": ("001 731\n100 Mohrke, Jan\n331 Boote\n410 Stade\n425a1998", "MAB2"),
    "mab2 from catmandu": ('{"record": [["001", " ", "_", "7"], ["331", " ", "_", "A"]]}', "MAB2"),
    "oai error, no namespace": ('<OAI-PMH><error code="badVerb"/></OAI-PMH>', "badVerb"),
    "pica": ("003@ $0123\n021A $aBoote\n028A $dJan$aMohrke", "PICA"),
    "pica, one field": ("021A $aBoote$hJan Mohrke\n", "PICA"),
    "pica, normalised": (b"003@ \x1f0123\x1e021A \x1faBoote\x1e\n", "PICA"),
    "pica from winibw": ("SET: S1\n\n021A ƒaBoote\n028A ƒaMohrke", "PICA"),
    "pica in json": ('[["003@", "", "0", "123"], ["021A", "", "a", "Boote"]]', "PICA"),
    "pica from catmandu": ('{"_id": "1", "record": [["003@", "", "0", "123"]]}', "PICA"),
    "pica in xml": (
        '<record><datafield tag="021A"><subfield code="a"/></datafield></record>',
        "PICA",
    ),
    "ppxml": ('<record xmlns="http://www.oclcpica.org/xmlns/ppxml-1.0"><global/></record>', "PICA"),
    "pica3": ("0500 Aau\n1100 1998\n3000 Mohrke, Jan\n4000 Boote$hJan Mohrke", "PICA"),
    "oai error": (f'<OAI-PMH {OAI}><error code="badVerb">No verb</error></OAI-PMH>', "badVerb"),
    "oai sets": (f"<OAI-PMH {OAI}><ListSets><set/></ListSets></OAI-PMH>", "no records"),
    "oai deleted": (f"<OAI-PMH {OAI}>{DELETED * 2}</OAI-PMH>", "all 2 records are deleted"),
    "sru error": (SRU_ERROR, "SRU error response.*Unsupported index"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_what_is_not_metadata_is_refused_with_the_cause(snapshot, kind):
    content, cause = REFUSED[kind]
    with pytest.raises(InvalidInput, match=cause):
        explained(snapshot, content)


def test_nesting_is_allowed_up_to_the_limit(snapshot):
    def nested(depth):
        return f"<mods {MODS}>{'<part>' * (depth - 1)}{'</part>' * (depth - 1)}</mods>"

    result = explained(snapshot, nested(256))
    assert json.loads(json_text(result))["elements"][1]["count"] == 255
    with pytest.raises(LimitExceeded, match="256 levels") as refusal:
        explained(snapshot, nested(257))
    assert refusal.value.setting == "max_xml_depth"


def test_deep_json_is_refused(snapshot):
    with pytest.raises(InvalidInput, match="nested too deeply"):
        explained(snapshot, '{"leader": "x", "fields": ' + "[" * 100_000)


@pytest.mark.parametrize(
    "content",
    [
        TURTLE * 20,
        f"<mods {MODS}><note>{'a' * 2000}</note></mods>",
        *(MARC_FORMS[form]([book(title="a" * 2000)]) for form in ("marcxml", "json lines")),
    ],
    ids=["rdf", "xml", "marcxml", "json"],
)
def test_what_must_be_held_whole_has_a_limit(snapshot, content):
    with pytest.raises(LimitExceeded, match="limit of 1,000 bytes"):
        explained(snapshot, content, max_upload_bytes=1000)


@pytest.mark.parametrize(
    "definitions",
    [
        '<!ENTITY a "aaaaaaaaaa"><!ENTITY e "&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;">',
        f'<!ENTITY e "{"a" * 100_000}">',
    ],
    ids=["nested", "large"],
)
def test_entities_that_swell_are_refused(snapshot, definitions):
    with pytest.raises(InvalidInput, match="entities"):
        explained(snapshot, f"<!DOCTYPE ead [{definitions}]><ead><p>{'&e;' * 100}</p></ead>")


@pytest.mark.parametrize(
    "text",
    [
        '<!DOCTYPE ead [<!ENTITY s SYSTEM "ADDRESS">]><ead><p>&s;</p></ead>',
        '<!DOCTYPE ead SYSTEM "ADDRESS"><ead><p>&s;</p></ead>',
        '<!DOCTYPE ead [<!ENTITY % p SYSTEM "ADDRESS">%p;]><ead><p>&s;</p></ead>',
        '<ead xmlns:i="http://www.w3.org/2001/XInclude"><i:include href="ADDRESS"/></ead>',
        '<ead xmlns:x="http://www.w3.org/2001/XMLSchema-instance" x:schemaLocation="a ADDRESS"/>',
        '<mets xmlns="http://www.loc.gov/METS/"><mdRef MDTYPE="DC" href="ADDRESS"/></mets>',
        f'<!DOCTYPE r SYSTEM "ADDRESS"><dc:a {RDF} {DC} rdf:about="" dc:title="&s;"/>',
        '<!DOCTYPE html SYSTEM "ADDRESS"><meta name="DC.title" content="&s;">',
        '{"@context": "ADDRESS", "title": "a"}',
        "ADDRESS",
    ],
)
def test_nothing_is_opened_or_fetched(snapshot, tmp_path, text):
    private = tmp_path / "private"
    private.write_text('<!ENTITY s "CONFIDENTIAL">')
    with socket.create_server(("127.0.0.1", 0)) as mock:
        for address in (private, private.as_uri(), f"http://127.0.0.1:{mock.getsockname()[1]}/"):
            try:
                answer = json_text(explained(snapshot, text.replace("ADDRESS", str(address))))
            except InvalidInput as error:
                answer = str(error)
            assert "CONFIDENTIAL" not in answer
        mock.setblocking(False)
        with pytest.raises(BlockingIOError):
            mock.accept()


class Pipe(io.RawIOBase):
    """Cannot seek, and gives less than it is asked for."""

    def __init__(self, content):
        self._content = io.BytesIO(content)

    def readinto(self, buffer):
        return self._content.readinto(memoryview(buffer)[:999])


@pytest.mark.parametrize("form", ["iso2709", "marcxml", "json array", "marcedit", "table", "gzip"])
def test_memory_does_not_grow_with_the_number_of_records(snapshot, monkeypatch, form):
    monkeypatch.setattr(source, "_BLOCK", 4096)
    limited = Settings(max_upload_bytes=10_000)

    def peak(records):
        rows = "genus,scientificName\n" + "Larus,Larus canus\n" * records
        tables = {"table": rows, "gzip": gzip.compress(rows.encode())}
        content = tables.get(form) or MARC_FORMS[form]([book()] * records)
        pipe = Pipe(content if isinstance(content, bytes) else content.encode())
        tracemalloc.start()
        try:
            result = explain(snapshot, pipe, settings=limited, base_url="/")
            assert (result.records, result.broken, result.warnings) == (records, (), ())
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(1500) < peak(150) + 100_000


def test_a_flood_of_broken_records_is_given_up(snapshot):
    with pytest.raises(InvalidInput, match="Most records are broken"):
        explained(snapshot, book().as_marc() + b"x\x1d" * 100_000)


_TWO = [book(field("880", "10", "6245-01", "aX")), book()]
SAMPLES = {
    **{form: MARC_FORMS[form](_TWO) for form in ("iso2709", "marcxml", "json array", "marcedit")},
    "pasted": "LDR 00000nam a2200000 i 4500\n100 1 ‡a Kivi\n245 10 Title / ǂc Kivi\n260##$aX",
    "mets": f'<?xml version="1.0" encoding="cp1252"?><!DOCTYPE m [<!ENTITY e "<a/>">]>{METS}',
    "turtle": TURTLE,
    "json-ld": '{"@context": {"t": "http://purl.org/dc/terms/title"}, "@id": "urn:a", "t": ["b"]}',
    "page": PAGE,
    "table": TABLE,
    **{form: WRITERS[form](RECORDS["unimarc-bd"]) for form in ("aleph", "symphony", "microlif")},
    "catmandu": WRITERS["catmandu"](RECORDS["marc-bd"]),
    "code page": iso2709([("008", b"x" * 35 + b"ger d"), ("245", b"10\x1fa\xdcber \xe8a")]),
    "gzip": gzip.compress(TABLE.encode(), mtime=0),
    "zip": zipped({"a.csv": TABLE, "b/dublin_core.xml": '<dublin_core><dcvalue element="a"/>'}),
}
_TOKENS = [b"<record>", b"</record>", b"&e;", b"\\ud800", b"null", b"\x1b$1", b"<![CDATA[", b"\n\n"]
_TOKENS += [bytes([byte]) for byte in b'\x00\x1d\x1e\x1f\xc3\xff<>&"{}[]$|=,09 ']
_EDITS = st.tuples(
    st.floats(0, 1), st.sampled_from([0, 1, 1, 9, 80]), st.sampled_from([b"", *_TOKENS])
)


@pytest.mark.parametrize("kind", SAMPLES)
@settings(max_examples=settings().max_examples // 3)
@given(edits=st.lists(_EDITS, min_size=1, max_size=4))
def test_a_damaged_file_is_explained_or_refused(snapshot, kind, edits):
    sample = SAMPLES[kind]
    content = bytearray(sample if isinstance(sample, bytes) else sample.encode())
    for place, length, token in edits:
        start = int(place * len(content))
        content[start : start + length] = token
    try:
        result = explained(snapshot, bytes(content))
    except UrnmetaError as error:
        assert str(error).encode()
    else:
        assert json.loads(json_text(result).encode())["records"] == result.records
        assert "\n".join(lines(result)).encode()
