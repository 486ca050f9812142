"""The University of Washington's working sheets from MARC to RDA, one CSV file a tag.

Only rows whose status is in the option `statuses` are read.
"""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from urnmeta.core.crosswalk import SEE_ROW
from urnmeta.maintenance.harvest.crosswalks import marc
from urnmeta.maintenance.harvest.crosswalks.draft import End, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.tables import csv_rows
from urnmeta.maintenance.harvest.draft import Reading

# Cells give an element's IRI, or the address of its page.
_ELEMENT = re.compile(r"rdaregistry\.info/Elements/(\w+)/(?:object/|datatype/)?#?(P\d+)")
_CONDITION = re.compile(r"MARCTagCondition\d|Condition\dValues")
_CODES = r"([\w#]{1,3}(?: ?(?:\||,|OR|, or) ?[\w#]{1,3})*)"
_SUBFIELDS = r"(\$\w(?:\|\$\w)*)"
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
                row = draft.row(
                    f"{tag}.csv", number, [v for k, v in named.items() if _CONDITION.match(k)]
                )
                found = dict.fromkeys(_ELEMENT.findall(named.get("RDARegistryURI", "")))
                targets = [
                    End(draft.known(f"urn:meta:rda:{group}-{name}")) for group, name in found
                ]
                draft.join(row, _sources(draft, tag, named), targets)


def _sources(draft: RuleDraft, tag: str, cells: dict[str, str]) -> list[End]:
    columns = {"ind1": "MARCInd1Value", "ind2": "MARCInd2Value", "value": "CodeValue"}
    facts = [
        fact for subject, name in columns.items() for fact in _test(subject, cells.get(name, ""))
    ]
    facts += _conditions(cells)
    if spans := re.findall(r"\d\d(?:-\d\d)?", cells.get("CharacterPosition", "")):
        letter = _material(tag, cells, facts)
        ends = [
            end for span in spans for end in marc.positions(draft, tag, span, letter) or [End()]
        ]
        facts = [fact for fact in facts if not fact.startswith("007/00")]
    else:
        codes = re.findall(r"(?<![\w-])([a-z0-9])(?:\.0)?(?![\w-])", cells.get("MARCSubfield", ""))
        ends = [marc.field_part(draft, tag, code) for code in codes or [""]]
    return [End(end.urn, facts=tuple(facts)) for end in ends]


def _material(tag: str, cells: dict[str, str], facts: list[str]) -> str:
    first = next((fact[-1] for fact in facts if fact.startswith(f"{tag}/00 = ")), "")
    if tag == "007" and cells["CharacterPosition"] == "00":
        first = cells.get("CodeValue") or first
    by_code = _FORMS.get(first, "") if tag == "006" else first
    return by_code or marc.material(tag, cells.get("CategoryOfMaterial", ""))


def _test(subject: str, text: str) -> Iterator[str]:
    if match := re.fullmatch(rf"(not ?\(?)?{_CODES}\)?", text):
        codes = re.split(r" ?(?:\||, or|,|OR) ?", match[2])
        yield f"{subject} {'!=' if match[1] else '='} {'|'.join(codes)}"
    elif text not in ("", "*"):
        yield SEE_ROW


def _conditions(cells: dict[str, str]) -> Iterator[str]:
    for number in range(1, 10):
        text = cells.get(f"MARCTagCondition{number}", "")
        values = cells.get(f"Condition{number}Values", "")
        if (position := re.fullmatch(r"(00[678]|LDR)[ /](\d\d)", text)) and values:
            yield from _test(f"{position[1].replace('LDR', 'leader')}/{position[2]}", values)
        elif match := re.fullmatch(rf"(not? ?\(?|any )?{_SUBFIELDS}\)?", text):
            yield f"{match[2]} {'absent' if text.startswith('no') else 'present'}"
            yield from [SEE_ROW] if values not in ("", "*") else []
        elif text or values:
            yield SEE_ROW
