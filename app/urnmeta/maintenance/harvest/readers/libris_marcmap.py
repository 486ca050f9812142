"""Swedish labels of MARC 21 fields and subfields, from the Libris catalogue's profile.

Options: `starts`, the start of the meta-strings for each section of the file; `leave_out`.
"""

import re

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._documents import json_object
from urnmeta.maintenance.harvest.readers._marc_elements import LEADER
from urnmeta.maintenance.harvest.readers._translation import Translation

# Advice to the cataloguers of Libris, and cross-references: neither is part of a name.
_REMARK = re.compile(
    r"\[.*\]|OBSOLET|/ Leader$"
    r"|\((?:= |se |jfr|då |hit även|obsolet)[^)]*\)|\([^)]*\banvänd(?:s ej|\b)[^)]*\)"
)


def read(reading: Reading, draft: Draft) -> int:
    translation = Translation(reading, draft, "sv")
    for path in reading.paths:
        profile = json_object(reading, path)
        for section, start in reading.options["starts"].items():
            if not isinstance(profile.get(section), dict):
                raise InvalidInput(f"{path} has no section {section!r}.")
            for tag, entry in profile[section].items():
                if field := translation.field(start, LEADER if tag == "000" else tag):
                    translation.describe(field, _name(entry.get("label_sv")))
                    for code, subfield in entry.get("subfield", {}).items():
                        part = translation.part(field, code)
                        translation.describe(part, _name(subfield.get("label_sv")))
    return len(translation.labelled)


def _name(label: str | None) -> str:
    return _REMARK.sub("", label or "").strip(" :")
