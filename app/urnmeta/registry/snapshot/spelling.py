"""URNs by their spelling, for formats that ignore case and for what may have been meant."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from difflib import get_close_matches


class Spellings:
    """One format's URNs, in an order that ignores letter case."""

    def __init__(self, urns: list[str]):
        self._urns = sorted(urns, key=str.lower)
        self._prefixes = {urn.partition("-")[0] for urn in urns}

    def like(self, urn: str) -> list[str]:
        return self._urns[slice(*self._span(urn.lower()))]

    def named(self, name: str) -> list[str]:
        """Those with this meta-string, under any of the format's prefixes."""
        return sorted(urn for prefix in self._prefixes for urn in self.like(f"{prefix}-{name}"))

    def around(self, folded: str) -> list[str]:
        first, last = self._span(folded)
        return self._urns[max(0, first - 60) : first] + self._urns[last : last + 60]

    def _span(self, folded: str) -> tuple[int, int]:
        first = bisect_left(self._urns, folded, key=str.lower)
        return first, bisect_right(self._urns, folded, first, key=str.lower)


def near(urn: str, own: Spellings, every: Iterable[Spellings]) -> list[str]:
    """Up to five: other letter case, the same name elsewhere, then close spellings."""
    folded = urn.lower()[:200]
    prefix, _, local = folded.partition("-")
    # Only neighbours in the alphabet are compared, so that a flood of mistakes stays cheap.
    neighbours = sorted(n for n in own.around(folded) if n.startswith(f"{prefix}-"))
    names = {neighbour.lower()[len(prefix) :]: neighbour for neighbour in neighbours}
    close = [names[name] for name in get_close_matches(f"-{local}", names, 5, 0.7)]
    field = own.like(folded.rpartition("-")[0])
    namesakes = sorted(urn for spellings in every for urn in spellings.named(local))
    return list(dict.fromkeys((*own.like(folded), *own.named(local), *field, *close, *namesakes)))[
        :5
    ]
