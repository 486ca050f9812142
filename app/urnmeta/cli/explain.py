"""urnmeta explain"""

from pathlib import Path

import click

from urnmeta.cli.explanation_text import json_text, lines
from urnmeta.cli.migration_text import migration_lines
from urnmeta.cli.options import data_option, json_option, labels_option, lang_option
from urnmeta.cli.progress import reading_progress
from urnmeta.errors import InvalidInput
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.explain.explain import explain, marc_format
from urnmeta.services.explain.marc.scheme import MARC_FORMATS
from urnmeta.settings import Settings


def _format(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    try:
        return marc_format(text) if text else None
    except InvalidInput as error:
        raise click.BadParameter(str(error)) from None


@click.command("explain")
@click.argument("file", type=click.Path(allow_dash=True, readable=False))
@lang_option
@click.option(
    "--format",
    callback=_format,
    metavar="CODE",
    help=f"Which MARC it is: {', '.join(MARC_FORMATS)}. Otherwise the content tells.",
)
@click.option("--encoding", help="Of a file that is not Unicode, such as windows-1251.")
@click.option("--to", metavar="CODE", help="Report what converting to this format would lose.")
@json_option
@data_option
@labels_option
def command(
    file: str,
    lang: str | None,
    format: str | None,
    encoding: str | None,
    to: str | None,
    as_json: bool,
    data: Path | None,
    labels: str | None,
) -> None:
    """Name and link every element in a FILE of records, or in standard input (-)."""
    settings = Settings.from_environment()
    base_url = settings.base_url or f"http://{settings.address}"
    with click.open_file(file, "rb") as stream, reading_progress(stream) as progress:
        snapshot = Snapshot.open(data, labels)
        explanation = explain(
            snapshot,
            stream,
            language=lang,
            format=format,
            encoding=encoding,
            settings=settings,
            base_url=base_url,
            to=to,
            progress=progress,
        )
    report = migration_lines(explanation.migration) if explanation.migration else None
    click.echo(json_text(explanation) if as_json else "\n".join(lines(explanation, report)))
