"""What a new name in a MARC format stands for, and the slips that must not become URNs."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from urnmeta.core.model import Kind
from urnmeta.core.notation import RECORD_TYPES, record_type
from urnmeta.core.urn import SCHEME
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.values import shown
from urnmeta.maintenance.edit.view import View

_TYPE = "|".join(RECORD_TYPES)
_URN = re.compile(rf"(?P<head>{SCHEME}(?P<code>[a-z]*marc\d*)-)(?P<name>.+)")
_NAME = re.compile(
    rf"(?:{_TYPE})(?:(?P<material>00[678][a-z])|(?P<tag>(?!000)\d{{3}})|leader)"
    r"(?:-(?:(?P<indicator>ind[12])|(?P<subfield>(?!\d\d)[a-zA-Z0-9]+)))?"
    r"(?:-(?P<span>\d\d(?:-\d\d)?))?"
)
# A name as it may have been typed: 20, BD245$a, bd008/6, ad-100.ind1.
_TYPED = re.compile(
    rf"(?P<type>{_TYPE}|bib|auth?|hold)?[-_:.]?(?P<tag>ldr|leader|(?=o*\d)[\do]{{1,3}})(?!\d)"
    r"[-_:./$|]*(?:i(?:nd(?:icator)?)?[-_]?(?P<indicator>[12])|(?P<span>\d\d?(?:-\d\d?)?)"
    r"|(?P<subfield>[a-z]))?"
)
_TYPED_TYPES = {None: "bd", "bib": "bd", "aut": "ad", "auth": "ad", "hold": "hd"}


class _Place(NamedTuple):
    kind: Kind
    notation: str
    parent: str = ""


class MarcNames:
    """A format is taken for a MARC format by its code, such as unimarc or danmarc2."""

    def __init__(self, view: View):
        self._view = view
        self._subfields: dict[str, set[str]] = {}

    def place_of(self, urn: str) -> _Place | None:
        """The kind, notation and parent that a well-formed name has."""
        if not (marc := _URN.fullmatch(urn)) or not (name := _NAME.fullmatch(marc["name"])):
            return None
        for kind, group in (
            (Kind.POSITION, "span"),
            (Kind.INDICATOR, "indicator"),
            (Kind.SUBFIELD, "subfield"),
        ):
            if name[group]:
                return _Place(kind, name[group], urn.removesuffix(f"-{name[group]}"))
        if name["material"]:
            return _Place(Kind.POSITION, name["material"], urn[:-1])
        return _Place(Kind.FIELD, name["tag"]) if name["tag"] else _Place(Kind.LEADER, "LDR")

    def refuse_slip(self, urn: str) -> None:
        if not (marc := _URN.fullmatch(urn)):
            return
        code, name = marc["code"], marc["name"]
        # An operator's own format may name its fields in another way.
        if not (record_type(urn) or self._codes_in(code)) or self._is_sound(code, name):
            return
        meant = next((each for each in _corrections(name) if self._is_sound(code, each)), None)
        raise InvalidInput(
            f"{shown(name)} looks like a slip, and a URN is for ever. "
            + (
                f"Did you mean {marc['head']}{meant}?"
                if meant
                else "Names are like bd990, bd990-a, bd990-ind1 and bd008-06. For another kind, "
                f"register a sub-namespace such as {code}:local."
            )
        )

    def _is_sound(self, code: str, text: str) -> bool:
        if not (name := _NAME.fullmatch(text)):
            return False
        subfield, has_subfields = name["subfield"], bool(name["tag"])
        if code in ("marc", "unimarc") and name["tag"]:
            has_subfields = name["tag"] >= "010"
            # In UNIMARC a subfield may have positions.
            if name["span"] and has_subfields and not (code == "unimarc" and subfield):
                return False
        if subfield and not re.fullmatch("[a-z0-9]", subfield):
            return has_subfields and subfield in self._codes_in(code)
        if name["span"] and (name["indicator"] or not _is_span(name["span"], text)):
            return False
        return has_subfields or not (subfield or name["indicator"])

    def _codes_in(self, code: str) -> set[str]:
        """The subfield codes that a format's names have, with "" for a name that has none."""
        if code not in self._subfields:
            names = (_NAME.fullmatch(urn.partition("-")[2]) for urn in self._view.urns(code))
            self._subfields[code] = {name["subfield"] or "" for name in names if name}
        return self._subfields[code]


def _is_span(span: str, name: str) -> bool:
    """It runs forwards, and ends within the 24 characters of any ISO 2709 leader."""
    ends = span.split("-")
    return ends == sorted(set(ends)) and not ("leader" in name and ends[-1] > "23")


def _corrections(name: str) -> Iterator[str]:
    if not (typed := _TYPED.fullmatch(name.lower())):
        return
    tag = typed["tag"].replace("o", "0").zfill(3)
    field = _TYPED_TYPES.get(typed["type"], typed["type"])
    field += tag if tag.isdecimal() and int(tag) else "leader"
    if typed["span"]:
        yield f"{field}-{typed['span']}"
        yield "-".join([field, *(end.zfill(2) for end in typed["span"].split("-"))])
    elif typed["indicator"]:
        yield f"{field}-ind{typed['indicator']}"
    else:
        yield f"{field}-{typed['subfield']}" if typed["subfield"] else field
