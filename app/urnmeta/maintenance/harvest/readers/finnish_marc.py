"""The National Library of Finland's translation of MARC 21: labels, definitions and pages.

Each XML file is the source of the web page of the same name. Options: `family`, whose pattern
takes `{page}` and `{anchor}`; `starts`, the start of the meta-strings for each folder;
`leave_out`.
"""

import html
import re
from pathlib import PurePosixPath

from lxml.etree import _Element as Node

from urnmeta.core.model import Element
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._documents import xml_root
from urnmeta.maintenance.harvest.readers._marc_elements import LEADER
from urnmeta.maintenance.harvest.readers._translation import Translation

_LETTERS = {"BK": "b", "CF": "c", "CR": "s", "MP": "p", "MU": "m", "MX": "x", "VM": "v"}
_GENERAL, _ALL_MATERIALS = "yleista", "kaikki"
_UNDEFINED = "Määrittelemät"
_LISTED_SUBFIELD = re.compile(r"<li><strong>‡(\w)</strong>\s*-\s*([^<]+?)\s*\(E?T\)")


def read(reading: Reading, draft: Draft) -> int:
    translation = Translation(reading, draft, "fi")
    family = draft.families[reading.options["family"]]
    for path in map(PurePosixPath, reading.paths):
        start = reading.options["starts"][path.parent.name]
        if path.suffix == ".htm":
            page = reading.read_bytes(str(path)).decode("utf-8", errors="replace")
            _read_shared_subfields(translation, start, path.stem, page)
            continue
        root = xml_root(reading, str(path), "fields")
        for node in root.iter("leader", "controlfield", "datafield"):
            element, anchor = _read_field(translation, start, node)
            # Authority 046 is on two pages; the first is the one for its range of tags.
            if element and not any(link.language == "fi" for link in element.links):
                url = family.pattern.format(page=f"{path.parent.name}/{path.stem}", anchor=anchor)
                draft.link(element, family.id, url)
    return len(translation.labelled)


def _read_field(translation: Translation, start: str, node: Node) -> tuple[Element | None, str]:
    """Describe a field or a material with its parts. Gives the element and its anchor."""
    tag, variant = node.get("tag", LEADER), node.get("type", "")
    letter = "" if variant in (_GENERAL, _ALL_MATERIALS) else _LETTERS.get(variant, variant)
    element = translation.field(start, tag + letter)
    if element is None:
        return None, ""
    _read_parts(translation, element, node)
    if tag == LEADER:
        # The leader is named only in its page's title, "Nimiö ja hakemisto".
        title = node.findtext("../title", "")
        translation.describe(element, title.partition(" ")[0], _definition(node))
        return element, "nimio"
    if tag in ("006", "007") and letter and (field := translation.field(start, tag)):
        for shared in node.iterfind("positions/position[@pos='00']"):
            _read_coded(translation, translation.part(field, "00"), shared)
    name = _text(node.find("name")).removeprefix(f"({variant}) ")
    translation.describe(element, name, _definition(node))
    return element, variant or tag


def _read_parts(translation: Translation, parent: Element, node: Node) -> None:
    for subfield in node.iterfind("subfields/subfield"):
        for code in _codes(subfield.get("code", "")):
            part = translation.part(parent, code)
            translation.describe(part, _label(subfield), _definition(subfield))
    for indicator in node.iterfind("indicators/indicator"):
        _read_coded(translation, translation.part(parent, f"ind{indicator.get('num')}"), indicator)
    for position in node.iterfind("positions/position"):
        _read_coded(translation, translation.part(parent, position.get("pos", "")), position)


def _codes(code: str) -> list[str]:
    """The codes that "a" or "a-z" stands for."""
    return [chr(point) for point in range(ord(code[0]), ord(code[-1]) + 1)] if code else []


def _read_coded(translation: Translation, element: Element | None, node: Node) -> None:
    label = _label(node)
    # What was undefined when the translation was made may have been defined since.
    if element is None or label.startswith(_UNDEFINED):
        return
    translation.describe(element, label, _definition(node) if node.tag == "position" else "")
    for value in node.iterfind("values/value"):
        translation.describe_value(element, value.get("code", ""), _label(value))


def _label(node: Node) -> str:
    """Indicators and their values have no name, but a description whose first line is one."""
    text = _text(node.find("name")) or _text(node.find("description"))
    label = text.partition("\0")[0].strip().removesuffix("(ET)")
    # A name in quotation marks is the English one, left untranslated.
    return "" if re.fullmatch(r'"[^"]*"', label) else label


def _definition(node: Node) -> str:
    return _text(node.find("description")).replace("\0", " ")


def _text(node: Node | None) -> str:
    """All the text within a node, with a NUL for each <br/>."""
    if node is None:
        return ""
    inner = (("\0" if child.tag == "br" else _text(child)) + (child.tail or "") for child in node)
    return (node.text or "") + "".join(inner)


def _read_shared_subfields(translation: Translation, start: str, tags: str, page: str) -> None:
    """Holdings 853-878 share subfields by threes, and only the web pages list those."""
    first, _, last = tags.partition("-")
    for tag in range(int(first), int(last) + 1):
        if field := translation.field(start, str(tag)):
            for code, label in _LISTED_SUBFIELD.findall(page):
                translation.describe(translation.part(field, code), html.unescape(label))
