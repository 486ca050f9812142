"""An explanation as text for a terminal."""

import json
import re
from collections.abc import Iterator, Sequence

import click

from urnmeta.services.explain.explanation import (
    Explanation,
    Node,
    Section,
    Status,
    Term,
    UsedElement,
)

# Control characters, and those that turn the direction of the text that follows.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def lines(explanation: Explanation, report: Iterator[str] | None = None) -> Iterator[str]:
    """A `report` takes the place of the record and its elements."""
    total = explanation.records + explanation.broken_count
    records = "1 record" if total == 1 else f"{total:,} records"
    share = f"{int(explanation.recognised * 1000) / 10:g}% of elements recognised"
    yield click.style(safe(f"{explanation.format}: {records}, {share}"), bold=True)
    yield from (safe(note) for note in explanation.notes)
    yield from (_alert(f"Warning: {warning}") for warning in explanation.warnings)
    yield from report or _elements(explanation, total)
    broken = [_alert(f"Record {each.number}: {each.reason}") for each in explanation.broken]
    if more := explanation.broken_count - len(broken):
        broken.append(f"and {more:,} more")
    yield from _part("Broken records", broken)


def _elements(explanation: Explanation, total: int) -> Iterator[str]:
    yield from _part("First record" if total > 1 else "", list(_tree(explanation.first_record)))
    yield from _part("Sections", [_section(section) for section in explanation.sections])
    if total > 1 or not explanation.first_record:
        used = [
            _count(each.count, each.name, each.label, each.urn, _local(each))
            for each in explanation.elements
        ]
        yield from _part("Elements in all records", used)
    withdrawn = [
        _count(each.count, each.name, each.label, _withdrawn(each.successors))
        for each in explanation.elements
        if each.withdrawn
    ]
    yield from _part("Withdrawn", withdrawn)
    unknown = [_count(each.count, each.name, each.status) for each in explanation.unknown]
    yield from _part("Not in the registry", unknown)


def json_text(explanation: Explanation) -> str:
    text = json.dumps(explanation.as_json(), ensure_ascii=False, indent=2)
    return _UNSAFE.sub(lambda found: "\n" if found[0] == "\n" else json.dumps(found[0])[1:-1], text)


def safe(text: str) -> str:
    r"""Text that cannot steer a terminal.

    >>> print(safe("a\x1b[2Jb"))
    a\x1b[2Jb
    """
    return _UNSAFE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def _part(heading: str, body: list[str]) -> Iterator[str]:
    if body:
        yield ""
        if heading:
            yield click.style(heading, bold=True)
        yield from body


def _tree(
    nodes: Sequence[Node], indent: str | None = None, page: str | None = None
) -> Iterator[str]:
    """A link that is the same as the parent's `page` is not repeated."""
    for node in nodes:
        branch, below = "", ""
        if indent is not None:
            last = node is nodes[-1]
            branch, below = indent + ("└─ " if last else "├─ "), indent + ("   " if last else "│  ")
        yield branch + _line(node)
        if node.urn:
            links = [node.urn] if node.documentation == page else [node.urn, node.documentation]
            stem = "│  " if node.children else "   "
            yield below + stem + click.style(safe("  ".join(filter(None, links))), dim=True)
        yield from _tree(node.children, below, node.documentation)


def _line(node: Node) -> str:
    line = click.style(safe(node.name), bold=True)
    line += "".join(safe(f' {name}="{value}"') for name, value in node.attributes.items())
    if node.label and node.label != node.name.rpartition(":")[2]:
        line += "  " + click.style(safe(node.label), fg="cyan")
    if node.local:
        line += f"  {safe(_local(node))}"
    if node.status == Status.WITHDRAWN:
        line += "  " + _alert(f"[{_withdrawn(node.successors)}]")
    elif node.status in (Status.LOCAL, Status.UNKNOWN):
        line += "  " + _alert(f"[{node.status}]")
    if node.value:
        line += f": {safe(node.value)}"
    return line + (safe(f" = {node.meaning}") if node.meaning else "")


def _local(item: Node | UsedElement) -> str:
    return f"[local: {item.owner}]" if item.owner else "[local]" * item.local


def _withdrawn(successors: Sequence[Term]) -> str:
    names = (f"{term.urn} ({term.label})" if term.label else term.urn for term in successors)
    return f"withdrawn, replaced by {', '.join(names)}" if successors else "withdrawn"


def _section(section: Section) -> str:
    said = {"MDTYPE": section.mdtype, "LANGUAGE": section.language, "PID": section.pid}
    attributes = (f"{name}={value}" for name, value in said.items() if value)
    return _count(section.count, *attributes, ", ".join(section.formats) or "no elements explained")


def _count(count: int, *columns: str | None) -> str:
    return safe(f"{count:>7,}  {'  '.join(filter(None, columns))}")


def _alert(text: str) -> str:
    return click.style(safe(text), fg="yellow")
