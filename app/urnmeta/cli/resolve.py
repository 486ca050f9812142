"""`urnmeta resolve`."""

from pathlib import Path

import click

from urnmeta.api import Registry
from urnmeta.cli.options import data_option, lang_option
from urnmeta.core.model import VIEWS


@click.command("resolve")
@click.argument("urn")
@lang_option
@click.option("--view", type=click.Choice(VIEWS, case_sensitive=False), help="Default: full.")
@click.option("--base-url", metavar="URL", help="This service's own URL (or URNMETA_BASE_URL).")
@data_option
def command(
    urn: str, lang: str | None, view: str | None, base_url: str | None, data: Path | None
) -> None:
    """Print the URL that a browser asking for URN is sent to."""
    click.echo(Registry(data, base_url=base_url).resolve(urn, language=lang, view=view))
