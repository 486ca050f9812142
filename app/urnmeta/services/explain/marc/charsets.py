"""The text of records in ISO 2709 that are not in UTF-8, whatever their leader says."""

import re
import unicodedata
from collections.abc import Callable

from urnmeta.parsing.text import alphabet_of, likely_code_page, usual_code_page
from urnmeta.services.explain.marc.record import MarcRecord
from urnmeta.services.explain.source import ENCODING_HINT

# Bytes that MARC-8 leaves unused, an accent with no letter after it, or a run of accents.
_NOT_MARC8 = re.compile(
    rb"[\x80-\x87\x8a-\x8c\x8f-\xa0\xaf\xbb\xbe\xbf\xc9-\xdf\xfc\xfd\xff]"
    rb"|[\xe0-\xfe](?:[^A-Za-z\xa1-\xbd\xe0-\xfe]|\Z)|[\xe0-\xfe]{3}"
)
# Accents and letters that are everyday MARC-8, and all but unknown in the code pages.
_TYPICAL = re.compile(
    rb"(?i)[\xe1\xe2\xe5][aeiouy]|[\xe3\xe8][aeou]|\xf0c|\xeb[a-z]\xec[a-z]|[a-z]\xa7"
)
# Latin-1's í, ó, ç and õ, which as MARC-8 would be marks that hardly any language has there.
_ODD = re.compile(rb"[\xf3\xf5][a-z]|\xed(?![dlt])[a-z]|\xe7[ao\xe3\xf5]")
# MARC's codes for the languages whose code page is known, and their tags.
_LANGUAGES: dict[str, str] = dict(
    re.findall(
        r"(\w+)=(\w+)",
        "ara=ar baq=eu bos=bs bul=bg cat=ca cze=cs dan=da dut=nl est=et fin=fi fre=fr ger=de "
        "glg=gl gre=el heb=he hrv=hr hun=hu ice=is ita=it lav=lv lit=lt mac=mk nno=nn nob=nb "
        "nor=no per=fa pol=pl por=pt rum=ro rus=ru slo=sk slv=sl spa=es swe=sv tha=th "
        "tur=tr ukr=uk",
    )
)
_OTHER_SCRIPTS = {"he": "windows-1255", "ar": "windows-1256", "fa": "windows-1256", "th": "cp874"}


def decoder(
    record: MarcRecord, code: str, shown: bool, warn: Callable[[str, str], None]
) -> Callable[[str], str]:
    """For values that hold one character for each byte. `warn` takes a topic and a problem."""
    if code == "danmarc2":  # Latin-1 is its own character set.
        return str
    if code != "marc":
        # The accents of ISO 5426 could pass for letters of a Latin code page, but of no other.
        page = likely_code_page(_text(record)) if shown else None
        read_as = page if page in ("windows-1251", "windows-1253") else "Latin-1"
        doubt = "so letters may be wrong. ISO 5426 is not decoded"
        warn("charset", f"it is not UTF-8 and was read as {read_as}, {doubt}. {ENCODING_HINT}")
        return _codec(read_as)
    raw, says_utf8 = record.raw, (record.leader or "")[9:10] == "a"
    if says_utf8 and not raw.isascii():
        warn("charset", f"its leader says UTF-8, but some bytes are not. {ENCODING_HINT}")
    if says_utf8:
        return _codec("utf-8")
    if b"\x1b" in raw:  # Other scripts are switched to, and then any byte may follow.
        return _marc8
    if not shown:  # Nobody sees its values, so a sure sign is all that is looked for.
        if _NOT_MARC8.search(raw):
            warn("charset", f"its leader says MARC-8, but the text is not. {ENCODING_HINT}")
        return str
    page = _code_page(record, warn)
    return _codec(page) if page else _marc8


def _code_page(record: MarcRecord, warn: Callable[[str, str], None]) -> str | None:
    """None if the record is in MARC-8. A few accents may be either, and then its language tells."""
    text, language = _text(record), _language(record)
    faults, typical = len(_NOT_MARC8.findall(text)), len(_TYPICAL.findall(text))
    if typical > len(_ODD.findall(text)) and typical >= faults * 2:
        if faults:
            warn("charset", f"some of its bytes are not MARC-8. {ENCODING_HINT}")
        return None
    usual, alphabet = alphabet_of(language) or ("windows-1252", "")
    accented = {letter for letter in _marc8(text.decode("latin-1")).lower() if letter > "z"}
    if not faults and accented <= set(alphabet):
        return None
    page = usual_code_page(text, [language])
    if faults:
        page = page or _OTHER_SCRIPTS.get(language) or likely_code_page(text) or usual
    if page:
        problem = f"its leader says MARC-8, but the text is not MARC-8. It was read as {page}"
        warn("charset", f"{problem}. {ENCODING_HINT}")
    elif other := likely_code_page(text):
        doubt = f"it was read as MARC-8, as its leader says, but it may be {other} and not MARC-8"
        warn("charset", f"{doubt}. {ENCODING_HINT}")
    return page


def _text(record: MarcRecord) -> bytes:
    return re.sub(rb"\x1f.", b" ", record.raw)


def _language(record: MarcRecord) -> str:
    fixed = next((data for tag, _, _, data in record.fields if tag == "008"), None) or ""
    return _LANGUAGES.get(fixed[35:38], "")


def _codec(name: str) -> Callable[[str], str]:
    return lambda value: value.encode("latin-1").decode(name, "replace")


def _marc8(value: str) -> str:
    from pymarc import marc8_to_unicode  # Its tables take megabytes, and most files are UTF-8.

    try:
        text: str = marc8_to_unicode(value.encode("latin-1"), hide_utf8_warnings=True)
    except (UnicodeDecodeError, IndexError, TypeError):
        return value.encode("ascii", "replace").decode()
    return unicodedata.normalize("NFC", text)
