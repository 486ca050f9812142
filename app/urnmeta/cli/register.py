"""`urnmeta register`."""

from pathlib import Path
from typing import Any

import click

from urnmeta.cli.changes import dry_run_option, required_folder, show_report
from urnmeta.cli.options import LANGUAGE_TAG, data_option
from urnmeta.maintenance.edit.register import register


@click.command("register")
@click.argument("prefix")
@click.option("--name", help="The name of the format or sub-namespace.")
@click.option("--agency", help="The body that maintains the format.")
@click.option("--homepage", metavar="URL", help="The agency's page about the format.")
@click.option(
    "--resolver", metavar="BASE", help='Send its URNs to this URL, which ends in /. "" ends that.'
)
@click.option("--lang", "language", type=LANGUAGE_TAG, help="Its own language, if not English.")
@click.option("--ignore-case", is_flag=True, help="Letter case in its names does not count.")
@dry_run_option
@data_option
def command(prefix: str, data: Path | None, **options: Any) -> None:
    """Add a format code or a sub-namespace, or change one.

    A new format code needs --name, --agency and --homepage, and a new sub-namespace --name. For a
    registered PREFIX, give only what changes.
    """
    show_report(register(required_folder(data), prefix, **options))
