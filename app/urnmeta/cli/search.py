"""`urnmeta search`."""

from pathlib import Path

import click

from urnmeta.cli.matches import print_matches
from urnmeta.cli.options import data_option, json_option, labels_option, lang_option
from urnmeta.errors import NotFound
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.search import DEFAULT_LIMIT, MAX_LIMIT, search_page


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
@click.option("--offset", type=click.IntRange(0), default=0, help="Results to pass over first.")
@json_option
@data_option
@labels_option
def command(
    words: tuple[str, ...],
    lang: str | None,
    format: str | None,
    limit: int,
    offset: int,
    as_json: bool,
    data: Path | None,
    labels: str | None,
) -> None:
    """Find elements by notation, by label in any language, or by an everyday word."""
    text = " ".join(words)
    snapshot = Snapshot.open(data, labels)
    page = search_page(snapshot, text, language=lang, format=format, limit=limit, offset=offset)
    if page.did_you_mean and not as_json:
        click.echo(f"Did you mean {page.did_you_mean!r}?", err=True)
    if page.total and not page.results and not as_json:
        raise NotFound(f"The offset is past the last of the {page.total} results.")
    print_matches(page.results, text, page.as_json() if as_json else None)
