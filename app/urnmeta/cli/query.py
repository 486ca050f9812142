"""`urnmeta query`: ask the registry, or another endpoint, in SPARQL."""

import shutil
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import IO

import click

from urnmeta.cli.options import data_option, labels_option
from urnmeta.core.media import RDF_MEDIA
from urnmeta.errors import InvalidInput
from urnmeta.parsing.text import decode_text
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.sparql.engine import Engine
from urnmeta.services.sparql.query import SPREADSHEET, TABLE_MEDIA, Query, too_long
from urnmeta.services.sparql.results import QueryResult, read_result
from urnmeta.settings import Settings

_NAMES = ["table", *(media.name for media in (*TABLE_MEDIA, SPREADSHEET, *RDF_MEDIA))]
# Text from a store must not break a row or command the terminal.
_CONTROLS = {code: repr(chr(code))[1:-1] for code in (*range(32), *range(127, 160))}


@click.command("query")
@click.argument("text", metavar="[QUERY | -]", required=False)
@click.option("--file", type=click.File("rb"), help="Read the query from this file.")
@click.option(
    "--as",
    "output",
    type=click.Choice(_NAMES, case_sensitive=False),
    help="The default is table, or turtle for CONSTRUCT and DESCRIBE.",
)
@click.option("--endpoint", metavar="URL", help="Ask this SPARQL endpoint instead.")
@data_option
@labels_option
def command(
    text: str | None,
    file: IO[bytes] | None,
    output: str | None,
    endpoint: str | None,
    data: Path | None,
    labels: str | None,
) -> None:
    """Run a SPARQL query: the argument, a file, or - for standard input.

    Prefixes such as um, rdfs, owl, skos, dcterms, dc, bf and rdam need no declaration.
    """
    if (text is None) == (file is None):
        raise click.UsageError("Give one query: as the argument, as - or with --file.")
    settings = _settings(endpoint)
    if text is None or text == "-":
        text = _read(file or sys.stdin.buffer, settings.max_query_bytes)
    query = Query(text)
    query.check(settings.max_query_bytes)
    output = output or ("turtle" if query.builds_graph else "table")
    media = query.media_named(output)
    if query.form and not media and (query.builds_graph or output != "table"):
        names = ", ".join(media.name for media in query.downloads)
        raise click.UsageError(f"--as {output} does not fit {query.form}. Use one of: {names}.")
    snapshot = None if settings.sparql_endpoint else Snapshot.open(data, labels)
    with closing(Engine(settings)) as engine:
        if media is None:
            click.echo(_table(read_result(engine, snapshot, query)))
            return
        with engine.run(snapshot, query, media) as result:
            _print(result)


def _settings(endpoint: str | None) -> Settings:
    settings = Settings.from_environment()
    try:
        return replace(settings, sparql_endpoint=endpoint) if endpoint else settings
    except InvalidInput:
        raise click.BadParameter("not an http or https URL.", param_hint="--endpoint") from None


def _read(file: IO[bytes], max_bytes: int) -> str:
    most = 4 * max_bytes + 4  # The limit is on UTF-8; no encoding takes more room than this.
    if len(content := file.read(most + 1)) > most:
        raise too_long(max_bytes)
    return decode_text(content)


def _print(result: IO[bytes]) -> None:
    shutil.copyfileobj(result, sys.stdout.buffer)
    result.seek(max(0, result.tell() - 1))
    if result.read() not in (b"", b"\n"):
        sys.stdout.buffer.write(b"\n")
    sys.stdout.buffer.flush()


def _table(result: QueryResult) -> str:
    if result.boolean is not None:
        return str(result.boolean).lower()
    rows = [
        [row[name].value.translate(_CONTROLS) if name in row else "" for name in result.variables]
        for row in result.terms
    ]
    widths = [max(map(len, column)) for column in zip(result.variables, *rows, strict=True)]
    lines = [result.variables, ["-" * width for width in widths], *rows]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
