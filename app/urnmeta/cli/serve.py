"""`urnmeta serve`. Its options are the settings."""

from dataclasses import fields
from typing import Any

import click

from urnmeta.errors import InvalidInput
from urnmeta.settings import Settings


def _serve(**options: Any) -> None:
    try:
        from urnmeta.web.server.master import serve  # Too slow for --help.
    except ModuleNotFoundError as error:
        message = f"Serving needs a POSIX system such as Linux; {error.name} is not available here."
        raise click.ClickException(message) from error

    try:
        settings = Settings(**options)
    except InvalidInput as error:
        raise click.UsageError(str(error)) from error
    serve(settings)


command = click.Command(
    "serve",
    callback=_serve,
    help="Run the resolver, the site and the SPARQL endpoint. SIGHUP reloads the data folder.",
    params=[
        click.Option(
            [f"--{setting.name.replace('_', '-')}"],
            default=setting.default,
            envvar=f"URNMETA_{setting.name.upper()}",
            help=setting.metadata["help"],
            show_default=setting.default != "",
            show_envvar=True,
        )
        for setting in fields(Settings)
    ],
)
