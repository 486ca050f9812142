"""The `urnmeta` command. Each subcommand is the `command` of the module that bears its name."""

from importlib import import_module
from typing import Any

import click

from urnmeta.errors import NotFound, UrnmetaError

# Imported on demand, so that `resolve` does not pay for Flask or rdflib.
_MODULES = {
    "serve": "serve",
    "resolve": "resolve",
    "describe": "describe",
    "query": "query",
    "search": "search",
    "lookup": "lookup",
    "map": "map_element",
    "explain": "explain",
    "validate": "validate",
    "coverage": "coverage",
    "harvest": "harvest",
    "register": "register",
    "import": "import_file",
    "template": "template",
    "log": "log",
    "undo": "undo",
    "diff": "diff",
    "check-links": "check_links",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = import_module(f"urnmeta.cli.{_MODULES[cmd_name]}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except NotFound as error:
            near = f"\nNear matches: {', '.join(error.suggestions)}" if error.suggestions else ""
            raise click.ClickException(f"{error}{near}") from error
        except UrnmetaError as error:
            raise click.ClickException(str(error)) from error
        except BrokenPipeError:
            raise  # Click ends quietly when the reader of a pipe has had enough.
        except OSError as error:
            place = f": {error.filename}" if error.filename else ""
            raise click.ClickException(f"{error.strerror or error}{place}") from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="urnmeta")
def main() -> None:
    """Resolve, describe and maintain URN:META names for the elements of metadata formats."""
