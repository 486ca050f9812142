"""Which MARC format records are in, by their habits and by how their fields fit the registry."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from urnmeta.services.explain.marc.record import MarcRecord
from urnmeta.services.explain.marc.scheme import MARC_FORMATS, Scheme, Schemes
from urnmeta.services.explain.marc.signs import SIGNS, Glance

# Most records are MARC 21, so another format needs this many points to draw level with it.
_HEAD_START = 4
# A lead smaller than the first leaves a doubt. The second sets a record apart from its file.
CLOSE, DECISIVE = 2.5, 6
# Libraries do add fields and subfields to MARC 21. Fields alone can never outweigh its head start.
_MOST_FOR_FIELDS, _MOST_FOR_SUBFIELDS = 1.5, 8
_BESIDE_MAB2_TITLE = {"335", "359", "403", "410", "412", "419", "425", "433", "451", "540"}
_PICA_TAG = re.compile(r"[012]\d\d[A-Z@]")


class _Misfit(NamedTuple):
    """The names that a format lacks or has withdrawn."""

    fields: list[str]
    subfields: list[str]


@dataclass
class Evidence:
    """Points for each format, and the reasons that speak for each."""

    points: dict[str, float]
    reasons: dict[str, list[str]]

    @property
    def ranking(self) -> list[str]:
        return sorted(self.points, key=lambda code: -self.points[code])

    def lead_over(self, code: str) -> float:
        return max(self.points.values()) - self.points[code]


def weigh(record: MarcRecord, schemes: Schemes) -> Evidence:
    glance = Glance(record)
    points: dict[str, float] = dict.fromkeys(MARC_FORMATS, 0) | {"marc": _HEAD_START}
    reasons: dict[str, list[str]] = {code: [] for code in MARC_FORMATS}
    for sign in SIGNS:
        for code, worth in sign.points.items() if sign.shows(glance) else ():
            points[code] += worth
            reasons[code] += [sign.reason] if sign.reason else []
    own = _misfit(glance, schemes.of("marc", record))
    points["marc"] -= min(len(own.fields), _MOST_FOR_FIELDS)
    points["marc"] -= min(2 * len(own.subfields), _MOST_FOR_SUBFIELDS)
    for code in MARC_FORMATS[1:]:
        # A format that is far behind could only fall further, so its elements need not be loaded.
        if points[code] > points["marc"] - DECISIVE:
            scheme = schemes.of(code, record)
            misfit = _misfit(glance, scheme) if scheme.is_registered else own
            points[code] -= len(misfit.fields) + 2 * len(misfit.subfields)
            names = [name for name in own.subfields + own.fields if not _is_in(name, misfit)]
            if names:
                reasons[code].append(f"it has {', '.join(names[:4])}, unlike MARC 21")
    return Evidence(points, reasons)


def pooled(records: Sequence[Evidence]) -> Evidence:
    """The evidence of a file, from that of its first records.

    Each votes by how much its own evidence says. Those decisively against the winner are left out,
    or two formats in one file could average out at a third.
    """
    votes: dict[str, float] = dict.fromkeys(MARC_FORMATS, 0)
    for each in records:
        first, second = each.ranking[:2]
        lead = each.lead_over(second) - _HEAD_START if first == "marc" else each.lead_over("marc")
        votes[first] += max(lead, 0.1)
    winner = max(votes, key=votes.__getitem__)
    records = [each for each in records if each.lead_over(winner) < DECISIVE]
    points = {code: sum(e.points[code] for e in records) / len(records) for code in MARC_FORMATS}
    best = {code: max(records, key=lambda e: e.points[code]) for code in MARC_FORMATS}
    return Evidence(points, {code: best[code].reasons[code] for code in MARC_FORMATS})


def unregistered_format(record: MarcRecord) -> str | None:
    """The name of a format that borrows MARC's markup, if the record is in one."""
    tags = {field[0] for field in record.fields}
    titled = "245" in tags or "200" in tags
    if "M2.0" in (record.leader or "")[:12] or record.format.lower().startswith("mab"):
        return "MAB2"
    if "331" in tags and _BESIDE_MAB2_TITLE & tags:
        return None if titled or "280" in tags else "MAB2"
    return "PICA" if not titled and any(map(_PICA_TAG.match, tags)) else None


def _misfit(glance: Glance, scheme: Scheme) -> _Misfit:
    fields: dict[str, None] = {}
    subfields: dict[str, None] = {}
    for tag, _, parts in glance.fields:
        # An 880 has another field's subfields, and libraries fill 85X with their own.
        if tag < "010" or (tag >= "850" and scheme.has(tag)):
            continue
        if not scheme.has(tag):
            fields[tag] = None
            continue
        for code, _ in parts:
            if code.isalpha() and not scheme.has(tag, code):
                subfields[f"{tag} ${code}"] = None
    return _Misfit(list(fields), list(subfields))


def _is_in(name: str, misfit: _Misfit) -> bool:
    return name in misfit.subfields or name[:3] in misfit.fields
