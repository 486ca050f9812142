"""Whether a page has the places that links point at."""

from collections.abc import Collection

from urnmeta.maintenance.linkcheck.page import Page
from urnmeta.maintenance.linkcheck.report import Outcome

# That not one of so many is in the HTML is itself a sign of a script at work.
_MANY_ANCHORS = 20


def absent_anchors(page: Page | None, fragments: Collection[str]) -> dict[str, tuple[Outcome, str]]:
    """The outcome and the reason for each fragment that was not found in the page."""
    # What follows :~: is text for the browser to find.
    names = {fragment: fragment.partition(":~:")[0] for fragment in fragments}
    names = {fragment: name for fragment, name in names.items() if name.lower() not in ("", "top")}
    if page is None:
        return dict.fromkeys(names, (Outcome.OK, "the page is not HTML"))
    anchors = set(page.anchors)
    absent = {f: name for f, name in names.items() if anchors.isdisjoint(page.spellings(name))}
    if page.cut:
        return dict.fromkeys(absent, (Outcome.OK, "the page is too long to read to the end"))
    scripted = page.filled_by_script or (page.has_own_script and len(names) >= _MANY_ANCHORS)
    # A page that has some of the anchors in its HTML would have the others there too.
    if page.computes_ids or (scripted and len(absent) == len(names)):
        return dict.fromkeys(absent, (Outcome.OK, "the page's script may make it"))
    folded = {anchor.lower() for anchor in anchors}
    return {
        fragment: (Outcome.MISSING_ANCHOR, _reason(page.spellings(name), folded))
        for fragment, name in absent.items()
    }


def _reason(spellings: set[str], folded_anchors: set[str]) -> str:
    if any(spelling.lower() in folded_anchors for spelling in spellings):
        return "the page has it only in another letter case"
    return "the page has no such id or name"
