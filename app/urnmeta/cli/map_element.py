"""`urnmeta map`."""

import json
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import click

from urnmeta.cli.explanation_text import safe
from urnmeta.cli.options import data_option, json_option, labels_option, lang_option
from urnmeta.core.crosswalk import SEE_ROW
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.crosswalk.conversions import Conversion, Namer, conversions, meant
from urnmeta.services.crosswalk.pairs import format_prefix, no_crosswalk, short_name

# Of one crosswalk, when all are asked for.
_MOST_RULES = 12


@click.command("map")
@click.argument("element", nargs=-1, required=True, metavar="ELEMENT")
@click.option("--to", metavar="CODE", help="Only the crosswalk to this format, such as mods or bf.")
@lang_option
@json_option
@data_option
@labels_option
def command(
    element: tuple[str, ...],
    to: str | None,
    lang: str | None,
    as_json: bool,
    data: Path | None,
    labels: str | None,
) -> None:
    """Show what an ELEMENT becomes in other formats. It is named as for lookup: '264$b'."""
    snapshot = Snapshot.open(data, labels)
    prefix = format_prefix(snapshot, to) if to else ""
    elements = meant(snapshot, " ".join(element), prefix)
    found = conversions(snapshot, elements, prefix, lang)
    if as_json:
        results = [each.as_json() for each in found]
        click.echo(json.dumps({"results": results}, ensure_ascii=False, indent=2))
    if not found:
        raise no_crosswalk(snapshot, [elements[0].format_code])
    if as_json:
        return
    for match in map(Namer(snapshot, lang).match, (each.urn for each in elements)):
        click.echo(safe("  ".join(filter(None, (match.notation, match.label, match.urn)))))
    for _, group in groupby(found, lambda each: each.crosswalk):
        click.echo("\n".join(_crosswalk(snapshot, list(group), None if to else _MOST_RULES)))


def _crosswalk(snapshot: Snapshot, rules: list[Conversion], most: int | None) -> Iterator[str]:
    first, shown = rules[0], rules[:most]
    credit = ", ".join(filter(None, (first.publisher or first.crosswalk, first.edition)))
    credit += f"; {first.relation}" if first.relation else ""
    yield ""
    yield click.style(safe(short_name(snapshot, first.format)), bold=True) + safe(f" ({credit})")
    if first.notice:
        yield click.style(safe(f"  {first.notice}"), fg="yellow")
    width = min(32, max(len(rule.source_path) for rule in shown))
    for rule in shown:
        notes = (rule.row, rule.model_labelled and "model-labelled", rule.erratum, rule.prose)
        note = "; ".join(each for each in notes if isinstance(each, str))
        line = safe(f"  {rule.source_path:<{width}}  {'  '.join(filter(None, _result(rule)))}")
        yield line + (note and click.style(safe(f"  [{note}]"), dim=True))
    if more := len(rules) - len(shown):
        yield f"  and {more:,} more with --to {first.format}"


def _result(rule: Conversion) -> Iterator[str | None]:
    yield f"-> {rule.path}" if rule.urn else rule.outcome.replace("_", " ")
    if rule.label and rule.label.lower().replace(" ", "") not in (rule.path or "").lower():
        yield rule.label
    yield rule.sets and f"with {rule.sets}"
    yield rule.condition and f"if {rule.condition.replace(SEE_ROW, 'a condition in the row holds')}"
