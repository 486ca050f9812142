"""The habits by which the MARC formats give themselves away, and what each is worth."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from urnmeta.services.explain.marc.record import MarcRecord

_FORENAME = re.compile(r"(?![IVXL]+\b)[^\W\da-z]")
_YEAR = r"\D{0,9}(?:1[4-9]|20)\d\d\b"
# Such as [18--], [n.d.] and MDCCL.
_NO_YEAR = r"\D{0,9}\d\d[\d-]-\W*$|\W*[ns]\. ?[ad]\b|M[MDCLXVI. ]+$"


class Glance:
    """A record, for asking questions of."""

    def __init__(self, record: MarcRecord):
        self._record = record
        self.leader = record.leader or ""
        self.delimiter = record.delimiter
        self.data = {tag: data for tag, _, _, data in record.fields if data is not None}
        # Local fields follow no format's habits.
        self.fields = [
            (tag, "".join(indicators), subfields)
            for tag, indicators, subfields, data in record.fields
            if data is None and tag.isdigit() and "9" not in tag
        ]
        self.tags = {tag for tag, _, _ in self.fields}
        self.indicators = [marks for tag, marks, _ in self.fields if marks]

    def values(self, tags: str, codes: str) -> Iterator[str]:
        for tag, _, subfields in self.fields:
            if tag in tags:
                yield from (self._record.decode(v) for c, v in subfields if c and c in codes)

    def has(self, tags: str, codes: str, pattern: str = "") -> bool:
        return any(re.match(pattern, value) for value in self.values(tags, codes))

    def has_forename(self, code: str, blocks: str = "167") -> bool:
        """MARC 21 has the whole name in $a, then a numeral in $b, and $h or $m after a title."""
        for tag, _, subfields in self.fields:
            pairs = (
                pairwise(subfields) if tag[0] in blocks and tag[1:] in ("00", "01", "02") else ()
            )
            for (first, name), (second, forename) in pairs:
                if (first, second) == ("a", code) and ", " not in self._record.decode(name).strip():
                    return _FORENAME.match(self._record.decode(forename)) is not None
        return False

    def has_divided_control_field(self) -> bool:
        """Some displays of MARC 21 put $a before a control field, but never indicators."""
        fields = self._record.fields
        return any(tag < "010" and "".join(marks)[:2] == "00" for tag, marks, _, _ in fields)

    def says(self, tag: str, pattern: str) -> bool:
        return re.match(pattern, self.data.get(tag, "")) is not None


class Sign(NamedTuple):
    """`points` are added to formats by their codes. A sign with no `reason` only breaks ties."""

    reason: str
    points: dict[str, float]
    shows: Callable[[Glance], bool]


def _zeros_for_blanks(record: Glance) -> bool:
    undefined = (marks for tag, marks, _ in record.fields if tag in "040 250 260 300 500 504")
    return any(marks.startswith("00") for marks in undefined) and not _has_blanks(record)


def _has_blanks(record: Glance) -> bool:
    return any(" " in marks for marks in record.indicators)


def _heading_in_2xx(record: Glance) -> bool:
    """MARC 21's holdings share leader/06 x and y with these, but have no such heading."""
    headings = record.tags & {"200", "210", "215", "220", "230", "235", "240", "250", "280"}
    if not headings or record.tags & {"004", "130", "150", "151", "245", "852"}:
        return False
    # In MARC 21 a 440 is a series, and no variant of 240.
    variants = {f"4{tag[1:]}" for tag in headings} - {"440"}
    return record.leader[6:7] in ("x", "y", "z") or bool(variants & record.tags)


def _publisher_in_c(record: Glance) -> bool:
    if not record.has("260", "d") or record.has("260", "c", rf"{_YEAR}|{_NO_YEAR}"):
        return False
    dated = record.has("260", "d", _YEAR) and record.has("260", "c", r"\D+$")
    return dated or (record.has("260", "c") and not record.has("260", "b"))


SIGNS = (
    Sign(
        "its 008 is laid out in 40 positions",
        {"marc": 4, "ukmarc": 4, "finmarc": 4},
        lambda r: r.says("008", r"[\d |]{6}[a-z| ].{28,33}$"),
    ),
    Sign(
        "its subfields end in ISBD punctuation",
        {"marc": 4},
        lambda r: r.has("245 260 264 300", "abhnp", r".*(?: [/:;=]|,) ?$"),
    ),
    Sign("its leader ends in 4500", {"marc": 1}, lambda r: r.leader[20:] == "4500"),
    Sign(
        "100 $a holds coded data",
        {"unimarc": 10},
        lambda r: r.has("100", "a", r"(?:\d{8}| {8})[a-z |#-][\w |#?-]{3}.*(?:[a-z]{3}|[ |]{3})"),
    ),
    Sign(
        "it has 200 and no 245",
        {"unimarc": 7},
        lambda r: r.has("200", "a") and "245" not in r.tags,
    ),
    Sign("its heading is in 2XX", {"unimarc": 8}, _heading_in_2xx),
    Sign(
        "215 $a is an extent",
        {"unimarc": 5},
        lambda r: r.has("215", "a", r".*\d") and not r.tags & {"245", "300"},
    ),
    Sign("101 $a is a language", {"unimarc": 5}, lambda r: r.has("101", "a", "[a-z]{3}$")),
    Sign(
        "010 $a is an ISBN",
        {"unimarc": 5},
        lambda r: r.has("010", "a", r"(?:97[89]-)?\d{1,5}-\d+-\d+-[\dX]$|97[89]\d{10}$"),
    ),
    Sign("011 $a is an ISSN", {"unimarc": 4}, lambda r: r.has("011", "a", r"\d{4}-\d{3}[\dX]$")),
    Sign("a name's forename is in $b", {"unimarc": 6}, lambda r: r.has_forename("b", "7")),
    Sign("102 or 801 has a country", {"unimarc": 5}, lambda r: r.has("102 801", "a", "[A-Z]{2}$")),
    Sign("152 names its rules", {"unimarc": 6}, lambda r: r.has("152", "ab")),
    Sign("210 $d is a date", {"unimarc": 3}, lambda r: r.has("210", "d", r".*\d{4}")),
    Sign(
        "a field below 010 has subfields",
        {"danmarc2": 12},
        lambda r: r.has("001 004 008", "bcdflrtuv") or r.has_divided_control_field(),
    ),
    Sign(
        "it has three indicators",
        {"danmarc2": 8},
        lambda r: sum(len(marks) == 3 for marks in r.indicators) * 2 > len(r.indicators),
    ),
    Sign(
        "* marks its subfields and every indicator is 0",
        {"danmarc2": 5},
        lambda r: r.delimiter == "*" and set(r.indicators) == {"00"},
    ),
    Sign(
        "a subfield code is æ, ø or å", {"danmarc2": 8}, lambda r: r.has("245 248 700 770", "æøå")
    ),
    Sign("", {"danmarc2": -6}, lambda r: "001" in r.data or "008" in r.data),
    Sign("", {"danmarc2": -3}, lambda r: any(marks.strip("0") for marks in r.indicators)),
    Sign("its number is FRBNF", {"imarc": 1, "unimarc": 1}, lambda r: r.says("001", "FRBNF")),
    Sign("", {"imarc": 1}, lambda r: re.match(".{20}45[a-z]", r.leader) is not None),
    Sign(
        "its leader is laid out like the BnF's",
        {"imarc": 3},
        lambda r: re.match(r".{5}[a-z](?:[012]| .{13}45[a-z])", r.leader) is not None,
    ),
    Sign(
        "a heading has coded data in $w",
        {"imarc": 5},
        lambda r: r.has(
            "100 110 145 166 700 710", "w", r"[ .]?[ .\d][ .\w]{0,4}\.\.|[ .\d]{2}.{8}$"
        ),
    ),
    Sign(
        "a name's forename is in $m",
        {"imarc": 5},
        lambda r: r.has_forename("m"),
    ),
    Sign("260 has the date in $d", {"imarc": 5}, _publisher_in_c),
    Sign(
        "245 $d is a kind of document",
        {"imarc": 4},
        lambda r: r.has("245", "d", r"\[?(?:Texte|Musique|Enregistrement|Images?|Ressource) "),
    ),
    Sign("", {"imarc": -4}, lambda r: r.has("260", "c", _YEAR)),
    Sign(
        "245 $f is a name",
        {"imarc": 3},
        lambda r: (
            r.has("245", "f", r"(?=\D*$)[^A-Z]*[A-Z][^ ]* [^A-Z]*[A-Z]") and not r.has("245", "ck")
        ),
    ),
    Sign("280 $a is an extent", {"imarc": 3}, lambda r: r.has("280", "a", r".*\d (?:p|vol)\b")),
    Sign(
        "a name's forename is in $h",
        {"ukmarc": 4, "finmarc": 4, "danmarc2": 4},
        lambda r: r.has_forename("h"),
    ),
    Sign(
        "its indicators are 0 where MARC 21 has blanks",
        {"ukmarc": 4, "danmarc2": 4, "finmarc": 3},
        _zeros_for_blanks,
    ),
    Sign("", {"ukmarc": -3}, _has_blanks),
    Sign(
        "021 $a is an ISBN",
        {"ukmarc": 3, "finmarc": 3, "danmarc2": 3},
        lambda r: r.has("021", "a", r"[\d-]{9,16}[\dX]\b"),
    ),
    Sign(
        "245 names who is responsible in $d",
        {"finmarc": 3},
        lambda r: r.has("245", "d") and not r.has("245", "cf"),
    ),
    Sign(
        "245 names who is responsible in $e",
        {"ukmarc": 3, "danmarc2": 3},
        lambda r: r.has("245", "e") and not r.has("245", "cdf"),
    ),
    Sign("", {"marc": 2, "finmarc": 2}, lambda r: r.says("008", r".{15}fi|.{35}fin")),
    Sign("", {"marc": 1, "ukmarc": 1}, lambda r: r.says("008", r".{15}(?:en|uk|st|wl|xxk)")),
)
