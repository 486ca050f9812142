"""`urnmeta import`."""

from pathlib import Path
from typing import Any

import click

from urnmeta.cli.changes import dry_run_option, required_folder, show_report
from urnmeta.cli.options import LANGUAGE_TAG, data_option
from urnmeta.maintenance.edit.links import move_links
from urnmeta.maintenance.importing import import_file


@click.command("import")
@click.argument("file", required=False, type=click.Path(dir_okay=False, path_type=Path))
@click.option("--prefix", help="The registered prefix for a schema, or for a column of ids.")
@click.option("--mint", is_flag=True, help="Let a spreadsheet add elements that do not exist.")
@click.option("--lang", "language", type=LANGUAGE_TAG, help="For rows that give no language.")
@click.option("--encoding", help="Of a CSV or TSV file, where it cannot be told: shift_jis.")
@click.option("--record-type", metavar="LETTERS", help="Put before Avram's tags, as bd in bd245.")
@click.option("--edition", help="The file's edition, as its publisher calls it.")
@click.option("--issued", metavar="DATE", help="The edition's date in EDTF: 2010-05, 2010?.")
@click.option(
    "--crosswalk", metavar="NAME", help="What to call a crosswalk. Default: the file's name."
)
@click.option(
    "--owner", metavar="NAME", help="The library whose local elements or crosswalk it is."
)
@click.option(
    "--move-links",
    "move",
    nargs=2,
    metavar="OLD NEW",
    help="In place of FILE: move all links from one base URL to another.",
)
@dry_run_option
@data_option
def command(
    file: Path | None,
    move: tuple[str, str] | None,
    dry_run: bool,
    data: Path | None,
    **options: Any,
) -> None:
    """Import a spreadsheet, crosswalk, XML Schema, RDF vocabulary or Avram file, all or nothing.

    A spreadsheet is CSV, TSV or XLSX, with the column urn (or id, with --prefix) and any of
    language, label, url, view, definition, parent, same_as, status, replaced_by, value,
    repeatable and owner. A crosswalk is SSSOM, or a spreadsheet with the columns from, to and any
    of path, condition and outcome.
    """
    folder = required_folder(data)
    if file and not move:
        show_report(import_file(folder, file, dry_run=dry_run, **options))
    elif move and not file and not any(options.values()):
        show_report(move_links(folder, *move, dry_run=dry_run))
    else:
        raise click.UsageError("Give either FILE with its options, or --move-links OLD NEW.")
