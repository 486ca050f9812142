"""How `search` and `lookup` print what they find."""

import json
from typing import Any

import click

from urnmeta.errors import NotFound
from urnmeta.services.find.match import Match


def print_matches(matches: list[Match], text: str, document: dict[str, Any] | None) -> None:
    """Prints the JSON `document` instead, if there is one. Raises `NotFound` for no matches."""
    if document:
        click.echo(json.dumps(document, ensure_ascii=False, indent=2))
    if not matches:
        raise NotFound(f"Nothing was found for {text!r}.")
    width = max(len(match.urn) for match in matches)
    for match in () if document else matches:
        notes = f"  [{'; '.join(match.notes)}]" if match.notes else ""
        click.echo(f"{match.urn:<{width}}  {match.label or match.notation}{notes}")
