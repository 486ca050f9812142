"""Small records of our own making, and short ways to look into an explanation."""

import csv
import io
import json
import zipfile

from openpyxl import Workbook
from pymarc import Field, Indicators, Record, Subfield, record_to_xml

from urnmeta.services.explain.explain import explain
from urnmeta.settings import Settings

BASE = "https://resolver.example/meta/"
BOOK_008 = "240101s1870    fi a   j      000 1 fin d"
DC = 'xmlns:dc="http://purl.org/dc/elements/1.1/"'
MODS = 'xmlns="http://www.loc.gov/mods/v3"'
OAI = 'xmlns="http://www.openarchives.org/OAI/2.0/"'
SLIM = 'xmlns="http://www.loc.gov/MARC21/slim"'


def explained(snapshot, content, *, language=None, format=None, encoding=None, **settings):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    options = {"language": language, "format": format, "settings": Settings(**settings)}
    return explain(snapshot, stream, base_url=BASE, encoding=encoding, **options)


def counts(explanation):
    return {each.urn.removeprefix("urn:meta:"): each.count for each in explanation.elements}


def unknown(explanation):
    return {each.name: each.count for each in explanation.unknown}


def nodes(parents):
    for node in parents:
        yield node
        yield from nodes(node.children)


def node(explanation, urn):
    return next(each for each in nodes(explanation.first_record) if each.urn == f"urn:meta:{urn}")


def field(tag, indicators, *parts):
    subfields = [Subfield(part[0], part[1:]) for part in parts]
    return Field(tag, Indicators(*indicators), subfields)


def book(*more, title="Seitsemän veljestä", kind="am", fixed=BOOK_008):
    record = Record(leader=f"00000n{kind} a2200000 i 4500")
    record.add_field(Field("001", data="123"), Field("008", data=fixed))
    record.add_field(field("245", "10", f"a{title}", "cAleksis Kivi"), *more)
    return record


def iso2709(fields, leader="00000nam  2200000   4500"):
    """A record from (tag, bytes), for what pymarc will not write."""
    directory, data = b"", b""
    for tag, body in fields:
        directory += b"%s%04d%05d" % (tag.encode(), len(body) + 1, len(data))
        data += body + b"\x1e"
    base = 25 + len(directory)
    head = f"{base + len(data) + 1:05}{leader[5:12]}{base:05}{leader[17:]}"
    return head.encode() + directory + b"\x1e" + data + b"\x1d"


def workbook(table):
    book, file = Workbook(), io.BytesIO()
    for row in csv.reader(io.StringIO(table)):
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return file.getvalue()


def marcxml(records, declaration=SLIM):
    inner = "\n".join(record_to_xml(record).decode() for record in records)
    return f"<collection {declaration}>\n{inner}\n</collection>"


MARC_FORMS = {
    "iso2709": lambda records: b"".join(record.as_marc() for record in records),
    "marcxml": marcxml,
    "marcxml without a namespace": lambda records: marcxml(records, ""),
    "marcxchange": lambda records: marcxml(records, 'xmlns="info:lc/xmlns/marcxchange-v2"'),
    "json array": lambda records: json.dumps([each.as_dict() for each in records], indent=1),
    "json lines": lambda records: "\n".join(record.as_json() for record in records),
    "marcedit": lambda records: "\n".join(map(str, records)),
}

TURTLE = """@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
@prefix ex: <https://example.org/> .
ex:work a bf:Work ; bf:title [ a bf:Title ; bf:mainTitle "Kalevala"@fi ] ; ex:shelf "B2" .
"""
TABLE = """occurrenceID,scientificName,locality,license,plot
ex:1,Larus canus,"Töölö, Helsinki",CC0,A1
ex:2,Larus fuscus,,CC0,A2
"""
PAGE = """<!DOCTYPE html><html><head><title>A page</title>
<link rel="schema.DC" href="http://purl.org/dc/elements/1.1/"><link rel=stylesheet href=a.css>
<meta name="DC.Title" lang="fi" content="Kanteletar &amp; muut">
<meta name="dcterms.issued" content="1840"><meta name="DC.Date.Created" content="1839">
<link rel="DCTERMS.license" href="https://example.org/licence"><meta name="DC.colour" content="red">
</head><body><p>Text</body></html>"""
METS = f"""<mets xmlns="http://www.loc.gov/METS/" xmlns:x="https://example.org/profile">
<dmdSec ID="a" x:PID="urn:example:1"><mdWrap MDTYPE="DC" LANGUAGE="fi"><xmlData>
  <dc:title {DC}>Nummisuutarit</dc:title></xmlData></mdWrap></dmdSec>
<dmdSec ID="b"><mdWrap MDTYPE="OTHER" OTHERMDTYPE="EN15744"><xmlData>
  <film xmlns="https://example.org/film"/></xmlData></mdWrap></dmdSec>
<amdSec><techMD ID="c"><mdWrap MDTYPE="TEXTMD"><xmlData>
  <textMD><character_info><charset>UTF-8</charset></character_info></textMD>
</xmlData></mdWrap></techMD></amdSec></mets>"""
