"""The fields and subfields of a Koha framework, with their repeatability but not their labels.

The option `local` is a regular expression for the meta-strings of Koha's own, which are left out.
`start` is what all the meta-strings begin with, for an update from this file alone.
"""

import re

from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._koha_framework import framework_rows
from urnmeta.maintenance.harvest.readers._marc_elements import LEADER, add_field, add_subfield


def read(reading: Reading, draft: Draft) -> int:
    before = len(draft.elements)
    for path in reading.paths:
        for row in framework_rows(reading, path):
            if not re.match(reading.options["local"], f"{row.start}{row.tag}-{row.code}"):
                field = add_field(draft, row.start, row.tag)
                element = add_subfield(draft, field, row.code) if row.code else field
                element.deprecated = field.deprecated or "(obsolete)" in row.label.lower()
                if element.repeatable is None and row.tag != LEADER:
                    element.repeatable = row.repeatable
    return len(draft.elements) - before
