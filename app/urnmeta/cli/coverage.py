"""`urnmeta coverage`."""

import json
from dataclasses import asdict
from pathlib import Path

import click

from urnmeta.cli.options import data_option, json_option, labels_option
from urnmeta.errors import UnknownFormat
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.coverage.sample import label_samples
from urnmeta.services.coverage.table import coverage
from urnmeta.services.coverage.text import as_markdown, as_table


@click.command("coverage")
@click.argument("codes", nargs=-1, metavar="[CODE]...")
@json_option
@click.option("--markdown", is_flag=True, help="Print a page that also credits each source.")
@data_option
@labels_option
def command(
    codes: tuple[str, ...], as_json: bool, markdown: bool, data: Path | None, labels: str | None
) -> None:
    """Show each format's elements, languages, links and gaps."""
    if as_json and markdown:
        raise click.UsageError("Choose either --json or --markdown.")
    snapshot = Snapshot.open(data, labels)
    wanted = {code.lower() for code in codes}
    if unknown := sorted(wanted.difference(snapshot.codes)):
        known = ", ".join(snapshot.codes)
        raise UnknownFormat(f"{unknown[0]!r} is not a format code. Registered: {known}.")
    rows = [row for row in coverage(snapshot) if row.code in wanted or not wanted]
    samples = label_samples(snapshot)
    if as_json:
        judged = {language: sample._asdict() for language, sample in samples.items()}
        document = {"formats": list(map(asdict, rows)), "label_samples": judged}
        click.echo(json.dumps(document, ensure_ascii=False, indent=2))
    else:
        click.echo(as_markdown(rows, samples) if markdown else as_table(rows))
