"""`urnmeta undo`."""

from pathlib import Path

import click

from urnmeta.cli.changes import dry_run_option, required_folder, show_report
from urnmeta.cli.options import data_option
from urnmeta.maintenance.edit.undo import undo


@click.command("undo")
@dry_run_option
@data_option
def command(data: Path | None, dry_run: bool) -> None:
    """Take back a data folder's last change; run again, the one before it.

    A URN that the change minted is withdrawn, never deleted.
    """
    show_report(undo(required_folder(data), dry_run=dry_run))
