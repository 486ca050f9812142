"""`urnmeta search`."""

from pathlib import Path

import click

from urnmeta.cli.matches import print_matches
from urnmeta.cli.options import data_option, json_option, lang_option
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.search import DEFAULT_LIMIT, MAX_LIMIT, search


@click.command("search")
@click.argument("words", nargs=-1, required=True)
@lang_option
@click.option("--format", metavar="CODE", help="Only this format, such as marc.")
@click.option(
    "--limit",
    type=click.IntRange(1, MAX_LIMIT),
    default=DEFAULT_LIMIT,
    show_default=True,
    help="Most results to print.",
)
@json_option
@data_option
def command(
    words: tuple[str, ...],
    lang: str | None,
    format: str | None,
    limit: int,
    as_json: bool,
    data: Path | None,
) -> None:
    """Find elements by notation, or by label in any language."""
    text = " ".join(words)
    matches = search(Snapshot.open(data), text, language=lang, format=format, limit=limit)
    print_matches(matches, text, as_json)
