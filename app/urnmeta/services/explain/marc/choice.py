"""Choosing the MARC format of each record of a file, and saying why."""

from collections.abc import Hashable, Mapping, Sequence

from urnmeta.services.explain.marc.evidence import (
    CLOSE,
    DECISIVE,
    Evidence,
    pooled,
    unregistered_format,
    weigh,
)
from urnmeta.services.explain.marc.record import MarcField, MarcRecord, unregistered
from urnmeta.services.explain.marc.scheme import MARC_FORMATS, Schemes, spelled_code
from urnmeta.services.explain.tally import Tally

_MOST_OUTLINES = 1000
_ABSENT: MarcField = ("", (), (), "")


class Choice:
    """The user's choice comes first, then what a record declares, then the evidence.

    The first records decide for the file. A later one goes its own way only on decisive evidence.
    """

    def __init__(self, tally: Tally, schemes: Schemes, chosen: str | None):
        self._tally, self._schemes, self._chosen = tally, schemes, chosen
        self._name = tally.glossary.format_name
        self._file: Evidence | None = None
        self._usual: dict[Hashable, str] = {}

    @property
    def is_settled(self) -> bool:
        return self._file is not None

    def settle(self, records: Sequence[tuple[MarcRecord, int]]) -> list[str]:
        """The format of each of the file's first records, which come with their numbers."""
        weighed = [weigh(record, self._schemes) for record, _ in records]
        self._file = pooled(weighed)
        return [self._choose(*each, own) for each, own in zip(records, weighed, strict=True)]

    def code(self, record: MarcRecord, number: int, fields: Mapping[str, MarcField]) -> str:
        """For a later record. Weighing is slow, so one that looks like the others is spared it."""
        outline = _outline(record, fields)
        if code := self._usual.get(outline):
            return code
        own = weigh(record, self._schemes)
        code = self._choose(record, number, own)
        stated = self._stated(record)
        if (stated or not self._differs(own)) and len(self._usual) < _MOST_OUTLINES:
            self._usual[outline] = code
        return code

    def guess(self, record: MarcRecord) -> str:
        """What a record will probably be read as. Nothing is said or settled."""
        usual = self._usual.get(_outline(record, {field[0]: field for field in record.fields}))
        return (
            self._stated(record) or usual or self._deciding(weigh(record, self._schemes)).ranking[0]
        )

    def _stated(self, record: MarcRecord) -> str | None:
        declared = spelled_code(record.format)
        return self._chosen or (declared if declared in MARC_FORMATS else None)

    def _differs(self, own: Evidence) -> bool:
        return self._file is None or own.lead_over(self._file.ranking[0]) >= DECISIVE

    def _deciding(self, own: Evidence) -> Evidence:
        return self._file if self._file and not self._differs(own) else own

    def _choose(self, record: MarcRecord, number: int, own: Evidence) -> str:
        tally, stated = self._tally, self._stated(record)
        if other := unregistered_format(record):
            if not self._chosen:
                raise unregistered(other)
            tally.warn(f"Record {number}: it looks like {other}, whose tags differ.", other)
        if stated:
            why = "you chose" if self._chosen else "the file declares"
            tally.note(f"Read as {self._name(stated)}, as {why}.")
            if own.lead_over(stated) >= DECISIVE and not other:
                best = own.ranking[0]
                looks = f"it looks like {self._name(best)}{_because(own, best)}"
                tally.warn(f"Record {number}: {looks}. If it is, choose the format {best}.", best)
            return stated
        evidence = self._deciding(own)
        code = evidence.ranking[0]
        self._say_why(evidence, "" if evidence is self._file else f"Record {number}")
        if record.format:
            declared = f"The file declares {record.format[:40]}, which is not registered"
            tally.warn(f"{declared}. It was read as {self._name(code)}, whose tags may differ.")
        return code

    def _say_why(self, evidence: Evidence, exception: str) -> None:
        best, *rest = evidence.ranking
        name, because = self._name(best), _because(evidence, best)
        others = ", ".join(code for code in MARC_FORMATS if code != best)
        read = f"Read as {name}{because}" if because else f"{name} was assumed"
        if exception:
            mixed = f"{exception} was read as {name}{because}. The file mixes MARC formats."
            self._tally.warn(mixed, f"mixed {best}")
        else:
            self._tally.note(f"{read}. The format option picks another: {others}.", best)
        close = (code for code in rest if evidence.lead_over(code) < CLOSE)
        if rivals := [code for code in close if evidence.reasons[code] or code == "marc"]:
            names, codes = " or ".join(map(self._name, rivals)), " or ".join([best, *rivals])
            self._tally.warn(
                f"It was read as {name}, but it could be {names}, where a tag may mean something "
                f"else. The format option decides: --format {codes}."
            )


def _because(evidence: Evidence, code: str) -> str:
    reasons = evidence.reasons[code]
    shown = reasons if len(reasons) <= 3 else [*reasons[:2], reasons[-1]]
    return f", since {'; '.join(shown)}" if shown else ""


def _outline(record: MarcRecord, fields: Mapping[str, MarcField]) -> Hashable:
    """What differs between the formats and is quick to see."""
    leader, fixed = record.leader or "", fields.get("008", _ABSENT)[3]
    marks = "".join(fields.get("300", _ABSENT)[1])[:2] == "00"
    tags = "245" in fields, "200" in fields, "280" in fields, "021" in fields, "152" in fields
    return record.format, leader[6:7].isalpha(), leader[20:], fixed and len(fixed), marks, tags
