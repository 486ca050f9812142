"""Coverage as a table for a terminal, and as the Markdown of docs/coverage.md."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence

from urnmeta.core.model import Source
from urnmeta.registry.coverage import FormatCoverage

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

What the shipped registry holds for each format, what it lacks, and whose work it rests on.
`urnmeta coverage` prints the same figures for your own registry. This page is generated:

```sh
urnmeta coverage --markdown > docs/coverage.md
```

| Column | Counts |
|---|---|
| Labelled | Elements with a label in any language. Where no source gives one, none is made up. |
| With a page | Elements with outside documentation; a subfield, indicator or position has its field's. The rest lead to this registry's own page. |
| Links seen | URLs that were found written out in a public file, with http or https. |
| Patterned | URLs that follow a pattern which such URLs, or the publisher's site source, bear out. |
| Mappings | Mappings that start from the format's elements. |

No link was checked against the live site. Each licence is given as its source states it.
"""  # noqa: E501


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
    """The counts, then each format's languages, gaps, links and credits."""
    table = [[f"[{row.code}](#{row.code})", *_counts([row])] for row in rows]
    blocks = [_INTRODUCTION.rstrip()]
    blocks.append(_markdown_table(["Format", *_COUNTS], [*table, ["total", *_counts(rows)]]))
    for row in rows:
        blocks += _section(row)
    return "\n\n".join(blocks)


def _section(row: FormatCoverage) -> Iterator[str]:
    yield f"## {row.code}"
    facts = (("Name", row.name), *_facts(row), *(("Gap", gap) for gap in row.gaps))
    yield "\n".join(f"- {name}: {_escaped(text)}" for name, text in facts)
    if row.link_families:
        families = [
            [_escaped(f.title), ", ".join(f.languages), f"{f.seen:,}", f"{f.patterned:,}"]
            for f in row.link_families
        ]
        yield _markdown_table(["Documentation", "Languages", "Seen", "Patterned"], families)
    if row.sources:
        credits = [_credit(source) for source in row.sources]
        yield _markdown_table(["Source", "Publisher", "Edition", "Licence"], credits)


def _credit(source: Source) -> list[str]:
    title = _escaped(source.title or source.id)
    facts = (source.publisher, source.edition or source.issued, source.licence or "not stated")
    return [f"[{title}](<{source.url}>)" if source.url else title, *map(_escaped, facts)]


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
