"""A tag library in TEI: full names and summaries for elements that a schema has already given.

It knows the `div`s of the EAD3 tag library and the `elementSpec`s of an ODD file. XInclude is not
followed, so a source lists every file that describes an element. The one option is `prefix`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from lxml.etree import _Element as Node

from urnmeta.core.urn import SCHEME
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers._documents import xml_root

_TEI = {"": "http://www.tei-c.org/ns/1.0"}
_ENTRIES = ("elementDocumentation", "deprecatedElementDocumentation")


class _Entry(NamedTuple):
    deprecated: bool
    name: str
    full_name: str
    summary: str


def read(reading: Reading, draft: Draft) -> int:
    entries = [entry for path in reading.paths for entry in _entries(xml_root(reading, path))]
    named = set()
    # Current entries come first: EAD3's appendix describes physdesc and unittitle once more.
    for _, name, full_name, summary in sorted(entries):
        element = draft.elements.get(f"{SCHEME}{reading.options['prefix']}-{name}")
        if element is None:
            draft.unplaced.append((name, "in the tag library but not in the schema"))
        elif full_name:
            set_text(element.labels, "en", full_name)
            set_text(element.definitions, "en", summary)
            named.add(name)
    return len(named)


def _entries(root: Node) -> Iterator[_Entry]:
    for node in root.iter():
        if node.tag == f"{{{_TEI['']}}}elementSpec":
            yield _Entry(False, node.get("ident", ""), _text(node, "gloss"), _text(node, "desc"))
        elif node.get("type") in _ENTRIES:
            yield _Entry(
                node.get("type") != _ENTRIES[0],
                _text(node, "head/gi"),
                _text(node, "div[@type='fullName']"),
                _text(node, "div[@type='summary']"),
            )


def _text(node: Node, path: str) -> str:
    found = node.find(path, _TEI)
    return "" if found is None else str(found.xpath("string()")).strip()
