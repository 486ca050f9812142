"""The DDI Codebook schema, whose documentation says of some elements what they map to."""

import re

from urnmeta.core.crosswalk import SEE_ROW
from urnmeta.maintenance.harvest.crosswalks.draft import End, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.dublin_core import SIMPLE, named
from urnmeta.maintenance.harvest.draft import Reading
from urnmeta.maintenance.harvest.readers._documents import xml_root

_XSD = "{http://www.w3.org/2001/XMLSchema}"
_SENTENCE = re.compile(
    r'(of data collection )?(?:\((codeBook/[\w/]+)\) )?[Mm]aps to Dublin Core (?:element )?"?(\w+)'
)


def read(reading: Reading, draft: RuleDraft) -> None:
    for element in xml_root(reading, reading.paths[0], f"{_XSD}schema").iterfind(f"{_XSD}element"):
        text = " ".join("".join(map(str, element.itertext())).split())
        if match := _SENTENCE.search(text):
            name = element.get("name", "")
            row = draft.row(name, 1, [match[0]])._replace(place=f"documentation of {name}")
            facts = (SEE_ROW,) if match[1] and not match[2] else ()
            source = End(draft.known(f"urn:meta:ddi:codebook-{name}"), match[2] or "", facts)
            draft.join(row, [source], [End(named(draft, SIMPLE, match[3]))])
