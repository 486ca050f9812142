"""Values as people type them, made fit for RDF, XML and HTTP headers, or refused with the cause."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from urllib.parse import quote, unquote, urlsplit

from urnmeta.core.language import TAG, canonical_tag
from urnmeta.core.model import VIEWS
from urnmeta.core.urn import PREFIX, SCHEME
from urnmeta.errors import InvalidInput
from urnmeta.parsing.tables import NOT_CALCULATED

_PERSISTENT = (
    (re.compile(r"(?:doi:|info:doi/|urn:doi:)\s*(10\.[\d.]+/\S+)", re.I), "https://doi.org/"),
    (re.compile(r"(?:hdl:|info:hdl/)\s*([^\s/]+/\S+)", re.I), "https://hdl.handle.net/"),
    (re.compile(r"(?:info:ark/|ark:/?)(\w+/\S+)", re.I), "https://n2t.net/ark:/"),
)
_PATH_MARKS = "/:@!$&'()*+,;="
_HOST = re.compile(r"(?:[\w-]+(?:\.[\w-]+)*\.?|\[[0-9a-f:.]+\])(?::\d{1,5})?", re.A | re.I)
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|REF!|VALUE!|DIV/0!|NUM!|NULL!|SPILL!)")
_STATUSES = {
    **dict.fromkeys(("current", "active", "valid"), "current"),
    **dict.fromkeys(("withdrawn", "deprecated", "obsolete"), "withdrawn"),
}
_REPEATABLE = {
    **dict.fromkeys(("r", "repeatable", "true", "yes", "y", "1"), "true"),
    **dict.fromkeys(("nr", "notrepeatable", "nonrepeatable", "false", "no", "n", "0"), "false"),
}


def shown(text: str) -> str:
    """A value in a message: quoted, with controls escaped, and not too long."""
    return repr(text if len(text) <= 100 else f"{text[:100]}…")


def plain_text(text: str) -> str:
    """One line in NFC, with single spaces."""
    tidy = unicodedata.normalize("NFC", " ".join(text.replace("\ufeff", "").split()))
    if control := _CONTROL.search(tidy):
        raise InvalidInput(f"{shown(tidy)} has the control character U+{ord(control[0]):04X}.")
    if tidy == NOT_CALCULATED:
        raise InvalidInput("The cell is a formula with no result. Make it text, or calculate it.")
    if _SPREADSHEET_ERROR.fullmatch(tidy):
        raise InvalidInput(f"{tidy} is a spreadsheet's error, not a text.")
    if _is_garbled(tidy):
        raise InvalidInput(f"{shown(tidy)} was garbled by being saved in the wrong encoding.")
    return tidy


def keyword(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip().removesuffix(".")


@lru_cache(maxsize=256)
def language_tag(text: str) -> str:
    """A BCP 47 tag, also from the three-letter codes that library records use.

    >>> language_tag("GER"), language_tag("pt_br")
    ('de', 'pt-BR')
    """
    from babel.core import Locale, get_global

    tag = canonical_tag(keyword(text))
    if not TAG.fullmatch(tag):
        raise InvalidInput(f"{shown(text)} is not a language tag such as de or pt-BR.")
    language, hyphen, rest = tag.partition("-")
    aliases = get_global("language_aliases")
    if len(language) == 3 and len(short := aliases.get(language, "")) == 2:
        language = short
    if len(language) == 2 and language not in Locale("en").languages and language not in aliases:
        likely = get_global("likely_subtags").get(f"und_{language.upper()}", "").partition("_")[0]
        advice = f" For the language of that country, write {likely}." if likely else ""
        raise InvalidInput(f"{shown(text)} is not the code of a language.{advice}")
    return language + hyphen + rest


def view_name(text: str) -> str:
    if (view := keyword(text)) not in VIEWS:
        raise InvalidInput(f"{shown(text)} is not a view. Use full or concise.")
    return view


def status_name(text: str) -> str:
    if (status := _STATUSES.get(keyword(text))) is None:
        raise InvalidInput(f"{shown(text)} is not a status. Use current or withdrawn.")
    return status


def repeatability(text: str) -> str:
    if (flag := _REPEATABLE.get(re.sub(r"[ ()-]", "", keyword(text)))) is None:
        raise InvalidInput(f"{shown(text)} does not say whether it is repeatable. Use R or NR.")
    return flag


def prefix_name(text: str) -> str:
    """A prefix in lower case, with or without urn:meta: before it."""
    prefix = text.strip().lower().removeprefix(SCHEME)
    if not PREFIX.fullmatch(prefix) or len(prefix) > 100:
        raise InvalidInput(
            f"{shown(text)} is not a prefix. A prefix is up to 100 letters and digits, with a "
            "colon before each sub-namespace, such as mets or dc:terms."
        )
    return prefix


def web_url(text: str) -> str:
    """An http or https URL in ASCII, also from a DOI, a Handle or an ARK.

    >>> web_url("doi:10.1000/a#b"), web_url("HTTPS://bücher.example/größe")
    ('https://doi.org/10.1000/a%23b', 'https://xn--bcher-kva.example/gr%C3%B6%C3%9Fe')
    """
    url = _expanded(text)
    if re.search(r"\s", url) or _CONTROL.search(url):
        raise InvalidInput(f"{shown(text)} has a space or a control character, as no URL can.")
    with suppress(ValueError):
        parts = urlsplit(url)
        host = parts.netloc if parts.netloc.isascii() else _ascii_host(parts.netloc)
        if parts.scheme in ("http", "https") and _HOST.fullmatch(host) and parts.port != 0:
            address, mark, fragment = url.partition(f"//{parts.netloc}")[2].partition("#")
            return f"{parts.scheme}://{host}{_escaped(address)}{mark}{_escaped(fragment)}"
    raise InvalidInput(f"{shown(text)} is not an http or https URL, a DOI, a Handle or an ARK.")


def identifier(text: str) -> str:
    """An agency's own identifier. An IRI stays as typed, since RDF compares it letter by letter."""
    iri = _expanded(text)
    if iri.lower().startswith(SCHEME):
        raise InvalidInput(f"{shown(text)} is a URN:META, and an element has only one of those.")
    if not re.fullmatch(r"(?i:urn|info|tag):\S+", iri):
        web_url(iri)
    return iri


def edtf_date(text: str) -> str:
    from edtf import parse_edtf  # Slow to import.

    try:
        parse_edtf(text.strip())
    except Exception:  # The library raises more than its own exception on odd input.
        raise InvalidInput(
            f"{shown(text)} is not an EDTF date, such as 2010, 2010-05-17, 2010? or 2008/2010."
        ) from None
    return text.strip()


def _expanded(text: str) -> str:
    text = unicodedata.normalize("NFC", text.strip())
    for pattern, base in _PERSISTENT:
        if (match := pattern.fullmatch(text)) and not _CONTROL.search(text):
            return base + quote(unquote(match[1]), safe=_PATH_MARKS)
    return text


def _escaped(part: str) -> str:
    return quote(re.sub(r"%(?![0-9A-Fa-f]{2})", "%25", part), safe=f"{_PATH_MARKS}?%")


def _ascii_host(netloc: str) -> str:
    import idna  # Python's own codec would turn straße into strasse, which is another host.

    host, colon, port = netloc.partition(":")
    return idna.encode(host, uts46=True).decode() + colon + port


def _is_garbled(text: str) -> bool:
    if "\ufffd" in text or re.fullmatch(r"\?\?[? ]+", text):
        return True
    with suppress(UnicodeError):
        return bool(re.search("[ÃÂÐÑ]", text)) and bool(text.encode("cp1252").decode())
    return False
