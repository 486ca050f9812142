"""`urnmeta describe`."""

from pathlib import Path

import click

from urnmeta.api import Registry
from urnmeta.cli.options import data_option, labels_option
from urnmeta.core.media import RDF_SYNTAXES


@click.command("describe")
@click.argument("urn")
@click.option(
    "--as",
    "syntax",
    type=click.Choice(list(RDF_SYNTAXES), case_sensitive=False),
    default="turtle",
    show_default=True,
)
@data_option
@labels_option
def command(urn: str, syntax: str, data: Path | None, labels: str | None) -> None:
    """Print the RDF description of the element that URN names."""
    click.echo(Registry(data, labels=labels).describe(urn, syntax=syntax).encode(), nl=False)
