"""`urnmeta log`."""

from pathlib import Path

import click

from urnmeta.cli.changes import required_folder
from urnmeta.cli.options import data_option
from urnmeta.maintenance.edit.undo import log


@click.command("log")
@click.argument("urn", required=False)
@data_option
def command(urn: str | None, data: Path | None) -> None:
    """List a data folder's changes, the newest first; with URN, what each did to that element."""
    entries = log(required_folder(data), urn)
    for entry in entries:
        click.echo(str(entry))
        for _, particulars in entry.effects.values() if urn else ():
            click.echo(f"  {particulars}")
    if not entries:
        click.echo("No changes are recorded.")
