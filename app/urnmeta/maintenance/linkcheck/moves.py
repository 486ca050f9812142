"""Find the rules that would follow a site's move in one step."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile

from urnmeta.maintenance.linkcheck.report import LinkResult, Outcome, SuggestedMove
from urnmeta.registry.folder.contents import Move

_WORKING = (Outcome.OK, Outcome.MOVED, Outcome.MISSING_ANCHOR)


def suggest_moves(links: Sequence[LinkResult]) -> list[SuggestedMove]:
    """Rules that mend several links each, and that no working page contradicts."""
    homes = {link.page: _home(link) for link in links if link.outcome in _WORKING}
    weights = Counter(link.page for link in links)

    @cache
    def holds(move: Move) -> bool:
        return all(move.apply(page) in (page, home) for page, home in homes.items())

    groups = defaultdict(list)
    for page, home in homes.items():
        if home != page and (move := next(filter(holds, _candidates(page, home)), None)):
            groups[move].append(page)
    suggestions = [_narrowed(move, pages, weights) for move, pages in sorted(groups.items())]
    return [suggestion for suggestion in suggestions if suggestion.links > 1]


def _home(link: LinkResult) -> str:
    """Where the page is now. A new anchor stays on, so that no rule will fit."""
    return (link.moved_to or link.url).removesuffix(link.url[len(link.page) :])


def _candidates(page: str, home: str) -> Iterator[Move]:
    """The rules that would take the page to its new home, widest first."""
    for end in range(page.index("//") + 3, len(page) + 1):
        if page[end - 1] == "/" and home.endswith(page[end - 1 :]):
            yield Move(page[:end], home[: len(home) - len(page) + end])
    if "#" not in home and not page.endswith("/") and not home.endswith("/"):
        yield Move(page, home)


def _narrowed(move: Move, pages: list[str], weights: Counter[str]) -> SuggestedMove:
    """Down to the folder that the pages share: nothing is known about the rest of the site."""
    folders = [page[len(move.old) :].partition("?")[0].split("/")[:-1] for page in pages]
    shared = takewhile(lambda names: len(set(names)) == 1, zip(*folders, strict=False))
    folder = "".join(f"{names[0]}/" for names in shared)
    links = sum(weights[page] for page in pages)
    return SuggestedMove(old=move.old + folder, new=move.new + folder, links=links)
