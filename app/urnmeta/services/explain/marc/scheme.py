"""Which element a tag, indicator, subfield or character position is, in one MARC format."""

import re
from collections.abc import Collection
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple

from urnmeta.core import notation
from urnmeta.core.model import Element, Kind
from urnmeta.core.urn import SCHEME
from urnmeta.services.explain.explanation import Status
from urnmeta.services.explain.glossary import Entry, Glossary
from urnmeta.services.explain.marc.record import MarcRecord

MARC_FORMATS = ("marc", "unimarc", "danmarc2", "imarc", "finmarc", "ukmarc")
LEADER = "leader"
RECORD_TYPES = {key: name.lower() for key, name in notation.RECORD_TYPES.items()}

# By leader/06. Whatever is not listed is bibliographic.
_TYPE_BY_LEADER = {
    "marc": {"z": "ad", "w": "cd", "q": "ci", **dict.fromkeys("uvxy", "hd")},
    "unimarc": dict.fromkeys("xyz", "ad"),
}
# By leader/06 or 006/00; the letters are those of the Library of Congress's pages.
_MATERIALS = {
    **dict.fromkeys("at", "b"),
    **dict.fromkeys("cdij", "m"),
    **dict.fromkeys("ef", "p"),
    **dict.fromkeys("gkor", "v"),
    "m": "c",
    "p": "x",
    "s": "s",
}
_SPELLED_OUT = {"æ": "ae", "ø": "oe", "å": "aa", "Æ": "AE", "Ø": "OE", "Å": "AA", "&": "amp"}
# Fields that a bibliographic record does not have, and that a record of this type usually has.
_TELLING_TAGS = {
    "cd": {"153"},
    "ad": {"148", "150", "151", "155", "430", "450", "451", "455", "667", "670", "675"},
    "hd": {"004"},
}
_ZERO_FOR_BLANK = ("danmarc2", "finmarc", "ukmarc")
_LOCAL_BLOCKS = re.compile(r"[056]9\d|9\d\d")
_SPAN = re.compile(r"-(\d\d)(?:-(\d\d))?$")


class Position(NamedTuple):
    start: int
    end: int
    name: str
    entry: Entry
    withdrawn: bool


def spelled_code(name: str) -> str:
    """The format code that a name such as "MARC 21" or "Intermarc" would be."""
    spelled = re.sub(r"[ _-]", "", name.lower())
    return {"marc21": "marc", "intermarc": "imarc"}.get(spelled, spelled)


def record_type(code: str, record: MarcRecord, tags: Collection[str]) -> str:
    leader = record.leader or ""
    for letters, name in RECORD_TYPES.items() if record.type else ():
        if name.startswith(record.type.lower()) and (code != "marc" or not leader):
            return letters
    if type := _TYPE_BY_LEADER.get(code, {"z": "ad"}).get(leader[6:7]):
        return type
    if "245" in tags or (code == "marc" and leader[6:7].isalpha()):
        return "bd"
    if code == "marc":
        return _implied_type(set(tags))
    return "ad" if _is_authority(code, record, set(tags)) else "bd"


def _implied_type(tags: set[str]) -> str:
    """The type of a MARC 21 record that has no title, and no leader to tell it."""
    if tags & {"100", "110", "111"} and tags & {"400", "410", "411"}:
        return "ad"
    return next((type for type, telling in _TELLING_TAGS.items() if tags & telling), "bd")


def _is_authority(code: str, record: MarcRecord, tags: set[str]) -> bool:
    """For the siblings, whose leaders often leave it unsaid."""

    def has(wanted: str, subfield: str, pattern: str = "") -> bool:
        parts = (part for tag, _, parts, _ in record.fields if tag == wanted for part in parts)
        return any(c == subfield and re.match(pattern, record.decode(v)) for c, v in parts)

    if code == "unimarc":
        if "152" in tags or has("100", "a", r"\d{8}[acx][a-z]{3}"):
            return True
        if "200" not in tags:
            # Bibliographic records have no such fields, and no such indicators in 210.
            body = any(f[0] == "210" and "".join(f[1])[1:] in ("0", "2") for f in record.fields)
            own = tags & {"220", "235", "240", "250", "280", "415", "810"} or {"230", "430"} <= tags
            return bool(body or own) and not (record.leader or "")[6:7].isalpha()
        # In 200 a name has a second indicator, and a title a first.
        name = any(
            tag == "200" and "".join(marks) in (" 0", " 1") for tag, marks, *_ in record.fields
        )
        return (
            name and not tags & {"101", "210", "215"} and not (record.leader or "")[6:7].isalpha()
        )
    heading = any(tag.startswith("1") for tag in tags) and not tags & {"260", "280"}
    referred = any(tag.startswith("4") and tag not in ("440", "460") for tag in tags)
    if code == "danmarc2":
        return heading and (referred or has("004", "x") or has("001", "b", "870979"))
    return code == "imarc" and heading and (referred or "001" in tags)


def material(tag: str, data: str, leader: str) -> str:
    """The letter of the block of positions that applies to a control field, or ""."""
    if tag == "008":
        serial = leader[6:7] == "a" and leader[7:8] in ("b", "i", "s")
        return "s" if serial else _MATERIALS.get(leader[6:7], "")
    if tag == "006":
        return _MATERIALS.get(data[:1], "")
    return data[:1] if tag == "007" else ""


class Scheme:
    """One format's elements for one type of record, such as MARC 21 for authority data."""

    def __init__(self, glossary: Glossary, code: str, type: str):
        self.code, self.type = code, type
        self.title = f"{glossary.format_name(code)} {RECORD_TYPES[type]}"
        self.positions = lru_cache(maxsize=256)(self._positions)
        # Many shapes share their fields and subfields.
        self.subfield = lru_cache(maxsize=4096)(self._subfield)
        self.indicator = lru_cache(maxsize=4096)(self._indicator)
        self.has = lru_cache(maxsize=4096)(self._has)
        self._glossary = glossary

    @cached_property
    def is_registered(self) -> bool:
        stem = f"{SCHEME}{self.code}-{self.type}"
        return any(self._existing(stem + tag) for tag in (LEADER, "001", "100", "245"))

    def _has(self, tag: str, code: str = "") -> bool:
        """Whether the format has this field or subfield today."""
        return self._is_current((self.subfield(tag, code) if code else self.field(tag)).urn)

    def field(self, tag: str) -> Entry:
        urn = self._existing(f"{SCHEME}{self.code}-{self.type}{tag}")
        if not urn and self.code == "marc" and self.type == "bd" and "841" <= tag <= "878":
            urn = self._existing(f"{SCHEME}marc-hd{tag}")  # Holdings may be embedded.
        if self.code == "marc" and _LOCAL_BLOCKS.fullmatch(tag) and not self._is_current(urn):
            urn = None  # What the tag once meant says nothing of how a library uses it now.
        # A tag such as "245-a" must not find the URN of a subfield.
        if urn and (len(tag) == 3 or tag == LEADER):
            return Entry(tag, urn)
        local = tag != LEADER and ("9" in tag or not tag.isdigit())
        return Entry(tag, None, Status.LOCAL if local else Status.UNKNOWN)

    def _subfield(self, tag: str, code: str) -> Entry:
        spelled = _SPELLED_OUT.get(code, code if code.isalnum() and len(code) <= 2 else "?")
        return self._part(tag, spelled, f"{tag} ${code}", local="9" in tag + code)

    def _indicator(self, tag: str, number: int, value: str) -> Entry | None:
        """None for a blank where the format defines no indicator: nothing is being said."""
        entry = self._part(tag, f"ind{number}", f"{tag} ind{number}")
        blank = value in ("", " ", "#") or (value == "0" and self.code in _ZERO_FOR_BLANK)
        return None if blank and not entry.urn else entry

    def lacks(self, tag: str, part: str) -> bool:
        """Whether a field whose subfields are registered has no such subfield or indicator."""
        return bool(self._part(tag, "a", "").urn) and not self._part(tag, part, "").urn

    def takes_blank(self, tag: str, number: int) -> bool:
        entry = self._part(tag, f"ind{number}", "")
        element = self._glossary.element(entry.urn) if entry.urn else None
        codes = [value.code for value in element.values if not value.deprecated] if element else []
        return not codes or "#" in codes

    def _part(self, tag: str, suffix: str, name: str, local: bool = False) -> Entry:
        field = self.field(tag)
        urn = field.urn and self._existing(f"{field.urn}-{suffix}")
        if field.urn and not urn and self.code == "marc" and "841" <= tag <= "878":
            urn = self._existing(f"{SCHEME}marc-hd{tag}-{suffix}")
        return Entry(name, urn, Status.LOCAL if local and not urn else field.status)

    def _positions(self, tag: str, material: str, code: str) -> list[Position]:
        """Those of a field and its material's block, or else of the subfield `code`, in order."""
        name, urn, _ = self.subfield(tag, code) if code else self.field(tag)
        if not urn:
            return []
        parts = self._glossary.snapshot.parts_of(urn)
        if material.isalpha():
            parts = self._glossary.snapshot.parts_of(urn + material) + parts
        found: list[Position] = []
        # Current positions take their places first; a withdrawn one only fills a gap.
        for part in sorted(parts, key=lambda part: part.deprecated):
            position = _position(name, part)
            if position and all(p.end <= position.start or p.start >= position.end for p in found):
                found.append(position)
        return sorted(found)

    def _is_current(self, urn: str | None) -> bool:
        element = self._glossary.element(urn) if urn else None
        return element is not None and (element.local or not element.deprecated)

    def _existing(self, urn: str) -> str | None:
        return urn if self._glossary.element(urn) else None


class Schemes:
    """Each scheme is made once for a file, so that its look-ups are remembered."""

    def __init__(self, glossary: Glossary):
        self._scheme = cache(partial(Scheme, glossary))

    def of(self, code: str, record: MarcRecord, tags: Collection[str] | None = None) -> Scheme:
        tags = {field[0] for field in record.fields} if tags is None else tags
        return self._scheme(code, record_type(code, record, tags))


def _position(whole: str, part: Element) -> Position | None:
    span = _SPAN.search(part.urn)
    if part.kind != Kind.POSITION or not span:
        return None
    name = "/" + span[0][1:]
    start, last = int(span[1]), int(span[2] or span[1])
    return Position(start, last + 1, name, Entry(whole + name, part.urn), part.deprecated)
