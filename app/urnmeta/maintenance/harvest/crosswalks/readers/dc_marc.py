"""LC's page from Dublin Core to MARC: under each element, lists of "Label: 720 ##$a (name)"."""

import re
from collections.abc import Iterator

from urnmeta.core.crosswalk import SEE_ROW
from urnmeta.maintenance.harvest.crosswalks import marc
from urnmeta.maintenance.harvest.crosswalks.draft import NOT_UNDERSTOOD, End, Row, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.dublin_core import (
    SIMPLE,
    TERMS,
    TYPES,
    named,
    scheme_fact,
)
from urnmeta.maintenance.harvest.crosswalks.tables import page, page_tables, text_of
from urnmeta.maintenance.harvest.draft import Reading

_TARGET = re.compile(r"(?<![\w/])(\d{3}) ?(?:([\d#])([\d#]) ?\$?|\$)([a-z])\b")
_FIXED = re.compile(r"with (\$\w|initial label)[= ]([^(]*[^( ])")
_ADDITIONAL = "Additional elements"


def read(reading: Reading, draft: RuleDraft) -> None:
    numbers: dict[str, int] = {}
    for element, heading, text in _items(reading):
        numbers[element] = numbers.get(element, 0) + 1
        row = draft.row(element, numbers[element], [heading, text])
        if found := list(_TARGET.finditer(row.cells[1])):
            label = row.cells[1][: found[0].start()].strip(": ")
            fixed = _FIXED.search(row.cells[1])
            facts = (f"{fixed[1]} = {fixed[2]}",) if fixed else ()
            targets = [_target(draft, match, facts) for match in found]
            draft.join(row, _sources(draft, element, row, label), targets)
        elif heading != "Note":
            draft.miss(row, NOT_UNDERSTOOD)
    _read_types(reading, draft)


def _items(reading: Reading) -> Iterator[tuple[str, str, str]]:
    """Each item or note, with its element and the heading of its list."""
    element = ""
    for node in page(reading, reading.paths[0]).iter("h2", "p", "li"):
        text = " ".join(text_of(node).split())
        if node.tag == "h2":
            element = _ADDITIONAL if "Additional" in text else ""
        elif node.get("class") == "term":
            element = text.partition(" --")[0]
        elif element and node.tag == "p":
            yield element, "Note", text
        elif element and node.find("span[@class='listheader']") is None:
            heading = [each.findtext("span") or "" for each in node.iterancestors("li")]
            yield element, "".join(heading), text


def _sources(draft: RuleDraft, element: str, row: Row, label: str) -> list[End]:
    heading = row.cells[0]
    if heading.startswith(("Unqualified", "Note")):
        # The page covers qualified Dublin Core too, where the fifteen elements are among the terms.
        facts = (SEE_ROW,) if label else ()
        return [End(named(draft, prefix, element), facts=facts) for prefix in (SIMPLE, TERMS)]
    name, _, aside = (part.strip(": )") for part in label.partition("("))
    if scheme := named(draft, TERMS, name.removesuffix(" vocabulary"), scheme=True):
        refined = re.search(r"under (\w+)", heading)
        urn = named(draft, TERMS, refined[1] if refined else element)
        return [End(urn, facts=(scheme_fact(scheme),))]
    return [End(named(draft, TERMS, name), facts=("scheme = URI",) if "URI" in aside else ())]


def _target(draft: RuleDraft, match: re.Match[str], facts: tuple[str, ...]) -> End:
    tag, first, second, code = match.groups()
    indicators = (f"ind1 = {first}", f"ind2 = {second}") if first else ()
    return marc.field_part(draft, tag, code, (*indicators, *facts))


def _read_types(reading: Reading, draft: RuleDraft) -> None:
    for head, *body in page_tables(reading, reading.paths[0]):
        if head[:2] == ["Type value", "Leader/06 value"]:
            for number, (name, code) in enumerate(body, 2):
                row = draft.row("Leader/06", number, [name, code])
                source = End(named(draft, TYPES, name, scheme=True))
                draft.join(row, [source], marc.references(draft, f"Leader/06 = {code}"))
