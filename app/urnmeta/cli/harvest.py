"""`urnmeta harvest`."""

from pathlib import Path

import click

from urnmeta.cli.options import data_option


@click.command("harvest")
@click.argument("codes", nargs=-1, metavar="[CODE]...")
@click.option(
    "--from",
    "source",
    type=click.Path(path_type=Path),
    metavar="PATH",
    help="Read this folder, and download nothing. With --data, one changed file will do.",
)
@click.option("--edition", help="What the publisher calls the new files. Needs --data.")
@click.option("--dry-run", is_flag=True, help="List what would be added, changed and withdrawn.")
@click.option("--definitions", is_flag=True, help="Keep the agencies' prose. Needs --data.")
@click.option("--list-unplaced", is_flag=True, help="List each row that could not be placed.")
@click.option("--list-suspects", is_flag=True, help="List each label that looks wrong.")
@data_option
def command(
    codes: tuple[str, ...],
    source: Path | None,
    edition: str | None,
    dry_run: bool,
    definitions: bool,
    list_unplaced: bool,
    list_suspects: bool,
    data: Path | None,
) -> None:
    """Read formats and crosswalks from the agencies' files.

    A CODE is a format, a crosswalk such as marc-bf, or "crosswalks". Without one, all that is
    shipped is read. The result goes to the folder in --data, or else replaces data/ of a checkout.
    """
    from urnmeta.maintenance.harvest.run import (  # Too slow for `urnmeta --help`.
        NeedsDataFolder,
        harvest,
    )

    try:
        report = harvest(
            codes,
            source=source,
            data=data,
            definitions=definitions,
            edition=edition,
            dry_run=dry_run,
        )
    except NeedsDataFolder as error:
        raise click.UsageError(str(error)) from error
    for warning in report.changes.warnings:
        click.echo(f"Warning: {warning}", err=True)
    if list_unplaced:
        for format in report.formats:
            for row, reason in format.unplaced:
                click.echo(f"{format.code}\t{reason}\t{' '.join(row.split())}")
        for crosswalk in report.crosswalks:
            for row, reason in crosswalk.unplaced:
                click.echo(f"{crosswalk.id}\t{reason}\t{row}")
    for format in report.formats if list_suspects else ():
        for suspect in format.suspects:
            click.echo("\t".join(suspect))
    click.echo(str(report))
