"""`urnmeta validate`."""

from pathlib import Path

import click

from urnmeta.cli.options import data_option
from urnmeta.registry.validation import validate


@click.command("validate")
@data_option
def command(data: Path | None) -> None:
    """Check the registry against its SHACL shapes and its ledger."""
    report = validate(data)
    for found in (*report.warnings, *report.violations):
        click.echo(f"{found.severity}: {found}")
    counts = f"violations: {len(report.violations):,}, warnings: {len(report.warnings):,}"
    verdict = "Valid" if report.conforms else "Not valid"
    click.echo(f"{verdict}. Elements: {report.elements:,}, {counts}.")
    if not report.conforms:
        raise SystemExit(1)
