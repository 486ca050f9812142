"""French names of MARC 21 fields and subfields, from the tooltips of Evergreen's record editor.

Options: `start`, what the meta-strings begin with; `leave_out`.
"""

import re

from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._documents import xml_root
from urnmeta.maintenance.harvest.readers._translation import Translation

# A subfield has one text: its name, two spaces, then its definition. Where the spaces are
# missing, the definition is known by its first words.
_END_OF_NAME = re.compile(r"\s{2,}|\(N?R\)|\ufffd|(?=La sous-zone|La source du|Voir Sous-zones)")


def read(reading: Reading, draft: Draft) -> int:
    translation = Translation(reading, draft, "fr")
    for path in reading.paths:
        for node in xml_root(reading, path, "fields").iterfind("field"):
            field = translation.field(reading.options["start"], node.get("tag", ""))
            if field is None:
                continue
            translation.describe(field, node.findtext("name", ""), node.findtext("description", ""))
            for subfield in node.iterfind("subfield"):
                text = subfield.findtext("description", "").strip()
                name, *definition = _END_OF_NAME.split(text, maxsplit=1)
                part = translation.part(field, subfield.get("code", ""))
                translation.describe(part, name.rstrip(", "), "".join(definition))
    return len(translation.labelled)
