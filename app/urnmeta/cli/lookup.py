"""`urnmeta lookup`."""

from pathlib import Path

import click

from urnmeta.cli.matches import print_matches
from urnmeta.cli.options import data_option, json_option, labels_option, lang_option
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.lookup import lookup


@click.command("lookup")
@click.argument("identifier", nargs=-1, required=True, metavar="IDENTIFIER")
@lang_option
@json_option
@data_option
@labels_option
def command(
    identifier: tuple[str, ...],
    lang: str | None,
    as_json: bool,
    data: Path | None,
    labels: str | None,
) -> None:
    """Find the URN for a URL, an XPath, dcterms:title, '245$a' and the like."""
    text = " ".join(identifier)
    matches = lookup(Snapshot.open(data, labels), text, language=lang)
    document = {"results": [match.as_json() for match in matches]}
    print_matches(matches, text, document if as_json else None)
