"""Rules about documentation links: whole sites that have moved, and pages that are dead."""

from collections.abc import Collection

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.submit import submit
from urnmeta.maintenance.edit.values import web_url
from urnmeta.maintenance.edit.view import PathName
from urnmeta.registry.folder.contents import Move


def move_links(data: PathName, old: str, new: str, *, dry_run: bool = False) -> ChangeReport:
    """Move every documentation link under the base URL `old` to `new`, now and after upgrades."""
    bases = [web_url(old), web_url(new)]
    if any(base.endswith("/") for base in bases):
        bases = [base.removesuffix("/") + "/" for base in bases]
    move = Move(*bases)
    if move.old == move.new:
        raise InvalidInput("The old base URL and the new one are the same.")

    def edit(change: Change) -> None:
        for element in change.before.elements():
            if any(move.apply(link.url) != link.url for link in element.links):
                change.touched.add(element.urn)
        if change.touched:
            change.contents.moves.append(move)
        elif move not in change.contents.moves:
            raise InvalidInput(f"No documentation link is under {move.old}")

    return submit(data, f"import --move-links {move.old} {move.new}", edit, dry_run)


def mark_links(
    data: PathName, *, dead: Collection[str] = (), alive: Collection[str] = ()
) -> ChangeReport:
    """Have resolution pass over the `dead` URLs, and use the `alive` ones again."""

    def edit(change: Change) -> None:
        marked = change.contents.dead
        change.contents.dead = marked.difference(alive).union(dead)
        if flipped := marked ^ change.contents.dead:
            change.touched.update(element.urn for element in change.before.mentioning(flipped))

    return submit(data, "check-links --apply", edit)
