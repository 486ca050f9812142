"""`/formats` and `/formats/{code}` for browsers."""

from collections import Counter
from math import ceil
from typing import NamedTuple

from flask import abort, request

from urnmeta.core.model import Format
from urnmeta.services.coverage.sample import label_samples
from urnmeta.services.coverage.table import FormatCoverage, coverage
from urnmeta.services.find.match import standing
from urnmeta.web.service import current_snapshot
from urnmeta.web.site.entries import entry_of, section_key, section_named
from urnmeta.web.site.rendering import render

PAGE_SIZE = 100


class Row(NamedTuple):
    """`languages` are those with labels or documentation, the best covered first."""

    format: Format
    coverage: FormatCoverage
    languages: list[str]


def format_rows() -> list[Row]:
    """The largest first."""
    snapshot = current_snapshot()
    return [
        Row(snapshot.formats[each.code], each, _languages(each))
        for each in sorted(coverage(snapshot), key=lambda each: -each.elements)
    ]


def formats_page() -> str:
    rows = format_rows()
    labels = sum((Counter(row.coverage.labels) for row in rows), Counter[str]())
    return render(
        "formats.html",
        rows=sorted(rows, key=lambda row: row.format.name.casefold()),
        labelled=[row for row in rows if row.coverage.labels],
        label_languages=[tag for tag, _ in labels.most_common()],
        samples=label_samples(current_snapshot()),
        delegated=[format for format in current_snapshot().formats.values() if format.resolver],
    )


def format_page(format: Format) -> str:
    snapshot = current_snapshot()
    urns = snapshot.urns(format.prefix, top_level=True)
    urns.sort(key=_place)
    sizes = Counter(map(section_key, urns))
    if chosen := request.args.get("section", ""):
        if chosen not in sizes:
            abort(404, f"{format.name} has no such section.")
        urns = [urn for urn in urns if section_key(urn) == chosen]
    page, pages = request.args.get("page", 1, type=int), max(1, ceil(len(urns) / PAGE_SIZE))
    if not 1 <= page <= pages:
        abort(404, f"The list has pages 1 to {pages}.")
    return render(
        "format.html",
        row=next(row for row in format_rows() if row.format.prefix == format.prefix),
        sub_namespaces=[
            each
            for each in snapshot.formats.values()
            if each.prefix.startswith(f"{format.prefix}:")
        ],
        sections={
            section_named(key): size for key, size in sizes.items() if key and len(sizes) > 1
        },
        chosen=chosen,
        entries=[entry_of(urn) for urn in urns[(page - 1) * PAGE_SIZE :][:PAGE_SIZE]],
        page=page,
        pages=pages,
    )


def _languages(row: FormatCoverage) -> list[str]:
    return [tag for tag, _ in (Counter(row.labels) + Counter(row.links)).most_common()]


def _place(urn: str) -> tuple[object, ...]:
    """As a manual has it: bibliographic records first, and the leader before the fields."""
    key = section_key(urn)
    return standing(urn), key, not urn.endswith(f"-{key}leader"), urn.lower()
