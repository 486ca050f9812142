"""`urnmeta diff`."""

import json

import click

from urnmeta.cli.options import json_option, labels_option
from urnmeta.maintenance.edit.differences import diff


@click.command("diff")
@click.argument("old")
@click.argument("new")
@json_option
@labels_option
def command(old: str, new: str, as_json: bool, labels: str | None) -> None:
    """List what differs between two data folders. The name `shipped` stands for no folder."""
    found = diff(*(None if name == "shipped" else name for name in (old, new)), labels=labels)
    if as_json:
        results = [{**vars(each), "facts": [f._asdict() for f in each.facts]} for each in found]
        click.echo(json.dumps({"results": results}, ensure_ascii=False, indent=2))
    else:
        click.echo("\n".join(map(str, found)) or "No differences.")
