"""An indexing profile of the Zebra search engine (.abs): names for the draft's fields.

It adds subfields, but no fields. Options: `start`, what the meta-strings begin with; `language`.
"""

import re

from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers._marc_elements import add_subfield, find_field

_ELEMENT = re.compile(r"^elm\s+(\d+)(?:/\?/(\S))?\s+(\S+)", re.MULTILINE)
# Hyphens stand for spaces, except after an abbreviation: "ID-nummer", "DK5-klassemærke".
_SPACE = re.compile(r"(?<![A-Z0-9])-")


def read(reading: Reading, draft: Draft) -> int:
    options, labelled = reading.options, 0
    for path in reading.paths:
        rows = _ELEMENT.findall(reading.read_bytes(path).decode("latin-1"))
        field_names = {tag: name for tag, code, name in rows if not code}
        for tag, code, name in rows:
            field = find_field(draft, options["start"], tag.zfill(3))
            if field is None:
                continue
            element = add_subfield(draft, field, code) if code else field
            # The field's name fills in for names that the authors lacked. Only $a really has it.
            filler = code not in ("", "a") and name == field_names.get(tag)
            if not filler:
                set_text(element.labels, options["language"], _SPACE.sub(" ", name))
                labelled += 1
    return labelled
