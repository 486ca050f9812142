"""Coverage as a table for a terminal, and as the Markdown of docs/coverage.md."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from urnmeta.core.model import Source
from urnmeta.services.coverage.table import FormatCoverage

_COUNTS = {
    "Elements": "elements",
    "Deprecated": "deprecated",
    "Labelled": "labelled",
    "With a page": "documented",
    "Links seen": "links_seen",
    "Patterned": "links_patterned",
    "Mappings": "mappings",
}
_INTRODUCTION = """\
# Coverage

What the shipped registry holds, what it lacks, and whose work it rests on. This page is the output
of `urnmeta coverage --markdown`; `--json` also counts each family of links.

A subfield, indicator or position has its field's page. A link was *seen* if it was found written
out in a public file, and is *patterned* if it follows a pattern that such links, or the
publisher's site source, bear out. No link was checked against the live site. Mappings are counted
in the format that they start from.
"""


def as_table(rows: Sequence[FormatCoverage]) -> str:
    """The counts in columns, then each format's edition, languages and gaps."""
    table = [["Format", *_COUNTS], *([row.code, *_counts([row])] for row in rows)]
    table.append(["total", *_counts(rows)])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = [
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
        for first, *rest in table
    ]
    for row in rows:
        lines += ["", f"{row.code}: {row.name}"]
        for name, text in (*_facts(row), *(("Gap", gap) for gap in row.gaps)):
            indent = f"  {name:<13}"
            lines += textwrap.wrap(
                text, 100, initial_indent=indent, subsequent_indent=" " * len(indent)
            )
    return "\n".join(lines)


def as_markdown(rows: Sequence[FormatCoverage]) -> str:
    """The counts, the editions and languages, the gaps and the credits."""
    counts = [*([row.code, *_counts([row])] for row in rows), ["total", *_counts(rows)]]
    languages = [
        [_escaped(text) for text in (row.code, row.name, row.edition)]
        + [_languages(row.labels), _languages(row.links)]
        for row in rows
    ]
    gaps = (f"- **{row.code}**: {_escaped(' '.join(row.gaps))}" for row in rows if row.gaps)
    credits = [credit for row in rows for credit in _credits(row)]
    blocks = [
        _INTRODUCTION.rstrip(),
        _markdown_table(["Format", *_COUNTS], counts),
        "## Editions and languages",
        _markdown_table(["Format", "Name", "Edition", "Labels", "Pages"], languages),
        "## Known gaps",
        "\n".join(gaps),
        "## Sources",
        _markdown_table(["Format", "Publisher", "Sources", "Licence, as stated"], credits),
    ]
    return "\n\n".join(blocks)


def _credits(row: FormatCoverage) -> Iterator[list[str]]:
    """A table row for all the sources that share a publisher and a licence."""
    groups = defaultdict(list)
    for source in row.sources:
        groups[source.publisher, source.licence or "not stated"].append(_citation(source))
    for (publisher, licence), citations in groups.items():
        yield [row.code, _escaped(publisher), "; ".join(citations), _escaped(licence)]


def _citation(source: Source) -> str:
    title = _escaped(source.title or source.id)
    linked = f"[{title}](<{source.url}>)" if source.url else title
    edition = source.edition or source.issued
    return f"{linked}, {_escaped(edition)}" if edition else linked


def _counts(rows: Sequence[FormatCoverage]) -> list[str]:
    return [f"{sum(getattr(row, name) for row in rows):,}" for name in _COUNTS.values()]


def _facts(row: FormatCoverage) -> list[tuple[str, str]]:
    facts = {
        "Edition": row.edition,
        "Labels": _languages(row.labels),
        "Definitions": _languages(row.definitions),
        "Pages": _languages(row.links),
    }
    return [(name, text) for name, text in facts.items() if text]


def _languages(counts: Mapping[str, int]) -> str:
    return "; ".join(f"{language} {count:,}" for language, count in counts.items())


def _markdown_table(header: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*\[\]<>|$]", r"\\\g<0>", " ".join(text.split()))
