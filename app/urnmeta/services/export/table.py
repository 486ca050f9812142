"""A format as a table for a spreadsheet, with a row for each element."""

from collections.abc import Iterator

from urnmeta.core.cells import csv_file
from urnmeta.core.language import Preference, choose_text
from urnmeta.core.notation import full_notation, lineage_of
from urnmeta.core.resolver import documentation_url, unknown_format
from urnmeta.registry.snapshot import Snapshot

_HEADER = (
    *("urn", "notation", "kind", "label", "language", "label_source", "repeatable", "status"),
    *("parent", "values", "documentation", "same_as"),
)


def format_table(snapshot: Snapshot, code: str, preference: Preference, base: str) -> bytes:
    """A CSV file of the elements by URN. `base` is the URL of our own pages."""
    if code.lower() not in snapshot.codes:
        raise unknown_format(snapshot, code[:80])
    return csv_file(_rows(snapshot, code.lower(), preference, base))


def _rows(
    snapshot: Snapshot, code: str, preference: Preference, base: str
) -> Iterator[tuple[str, ...]]:
    own = snapshot.formats[code].language
    elements = {element.urn: element for element in snapshot.elements(code)}
    yield _HEADER
    for urn, element in elements.items():
        label, language = choose_text(element.labels, preference, own)
        values = (
            f"{value.code} {choose_text(value.labels, preference, own)[0] or ''}".rstrip()
            for value in element.values
            if not value.deprecated
        )
        yield (
            urn,
            full_notation(lineage_of(urn, lambda up: elements.get(up) or snapshot.element(up))),
            element.kind.value,
            label or "",
            language or "",
            element.label_sources.get(language or "", ""),
            {True: "R", False: "NR", None: ""}[element.repeatable],
            "withdrawn" if element.deprecated else "current",
            element.parent or "",
            " | ".join(values),
            documentation_url(snapshot, urn, preference, "full", base),
            " ".join(element.same_as),
        )
