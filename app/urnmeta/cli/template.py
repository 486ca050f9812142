"""`urnmeta template`."""

import os
import stat
import sys
from pathlib import Path

import click

from urnmeta.cli.options import LANGUAGE_TAG, data_option, labels_option
from urnmeta.maintenance.sheets.template import (
    FILE_ENCODING,
    as_text,
    template_rows,
    write_template,
)


@click.command("template")
@click.argument("prefix")
@click.option("--lang", type=LANGUAGE_TAG, required=True, help="The language to translate into.")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A new .csv, .tsv or .xlsx file. Default: CSV on standard output.",
)
@data_option
@labels_option
def command(
    prefix: str, lang: str, output: Path | None, data: Path | None, labels: str | None
) -> None:
    """Write a spreadsheet of the elements under PREFIX, to fill in and import."""
    if output:
        count = write_template(output, prefix, language=lang, data=data, labels=labels)
        click.echo(f"Wrote {count:,} rows to {click.format_filename(output)}.")
    else:
        text = as_text(template_rows(prefix, lang, data, labels))
        click.echo(text.encode(FILE_ENCODING if _prints_to_file() else "utf-8"), nl=False)


def _prints_to_file() -> bool:
    try:
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    except OSError:
        return False
