"""Documentation pages of a MARC-like format, from tables in the list of sources itself.

Each of the option `tables` has `families`, whose patterns take `{page}`, `{start}` and `{tag}`,
and `pages`, which gives each page the elements that it documents: meta-strings such as "bd440",
and ranges of current fields such as "bd500-535". A table may also have:

- `skip`: elements to leave out, written in the same way;
- `labelled`: a language in which an element must have a label;
- `start`: what to put for `{start}`, where the page is that of another kind of record;
- `same_as`: true where a field's page in the first family is also the agency's identifier for it.
"""

import re
from collections.abc import Mapping
from typing import Any

from urnmeta.core.model import PART_KINDS, Element
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._marc_elements import find_field, name_of

_RANGE = re.compile(r"([a-z]{2})(\d{3})-(\d{3})")


def read(reading: Reading, draft: Draft) -> int:
    count = 0
    for table in reading.options["tables"]:
        skipped = {element.urn for element in _select(draft, table.get("skip", ""))}
        language = table.get("labelled")
        for page, selection in table["pages"].items():
            for element in _select(draft, selection):
                if element.urn not in skipped and (not language or language in element.labels):
                    _link(draft, element, page, table)
                    count += 1
    return count


def _select(draft: Draft, selection: str) -> list[Element]:
    elements = []
    for item in selection.split():
        if span := _RANGE.fullmatch(item):
            tags = range(int(span[2]), int(span[3]) + 1)
            fields = (find_field(draft, span[1], f"{tag:03}") for tag in tags)
            elements += [field for field in fields if field and not field.deprecated]
        elif element := find_field(draft, "", item):
            elements.append(element)
        else:
            raise InvalidInput(f"a table of pages names {item}, which no source defines")
    return elements


def _link(draft: Draft, element: Element, page: str, table: Mapping[str, Any]) -> None:
    name = name_of(element)
    slots = {"page": page, "start": table.get("start", name[:2]), "tag": name[2:]}
    urls = {id: draft.families[id].pattern.format(**slots) for id in table["families"]}
    for id, url in urls.items():
        draft.link(element, id, url)
    if table.get("same_as") and element.kind not in PART_KINDS:
        element.same_as.append(urls[table["families"][0]])
