"""Coverage as a table for a terminal, and as the Markdown of docs/coverage.md."""

import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from urnmeta.services.coverage.sample import Sample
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

What the shipped registry holds and lacks, and whose work it rests on. This page is the output of
`urnmeta coverage --markdown`. `--json` and the site's `/formats` add each source's title and
edition, and pages by language.

A subfield, indicator or position has its field's page. A link was *seen* if it was found written
out in a public file, and is *patterned* if it follows a pattern that such links, or the
publisher's site source, bear out. No link was checked against the live site. Mappings are counted
in the format that they start from."""
_COMMUNITY = """\
A community's label only fills a gap, and never replaces an agency's, a national library's or
yours. These labels are kept in `data/community/` under their own licences, **several of them
GPL**. They are marked on an element's page, by `label_source` in JSON, and by `um:communityLabels`
in RDF. `--labels official` (or `URNMETA_LABELS`) gives none of them.

```sparql
SELECT ?label ?source {
  <urn:meta:marc-bd245> rdfs:label ?label ;
    um:communityLabels [ um:labelLanguage ?tag ; dcterms:source ?source ]
  FILTER langMatches(LANG(?label), ?tag)
}
```"""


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


def as_markdown(rows: Sequence[FormatCoverage], samples: Mapping[str, Sample]) -> str:
    """The counts, the editions and languages, the gaps and the credits."""
    counts = [*([row.code, *_counts([row])] for row in rows), ["total", *_counts(rows)]]
    official = [[row.code, _escaped(row.edition), _languages(_official(row))] for row in rows]
    community = [
        [row.code, _languages(row.community_labels), _credits(row, community=True)]
        for row in rows
        if row.community_labels
    ]
    blocks = [
        _INTRODUCTION,
        _markdown_table(["Format", *_COUNTS], counts),
        "## Editions and official labels",
        _markdown_table(["Format", "Edition", "Labels"], official),
    ]
    if community:
        table = _markdown_table(["Format", "Labels", "Sources and licences"], community)
        blocks += ["## Community labels", _COMMUNITY, table, *_error_rates(samples)]
    credits = (f"- **{row.code}**: {text}" for row in rows if (text := _credits(row, False)))
    blocks += ["## Known gaps", "\n".join(_gaps(rows))]
    blocks += ["## Other sources, and their licences as stated", "\n".join(credits)]
    return "\n\n".join(blocks)


def _error_rates(samples: Mapping[str, Sample]) -> Iterator[str]:
    languages = defaultdict(list)
    for language, (size, wrong, earlier) in sorted(samples.items()):
        remark = f" (cleaned after {earlier}, and sampled anew)" if earlier else ""
        languages[size, wrong].append(language + remark)
    if rates := [
        f"{wrong} of {size} ({wrong / size:.0%}) in {', '.join(tags)}"
        for (size, wrong), tags in sorted(languages.items(), key=lambda item: item[0][1])
    ]:
        yield (
            "Labels with the wrong meaning in a random sample of each language, model-labelled and "
            f"checked by no native speaker: {'; '.join(rates)}."
        )


def _gaps(rows: Sequence[FormatCoverage]) -> Iterator[str]:
    """A gap that several formats have is stated once."""
    codes, gaps = defaultdict(list), defaultdict(list)
    for row in rows:
        for gap in row.gaps:
            codes[gap].append(row.code)
    for gap, having in codes.items():
        gaps[", ".join(having)].append(gap)
    return (f"- **{having}**: {_escaped(' '.join(gaps[having]))}" for having in sorted(gaps))


def _credits(row: FormatCoverage, community: bool) -> str:
    """The publishers under each licence, each linked to its first source."""
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for source in row.sources:
        if (source.id in row.community_sources) == community:
            name = _escaped(source.publisher or source.title or source.id)
            linked = f"[{name}](<{source.url}>)" if source.url else name
            groups[source.licence or "not stated"].setdefault(name, linked)
    credits = (f"{', '.join(names.values())}: {_escaped(key)}." for key, names in groups.items())
    return " ".join(credits)


def _official(row: FormatCoverage) -> dict[str, int]:
    official = Counter(row.labels) - Counter(row.community_labels)
    return dict(sorted(official.items(), key=lambda item: (-item[1], item[0])))


def _counts(rows: Sequence[FormatCoverage]) -> list[str]:
    return [f"{sum(getattr(row, name) for row in rows):,}" for name in _COUNTS.values()]


def _facts(row: FormatCoverage) -> list[tuple[str, str]]:
    facts = {
        "Edition": row.edition,
        "Labels": _languages(row.labels),
        "Community": _languages(row.community_labels),
        "Definitions": _languages(row.definitions),
        "Pages": _languages(row.links),
    }
    return [(name, text) for name, text in facts.items() if text]


def _languages(counts: Mapping[str, int]) -> str:
    """Languages with the same count share it."""
    groups = groupby(counts, key=counts.__getitem__)
    return "; ".join(f"{', '.join(languages)} {count:,}" for count, languages in groups)


def _markdown_table(header: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*\[\]<>|$]", r"\\\g<0>", " ".join(text.split()))
