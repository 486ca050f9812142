"""What a page's scripts could do to its anchors, as far as can be told without running them."""

import re
from dataclasses import dataclass, field

_COUNTS_VISITS = re.compile(
    r"analytics|tag_?manager|gtag|\bgtm\b|\b_?ga[q(]|\bga\.js|datalayer|matomo|piwik|_paq"
    r"|plausible|siteimprove|adobedtm|beacon|\bstats?\b|\btrack(er|ing)?\b|consent|\bcount(er)?\.js",
    re.IGNORECASE,
)
_READS_FRAGMENT = re.compile(r"location\.hash|hashchange")
_WRITES_CONTENT = re.compile(
    r"innerHTML|insertAdjacent|document\.write|createElement\((?!.script)"
    r"|\.(append|html)\(|\bfetch\(|^\s*import\b"
)
_SETS_ID = r"""(?:\.id\s*=(?!=)|(?:setAttribute|attr)\(\s*["']id["']\s*,|\bid=\\?(?=["']))\s*"""
_QUOTED_NAME = r"""["']([\w.:-]+)\\?["'](?!\s*\+)"""
_LITERAL_ID = re.compile(_SETS_ID + _QUOTED_NAME)
_COMPUTED_ID = re.compile(rf"{_SETS_ID}(?!\s|{_QUOTED_NAME})")


@dataclass
class Scripts:
    """The sum of a page's scripts. Those that only count visits are left out."""

    ids: set[str] = field(default_factory=set)
    compute_ids: bool = False
    read_fragment: bool = False
    may_write: bool = False

    def add_file(self, address: str) -> None:
        self.may_write |= not _COUNTS_VISITS.search(address)

    def add_code(self, code: str) -> None:
        self.ids.update(_LITERAL_ID.findall(code))
        if not _COUNTS_VISITS.search(code):
            self.compute_ids |= bool(_COMPUTED_ID.search(code))
            self.read_fragment |= bool(_READS_FRAGMENT.search(code))
            self.may_write |= bool(_WRITES_CONTENT.search(code))
