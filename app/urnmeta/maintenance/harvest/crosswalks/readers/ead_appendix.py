"""A list in the appendix of the EAD3 tag library, named by the option `head`."""

import re
from collections.abc import Iterator

from lxml import etree

from urnmeta.maintenance.harvest.crosswalks import marc, mods
from urnmeta.maintenance.harvest.crosswalks.draft import End, RuleDraft
from urnmeta.maintenance.harvest.draft import Reading
from urnmeta.maintenance.harvest.readers._documents import xml_root

_TEI = "{http://www.tei-c.org/ns/1.0}"
_MARKUP = {f"{_TEI}gi": "<{}>", f"{_TEI}att": "@{}", f"{_TEI}note": ""}


def read(reading: Reading, draft: RuleDraft) -> None:
    name = reading.options["head"]
    root = xml_root(reading, reading.paths[0], f"{_TEI}TEI")
    (division,) = (each for each in root.iter(f"{_TEI}div") if each.findtext(f"{_TEI}head") == name)
    sides = (map(_text, division.iter(_TEI + tag)) for tag in ("label", "item"))
    for number, cells in list(enumerate(zip(*sides, strict=True), 1))[1:]:
        row = draft.row(name, number, cells)
        if steps := mods.read_steps(row.cells[0]) if row.cells[0].startswith("<") else []:
            sources = [mods.end_of(draft, tuple(steps))]
        else:
            cited = " ".join(re.findall(r"\b\d\d[\dx](?:\$\w)?", row.cells[0]))
            sources = [End(end.urn) for end in marc.references(draft, cited)]
        draft.join(row, sources, list(_targets(draft, row.cells[1])))


def _text(node: etree._Element) -> str:
    parts = [_MARKUP.get(str(c.tag), "{}").format(c.text or "") + (c.tail or "") for c in node]
    return " ".join("".join([node.text or "", *parts]).split())


def _targets(draft: RuleDraft, text: str) -> Iterator[End]:
    """Adjacent elements are a path. "<a> subelements <b>, <c>" gives two."""
    text, _, where = text.partition(" (where ")
    facts = (
        [f'eventtype value="{"|".join(re.findall(r"[a-z]+(?=.(?: or|[)]))", where))}"']
        if where
        else []
    )
    parent = ""
    for each in re.split(r",| and ", text):
        if "subelements" in each:
            parent, _, each = each.partition("subelements")
        if steps := mods.read_steps(parent + each):
            path = "/".join([*(step.name for step in steps), *re.findall(r"@\w+", each)])
            yield End(
                draft.known(f"urn:meta:ead:3-{steps[-1].name}"), path, (*steps[-1].facts, *facts)
            )
