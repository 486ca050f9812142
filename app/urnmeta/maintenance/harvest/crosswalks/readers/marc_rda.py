"""The University of Washington's working sheets from MARC to RDA, one CSV file a tag.

Only rows whose status is in the option `statuses` are read.
"""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from urnmeta.core.crosswalk import SEE_ROW, Outcome
from urnmeta.maintenance.harvest.crosswalks import marc
from urnmeta.maintenance.harvest.crosswalks.draft import End, Row, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.tables import csv_rows
from urnmeta.maintenance.harvest.draft import Reading

# Cells give an element's IRI, or the address of its page.
_ELEMENT = re.compile(r"rdaregistry\.info/Elements/(\w+)/(?:object/|datatype/)?#?(P\d+)")
_READ = re.compile(
    r"MARC(?:Ind\dValue|Subfield|TagCondition\d)|Condition\dValues|CodeValue|CharacterPosition"
    r"|CategoryOfMaterial|RDARegistryURI"
)
_POINTER = re.compile(r"\bin table|^see ", re.I)
_POSITION = re.compile(r"(00[678]|LDR|Leader)[ /](\d\d?) (?:= +)?(\S.*?) ?")
# Beside a subfield, these words only say what it is.
_GLOSS = re.compile(r"\*?|(?:only name|name and title) portions?|Materials spec.*|Institution to.*")
_OR = r" ?(?:\||,? or |,| OR ) ?"
_CODE = r"(?:rda[a-z]+|[\w#]{1,3})"
_CODES = rf"({_CODE}(?:{_OR}{_CODE})*)"
_SUBFIELDS = r"\$?\w(?:(?:\|| or )\$?\w)*|(?<=\()\w(?:, \w)+"
# The material of an 006, by the code in its first position.
_FORMS = dict(zip("atmefcdijsgkorp", "bbcppmmmmsvvvvx", strict=True))


def read(reading: Reading, draft: RuleDraft) -> None:
    for path in reading.paths:
        tag = PurePosixPath(path).stem
        (_, heads), *body = csv_rows(reading, path)
        for number, cells in body:
            # The second column is the status, whatever its head says.
            if "".join(cells[1:2]).strip().lower() in reading.options["statuses"]:
                named = {h.replace(" ", ""): c.strip() for h, c in zip(heads, cells, strict=False)}
                names = list(filter(_READ.fullmatch, named))
                row = draft.row(f"{tag}.csv", number, [named[name] for name in names])
                _read_row(draft, row, tag, dict(zip(names, row.cells, strict=True)))


def _read_row(draft: RuleDraft, row: Row, tag: str, cells: dict[str, str]) -> None:
    sources, text = _sources(draft, tag, cells), cells.get("RDARegistryURI", "")
    found = dict.fromkeys(_ELEMENT.findall(text))
    targets = [End(draft.known(f"urn:meta:rda:{group}-{name}")) for group, name in found]
    if not targets and _POINTER.search(text):
        # Many rows point to one table under different tests, and one rule serves them all.
        for urn, _, facts in sources:
            if urn:
                draft.add(row, End(urn, facts=(SEE_ROW,) if facts else ()), Outcome.SEE_ELSEWHERE)
    else:
        draft.join(row, sources, targets)


def _sources(draft: RuleDraft, tag: str, cells: dict[str, str]) -> list[End]:
    columns = {"ind1": "MARCInd1Value", "ind2": "MARCInd2Value", "value": "CodeValue"}
    facts = [
        fact for subject, name in columns.items() for fact in _test(subject, cells.get(name, ""))
    ]
    # An indicator that the field does not define is always blank.
    idle = [f"{ind} = #" for ind in ("ind1", "ind2") if not marc.field_part(draft, tag, ind).urn]
    facts = [fact for fact in (*facts, *_conditions(cells)) if fact not in idle]
    if spans := re.findall(r"\d\d(?:-\d\d)?", cells.get("CharacterPosition", "")):
        letter = _material(tag, cells, facts)
        ends = [
            end for span in spans for end in marc.positions(draft, tag, span, letter) or [End()]
        ]
        facts = [fact for fact in facts if not fact.startswith("007/00")]
    elif (text := cells.get("MARCSubfield", "")).startswith("not"):
        ends, facts = [marc.field_part(draft, tag)], [*facts, _presence(text)]
    else:
        codes = re.findall(r"(?<![\w-])([a-z0-9])(?:\.0)?(?![\w-])", text)
        ends = [marc.field_part(draft, tag, code) for code in codes or [""]]
    # A subfield that is being converted is present.
    return [
        End(end.urn, facts=tuple(fact for fact in facts if fact != f"{end.path[4:]} present"))
        for end in ends
    ]


def _material(tag: str, cells: dict[str, str], facts: list[str]) -> str:
    first = next((fact[-1] for fact in facts if fact.startswith(f"{tag}/00 = ")), "")
    if tag == "007" and cells["CharacterPosition"] == "00":
        first = cells.get("CodeValue") or first
    by_code = _FORMS.get(first, "") if tag == "006" else first
    return by_code or marc.material(tag, cells.get("CategoryOfMaterial", ""))


def _test(subject: str, text: str) -> Iterator[str]:
    if match := re.fullmatch(rf"(not ?\(?)?{_CODES}\)?(?: \(isbd.*)?", text, re.I):
        codes = re.split(_OR, match[2])
        yield f"{subject} {'!=' if match[1] else '='} {'|'.join(codes)}"
    elif text not in ("", "*", "0-9"):
        yield SEE_ROW


def _conditions(cells: dict[str, str]) -> Iterator[str]:
    for number in range(1, 10):
        text = cells.get(f"MARCTagCondition{number}", "")
        values = cells.get(f"Condition{number}Values", "")
        if not text:
            text, values = values, ""
        if position := _POSITION.fullmatch(f"{text} {values}"):
            tag = position[1] if position[1].isdigit() else "leader"
            yield from _test(f"{tag}/{position[2]:0>2}", position[3])
        elif text in ("2", "$2") and "rda" in values:
            yield from _test("$2", values)
        elif text:
            facts = map(_presence, re.split(r" (?:AND|and) (?=no)", text))
            if _GLOSS.fullmatch(values):
                yield from facts
            else:
                # A test on a subfield's content, such as "not contains", may hold without it.
                yield from (*(fact for fact in facts if fact.endswith(" absent")), SEE_ROW)


def _presence(text: str) -> str:
    """A cell such as "not($4 OR $e)". The sheets often leave out the "$"."""
    if not (match := re.fullmatch(rf"(?:(not?)|any)? ?\(?({_SUBFIELDS})\)?", text, re.I)):
        return SEE_ROW
    codes = "|".join(f"${code[-1]}" for code in re.split(_OR, match[2]))
    return f"{codes} {'absent' if match[1] else 'present'}"
