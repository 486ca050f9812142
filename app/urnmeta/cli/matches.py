"""How `search` and `lookup` print what they find."""

import json
from dataclasses import asdict

import click

from urnmeta.errors import NotFound
from urnmeta.services.find.match import Match


def print_matches(matches: list[Match], text: str, as_json: bool) -> None:
    """Raises `NotFound` if there are none, after printing the empty JSON if that was asked for."""
    if as_json:
        document = {"results": list(map(asdict, matches))}
        click.echo(json.dumps(document, ensure_ascii=False, indent=2))
    if not matches:
        raise NotFound(f"Nothing was found for {text!r}.")
    if not as_json:
        width = max(len(match.urn) for match in matches)
        for match in matches:
            click.echo(f"{match.urn:<{width}}  {_described(match)}")


def _described(match: Match) -> str:
    notes = "; ".join(filter(None, (match.context, "withdrawn" if match.deprecated else "")))
    return (match.label or match.notation) + (notes and f"  [{notes}]")
