"""What the commands that change a data folder share."""

from pathlib import Path

import click

from urnmeta.maintenance.edit.report import ChangeReport

dry_run_option = click.option(
    "--dry-run", is_flag=True, help="List what would be added, changed and withdrawn."
)


def required_folder(data: Path | None) -> Path:
    if data is None:
        raise click.UsageError("Name your data folder with --data DIR or URNMETA_DATA.")
    return data


def show_report(report: ChangeReport) -> None:
    for warning in report.warnings:
        click.echo(f"Warning: {warning}", err=True)
    click.echo(str(report))
