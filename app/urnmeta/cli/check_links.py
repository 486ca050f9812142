"""`urnmeta check-links`."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from urnmeta.cli.changes import required_folder
from urnmeta.cli.options import data_option, json_option
from urnmeta.maintenance.linkcheck.check import DEFAULT_RATE, DEFAULT_TIMEOUT, check_links
from urnmeta.maintenance.linkcheck.report_text import as_text

_POSITIVE = click.FloatRange(min=0, min_open=True)


@click.command("check-links", context_settings={"show_default": True})
@click.argument("codes", nargs=-1, metavar="[CODE]...")
@click.option("--apply", is_flag=True, help="Mark dead links, and unmark those that work again.")
@click.option("--rate", type=_POSITIVE, default=DEFAULT_RATE, help="Requests a second to one host.")
@click.option("--timeout", type=_POSITIVE, default=DEFAULT_TIMEOUT, help="Seconds for one request.")
@json_option
@data_option
def command(
    codes: tuple[str, ...], apply: bool, as_json: bool, data: Path | None, **limits: Any
) -> None:
    """Fetch the documentation pages and report the links that have rotted.

    An interrupted check goes on where it stopped. The exit code is 1 if readers are still being
    sent to a dead link.
    """
    folder = required_folder(data) if apply else data
    try:
        with _progress_bar() as progress:
            report = check_links(codes, data=folder, apply=apply, progress=progress, **limits)
    except KeyboardInterrupt:
        raise click.ClickException("Interrupted. Run the same command to go on.") from None
    if as_json:
        click.echo(json.dumps({"counts": report.counts, **asdict(report)}, indent=2))
    else:
        click.echo(as_text(report, str(data) if data else None))
    if report.newly_dead and not apply:
        sys.exit(1)


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], object]]:
    """It appears once the total is known. A log gets an update only twice a minute."""
    seconds = 0.1 if sys.stderr.isatty() else 30
    with ExitStack() as stack:

        @cache
        def bar(total: int) -> "tqdm[Any]":
            options: dict[str, Any] = {"miniters": 1, "mininterval": seconds, "disable": not total}
            return stack.enter_context(tqdm(desc="Checking", total=total, unit="page", **options))

        yield lambda done, total: bar(total).update(done - bar(total).n)
