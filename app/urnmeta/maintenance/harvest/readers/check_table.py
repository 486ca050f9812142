"""USEMARCON check tables: fields with their names, subfields and repeatability.

Options: `start`, what the meta-strings begin with; `languages`, the tags whose names are not in
English, by language.
"""

import re
from collections import defaultdict
from collections.abc import Iterator

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers._marc_elements import add_field, add_subfield

_FIELD = re.compile(r"(\d{3})([_+?*])\s*\|(.*)")
_SUBFIELD = re.compile(r"\$(\w)([_+?*])")
_REPEATABLE = "+*"


def read(reading: Reading, draft: Draft) -> int:
    options = reading.options
    languages = {tag: code for code, tags in options.get("languages", {}).items() for tag in tags}
    repeatable: dict[str, set[bool]] = defaultdict(set)
    for path in reading.paths:
        for label, tag, mark, rules in _rows(reading, path):
            field = add_field(draft, options["start"], tag)
            set_text(field.labels, languages.get(tag, "en"), label)
            repeatable[field.urn].add(mark in _REPEATABLE)
            for code, code_mark in _SUBFIELD.findall(rules):
                repeatable[add_subfield(draft, field, code).urn].add(code_mark in _REPEATABLE)
    for urn, answers in repeatable.items():
        # Where two tables disagree, neither is known to be right.
        draft.elements[urn].repeatable = answers.pop() if len(answers) == 1 else None
    return len(repeatable)


def _rows(reading: Reading, path: str) -> Iterator[tuple[str, str, str, str]]:
    """The label, tag, mark and rules of each field. The first line is the table's title."""
    label = ""
    lines = reading.read_bytes(path).decode("latin-1").splitlines()
    for number, line in enumerate(map(str.strip, lines[1:]), 2):
        if line.startswith("//"):
            label = line[2:]
        elif row := _FIELD.fullmatch(line):
            yield label, row[1], row[2], row[3]
            label = ""
        elif line:
            raise InvalidInput(f"{path}, line {number}, is not a row of a check table.")
