"""The indented text of a Library of Congress field list, as a tree of entries."""

import html
import re
from dataclasses import dataclass, field

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.readers._marc_elements import LEADER

# Headings are indented by up to two spaces, and one lacks its dash.
_FIELD = re.compile(r" {0,2}(\d{3})(?: +-)? +([A-Z].*)")
_MATERIAL = re.compile(r"00[678]--(.+)")
_SECTION = re.compile(r"(indicator|subfield code|character position)s?|.* codes", re.IGNORECASE)
# The dash after a code is sometimes missing, or lacks one of its spaces.
_PARTS = {
    "indicator": re.compile(r"(First|Second) +- *(.+)"),
    "subfield code": re.compile(r"\$(\w(?:-\$?\w)?(?:, \w-\w)*) +(?:- *)?(.+)"),
    "character position": re.compile(r"(\d\d(?:-\d\d)?) +(?:- *)?(.+)"),
}
_VALUE = re.compile(r"(\d+-\d+|---|\[\w+\]|[a-z0-9#|]{1,6})(?: +- *|- +|(?<=\d-\d) +)(.+)")
_MATERIALS = r"\((?:(?:AM|BK|CF|MP|MU|MX|SE|VM) ?)+\)"
_MARKS = re.compile(rf"\(N?R(?:\)|$)|{_MATERIALS}|(?:- )?\[(?:[A-Z/ -]+|CAN/MARC only)\]")


@dataclass
class Entry:
    """A line, with the lines below it. `section` is the heading that a part stands under."""

    code: str
    text: str
    section: str = ""
    children: list["Entry"] = field(default_factory=list)

    @property
    def label(self) -> str:
        return " ".join(_MARKS.sub(" ", self.text).split())

    @property
    def obsolete(self) -> bool:
        # One mark has lost its word, and reads "[   ]".
        return re.search(r"\[(OBSOLETE|DELETED| +)\]", self.text) is not None

    @property
    def redefined(self) -> bool:
        """This is a subfield's former meaning. On a coded value, the mark is on the new one."""
        return self.section == "subfield code" and "[REDEFINED]" in self.text

    @property
    def repeatable(self) -> bool | None:
        mark = re.search(r"\((N?)R(?:\)|$)", self.text)
        return not mark[1] if mark else None


def parse_outline(page: str) -> list[Entry]:
    """The leader and the fields. Below them are materials, parts and coded values."""
    block = re.search(r"<pre>(.*)</pre>", page, re.DOTALL)
    if block is None:
        raise InvalidInput("it is not a MARC 21 field list: it has no <pre> block")
    return [_field(heading, lines) for heading, lines in _fields(html.unescape(block[1]))]


def _fields(text: str) -> list[tuple[Entry, list[str]]]:
    """Each heading with its lines. The directory and "general information" belong to none."""
    found: list[tuple[Entry, list[str]]] = []
    lines: list[str] = []
    for line in filter(None, map(str.rstrip, text.splitlines())):
        if heading := _FIELD.fullmatch(line):
            found.append((Entry(heading[1], heading[2]), lines := []))
        elif line.strip() == "LEADER":
            found.append((Entry(LEADER, "LEADER"), lines := []))
        elif line.strip() == "DIRECTORY" or not line.startswith(" "):
            lines = []
        else:
            lines.append(line)
    return found


def _field(entry: Entry, lines: list[str]) -> Entry:
    holder, section, part_indent = entry, "", 0
    last = entry
    for line in lines:
        text = line.lstrip()
        indent = len(line) - len(text)
        part = _PARTS[section].fullmatch(text) if section in _PARTS else None
        if material := _MATERIAL.fullmatch(text):
            holder = Entry("", material[1], "material")
            entry.children.append(holder)
        elif " - " not in text and (heading := _SECTION.fullmatch(text)):
            section = (heading[1] or "").lower()
        elif part:
            last, part_indent = Entry(part[1], part[2], section), indent
            holder.children.append(last)
        elif section == "subfield code":
            # Only a wrapped label matters here; the codes of control subfields are not kept.
            if last.repeatable is None and " - " not in text:
                last.text += f" {text}"
        elif section and indent > part_indent and holder.children:
            if value := _VALUE.fullmatch(text):
                last = Entry(value[1], value[2])
                holder.children[-1].children.append(last)
            else:
                last.text += f" {text}"
    return entry
