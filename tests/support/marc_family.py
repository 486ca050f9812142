"""Invented records in each MARC format, and each way of writing a record down.

A record is given as lines: its leader if it has one, then `TAG IND$aValue`, with # for a blank.
"""

import json
from xml.sax.saxutils import escape

from tests.support.records import BOOK_008, iso2709

_ENGLISH = "850312s1984    en a          00011 eng  "
RECORDS = {
    "marc-bd": f"""00000nam a2200000 i 4500
001 17
008 {BOOK_008}
020 ##$a9789510000001
100 1#$aOstrand, Pia,$d1950-
245 10$aCranes at dusk /$cPia Ostrand.
260 ##$aTurku :$bQuay,$c2011.
300 ##$a96 p.""",
    "marc-ad": """00000nz  a2200000n  4500
001 17
100 1#$aOstrand, Pia
400 1#$aÖstrand, P.
670 ##$aCranes at dusk""",
    "unimarc-bd": """00000nam0 2200000   450#
001 17
010 ##$a978-2-00-000001-3
100 ##$a20240305d2019    m  y0frey50      ba
101 0#$afre
200 1#$aLa marée$fMaël Tordouet
210 ##$aVannes$cGoulet$d2019
700 #1$aTordouet$bMaël$4070""",
    "unimarc-ad": """00000nx  a2200000   45##
001 17
100 ##$a20240305afrey50      ba0
200 #1$aVernadel$bOdile
400 #1$aRoux$bOdile""",
    "danmarc2-bd": """00000n    2200000   4500
001 00$a17$b870970
004 00$rn$ae
008 00$tm$a2018$ldan
100 00$aKlitgaard$hSigne
245 00$aFyret på Mågeø$eSigne Klitgaard$ø1. udgave
260 00$aSkagen$bTang$c2018""",
    "danmarc2-ad": """00000n    2200000   4500
001 00$a17$b870979
004 00$rn$ae$xn
100 00$aKlitgaard$hSigne
400 00$aKlit$hS.""",
    "imarc-bd": """00000c0 m 2200000   45a#
001 FRBNF999000010000001
100 ##$399900001$w.0..b.....$aVernadel$mOdile$40070
245 1#$aLes phares$dTexte imprimé$fOdile Vernadel
260 #1$aBrest$cJusant$d2019
280 ##$a143 p.""",
    "imarc-ad": """00000c0 ap22000002  45##
001 FRBNF999000012
100 ##$w.0..b.....$aVernadel$mOdile$d1961-....
400 ##$w....b.....$aRoux$mOdile""",
    "ukmarc-bd": f"""00000nam  2200000   450#
001 0000000017
008 {_ENGLISH}
021 10$a0000000019$bm
100 10$aHarrowgate$hTess
245 10$aKnots that hold$eTess Harrowgate
260 00$aHull$bSpurn$c1984
300 00$f96$gill$i22""",
    "finmarc-bd": f"""00000nam  2200000   45##
001 17
008 {BOOK_008}
021 ##$a951-0-00000-1$cnid.
100 1#$aJärvelä$hPäivi
245 1#$aSääpäiväkirja$dPäivi Järvelä
260 ##$aTurku$bLaituri$c1994
652 ##$asää""",
}


def parsed(text):
    """The leader, and (tag, indicators, [(code, value)]) or (tag, None, data) for each field."""
    lines = text.splitlines()
    leader = lines.pop(0).replace("#", " ") if lines[0][3] != " " else None
    fields = []
    for line in lines:
        marks, *parts = line[4:].split("$")
        subfields = [(part[0], part[1:]) for part in parts]
        fields.append(
            (line[:3], *((marks.replace("#", " "), subfields) if parts else (None, marks)))
        )
    return leader, fields


def _joined(marks, content, delimiter):
    return content if marks is None else "".join(delimiter + c + v for c, v in content)


def as_iso2709(text, encoding="utf-8"):
    leader, fields = parsed(text)
    bodies = [(t, ((m or "") + _joined(m, c, "\x1f")).encode(encoding)) for t, m, c in fields]
    return iso2709(bodies, leader or "00000nam  2200000   4500")


def as_xml(text, namespace="http://www.loc.gov/MARC21/slim"):
    leader, fields = parsed(text)
    parts = [f"<leader>{leader}</leader>"] if leader else []
    for tag, marks, content in fields:
        if marks is None:
            parts.append(f'<controlfield tag="{tag}">{content}</controlfield>')
        else:
            inner = "".join(f'<subfield code="{c}">{escape(v)}</subfield>' for c, v in content)
            said = "".join(f' ind{number}="{mark}"' for number, mark in enumerate(marks, 1))
            parts.append(f'<datafield tag="{tag}"{said}>{inner}</datafield>')
    return f'<record xmlns="{namespace}">{"".join(parts)}</record>\n'


def as_json(text):
    leader, fields = parsed(text)
    listed = [
        {t: {"ind1": m[0], "ind2": m[1], "subfields": [dict([p]) for p in c]} if m else c}
        for t, m, c in fields
    ]
    return json.dumps({"leader": leader or "", "fields": listed}) + "\n"


def as_tagged_json(text):
    leader, fields = parsed(text)
    listed = [
        {"tag": t, "ind1": m[0], "ind2": m[1], "subfields": [{"code": k, "value": v} for k, v in c]}
        if m
        else {"tag": t, "value": c}
        for t, m, c in fields
    ]
    return json.dumps({"leader": leader or "", "fields": listed}) + "\n"


def as_catmandu(text):
    leader, fields = parsed(text)
    listed = [
        [t, *m, *(each for part in c for each in part)] if m else [t, " ", " ", "_", c]
        for t, m, c in [("LDR", None, leader)] * bool(leader) + fields
    ]
    return json.dumps({"_id": "1", "record": listed}) + "\n"


def _lines(control, data, delimiter, leader_tag="LDR", before="", after="\n"):
    def write(text):
        leader, fields = parsed(text)
        lines = [
            (data if marks else control).format(tag, marks, _joined(marks, content, delimiter))
            for tag, marks, content in [(leader_tag, None, leader)] * bool(leader) + fields
        ]
        return before + "\n".join(lines) + after

    return write


WRITERS = {
    "iso2709": as_iso2709,
    "marcxml": as_xml,
    "marcxchange": lambda text: as_xml(text, "info:lc/xmlns/marcxchange-v1"),
    "json": as_json,
    "tagged json": as_tagged_json,
    "catmandu": as_catmandu,
    "marcedit": _lines("={0}  {2}", "={0}  {1}{2}", "$", after="\n\n"),
    "pasted": _lines("{0} {2}", "{0} {1} {2}", "$", after="\n\n"),
    "aleph": _lines("000000017 {0}   L {2}", "000000017 {0}{1} L {2}", "$$"),
    "symphony": _lines(".{0}. |a{2}", ".{0}. {1}{2}", "|", "000", "*** DOCUMENT BOUNDARY ***\n"),
    "microlif": _lines("{0}{2}^", "{0}{1}{2}^", "_", after="`\n"),
}
