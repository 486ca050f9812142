"""What an HTML page says of itself: its anchors, its scripts, and whether it is only a notice."""

import codecs
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from urllib.parse import unquote

import webencodings
from lxml import etree

# Documentation may well mention captchas or maintenance, but then it has more to say than this.
_MOST_TEXT = 1500


class Notice(StrEnum):
    """A page that stands in for the one asked for, whatever status it comes with."""

    CHALLENGE = "a bot check"
    OUTAGE = "a notice of an outage"
    NOT_FOUND = "a page that says it is not found"


_CHALLENGE_WORDS = re.compile(
    r"^just a moment|^attention required|^access denied|^request rejected|^client challenge"
    r"|checking (if the site connection|your browser)|pardon our interruption|ddos.guard"
    r"|(verify|verifying|confirm|prove) (that )?you('re| are) (a )?human|not a (ro)?bot\b"
    r"|are you a (robot|human)|enable javascript and cookies|unusual traffic|captcha"
    r"|incapsula incident|you have been blocked"
)
_CHALLENGE_MARKUP = re.compile(
    r"_cf_chl_opt|cf-browser-verification|challenge-form|anubis_challenge|captcha-delivery"
    r"|px-captcha|awswafintegration"
)
_OUTAGE_WORDS = re.compile(
    r"(down for|closed for|under|undergoing|scheduled) maintenance|maintenance mode"
    r"|(temporarily|service) unavailable|be back (soon|shortly)"
)
_NOT_FOUND_TITLE = re.compile(r"\b(page|file|404)\W+not found|^not found$|^error 404\b")


def _notice_in(title: str, text: str, markup: str) -> Notice | None:
    """What kind of notice a page is, if any. `text` is all that a reader sees, title first."""
    if len(text) > _MOST_TEXT:
        return None
    words = text.lower().replace("’", "'")
    if _CHALLENGE_WORDS.search(words) or _CHALLENGE_MARKUP.search(markup.lower()):
        return Notice.CHALLENGE
    if _OUTAGE_WORDS.search(words):
        return Notice.OUTAGE
    return Notice.NOT_FOUND if _NOT_FOUND_TITLE.search(title.lower()) else None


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
class _Scripts:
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


_META_CHARSET = re.compile(
    rb"""<(?:meta|\?xml)[^>]+?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I
)
_REFRESH = re.compile(r"""\s*\d[\d.]{0,5}\s*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)""", re.I)
_SCRIPT_TYPE = re.compile(r"^$|module|(java|ecma)script", re.I)
_CONTAINERS = frozenset({"div", "main", "section", "article", "ul", "ol", "dl"})
# A page with less text than this is only a frame for what its scripts will bring.
_SHELL_TEXT = 200
_NOT_IN_PYTHON = ("replacement", "x-user-defined")


@dataclass(frozen=True, kw_only=True)
class Page:
    """`filled_by_script`: its content, or the choice of a place in it, may be a script's work.

    `cut`: only its beginning was read. `refresh`: where it sends the browser instead.
    """

    anchors: tuple[str, ...]
    encoding: str
    cut: bool
    has_own_script: bool
    computes_ids: bool
    filled_by_script: bool
    refresh: str
    notice: Notice | None

    def spellings(self, fragment: str) -> set[str]:
        """The anchors that a fragment could mean. Old pages escape in their own encoding."""
        return {fragment, unquote(fragment), unquote(fragment, self.encoding)}


def read_page(content: bytes, charset: str | None, cut: bool) -> Page:
    markup, encoding = _decode(content, charset)
    seen = _Reader()
    # With a target no tree is built, so a page of any depth passes through.
    parser = etree.HTMLParser(target=seen, huge_tree=True, encoding="utf-8")  # type: ignore[call-overload]
    parser.feed(markup.encode(errors="replace") or b" ")
    parser.close()
    text, scripts = " ".join(seen.text.split()), seen.scripts
    has_room = seen.has_empty_place or len(text) < _SHELL_TEXT
    return Page(
        anchors=tuple(sorted(seen.anchors | scripts.ids)),
        encoding=encoding,
        cut=cut,
        has_own_script=scripts.may_write,
        computes_ids=scripts.compute_ids,
        filled_by_script=scripts.read_fragment or (scripts.may_write and has_room),
        refresh=seen.refresh if len(text) <= _MOST_TEXT else "",
        notice=_notice_in(seen.title.strip(), text, markup),
    )


def _decode(content: bytes, charset: str | None) -> tuple[str, str]:
    """As a browser does: by byte-order mark, then the header, then the page's own word."""
    meta = _META_CHARSET.search(content[:4096])
    own = meta[1].decode() if meta else ""
    # What could be read as ASCII is not UTF-16, whatever it says.
    own = "utf-8" if own.lower().startswith("utf-16") else own
    stated = webencodings.lookup(charset or "") or webencodings.lookup(own)
    text, encoding = webencodings.decode(content, stated or _likely_encoding(content))
    return text, "windows-1252" if encoding.name in _NOT_IN_PYTHON else encoding.codec_info.name


def _likely_encoding(content: bytes) -> str:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(content)  # The end may be cut off.
    except UnicodeDecodeError:
        return "windows-1252"
    return "utf-8"


class _Reader:
    """A parser target. It keeps only as much text as it takes to tell that a page is long."""

    def __init__(self) -> None:
        self.anchors: set[str] = set()
        self.scripts = _Scripts()
        self.title = self.text = self.refresh = ""
        self.has_empty_place = False
        self._tag = ""
        self._code: list[str] | None = None
        self._in_noscript = self._in_empty_container = self._in_empty_table = False

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self._tag = tag
        self._in_empty_container = tag in _CONTAINERS and "id" in attributes
        if "id" in attributes:
            self.anchors.add(attributes["id"])
        if tag == "a" and "name" in attributes:
            self.anchors.add(attributes["name"])
        elif tag in ("table", "td"):
            self._in_empty_table = tag == "table"
        elif tag == "noscript":
            self._in_noscript = True
        elif tag == "script" and _SCRIPT_TYPE.search(attributes.get("type", "")):
            self._code = []
            if "src" in attributes:
                self.scripts.add_file(attributes["src"])
        elif attributes.get("http-equiv", "").lower() == "refresh" and not self._in_noscript:
            found = _REFRESH.match(attributes.get("content", ""))
            self.refresh = found[1].strip() if found else ""

    def data(self, text: str) -> None:
        if self._code is not None:
            self._code.append(text)
        elif self._tag not in ("script", "style"):
            self._in_empty_container &= text.isspace()
            self._keep(text)

    def end(self, tag: str) -> None:
        self.has_empty_place |= self._in_empty_container or (
            tag == "table" and self._in_empty_table
        )
        self._in_noscript &= tag != "noscript"
        if self._code is not None:
            self.scripts.add_code("".join(self._code))
        self._keep(" ")
        self._tag, self._code, self._in_empty_container = "", None, False

    def close(self) -> None:
        """The parser calls this at the end."""

    def _keep(self, text: str) -> None:
        if len(self.text) > 2 * _MOST_TEXT:
            return
        text = re.sub(r"\s+", " ", text)
        self.text += text.lstrip() if self.text.endswith(" ") else text
        if self._tag == "title":
            self.title += text
