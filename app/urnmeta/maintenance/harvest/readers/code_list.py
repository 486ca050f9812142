"""A bare list of codes, "245$a" or "001" on each line. Option: `start` of the meta-strings."""

import re

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._marc_elements import add_field, add_subfield

_CODE = re.compile(r"(\d{3})(?:\$([A-Za-z0-9]{1,2}))?")


def read(reading: Reading, draft: Draft) -> int:
    before = len(draft.elements)
    for path in reading.paths:
        lines = reading.read_bytes(path).decode("utf-8-sig", errors="replace").splitlines()
        for number, line in enumerate(map(str.strip, lines), 1):
            if code := _CODE.fullmatch(line):
                field = add_field(draft, reading.options["start"], code[1])
                if code[2]:
                    add_subfield(draft, field, code[2])
            elif line:
                raise InvalidInput(f"{path}, line {number}, is not a code such as 245$a.")
    return len(draft.elements) - before
