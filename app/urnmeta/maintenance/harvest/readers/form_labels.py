"""The labels that an editor's form gives the elements of an XML format, in JSON.

The option `member` names the part of the file to read. That is a tree of `xmlname`, `label` and
`children`, or else labels by path, such as "originInfo/dateIssued". Other options: `language`, and
`skip`, the beginnings of paths under which an element is labelled for its place.
"""

from collections.abc import Iterator
from typing import Any

from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers._documents import json_object


def read(reading: Reading, draft: Draft) -> int:
    options, labelled = reading.options, set()
    elements = {element.notation: element for element in draft.elements.values()}
    for file in reading.paths:
        for path, label in _labels(json_object(reading, file)[options["member"]]):
            steps = path.split("/")
            if elements.keys() >= set(steps) and not path.startswith((*options.get("skip", ()),)):
                set_text(elements[steps[-1]].labels, options["language"], label)
                labelled.add(steps[-1])
    return len(labelled)


def _labels(form: Any) -> Iterator[tuple[str, str]]:
    if isinstance(form, dict):
        yield from ((path, label) for path, label in form.items() if isinstance(label, str))
    else:
        for node in form:
            yield node["xmlname"], node.get("label", "")
            yield from _labels(node.get("children", ()))
