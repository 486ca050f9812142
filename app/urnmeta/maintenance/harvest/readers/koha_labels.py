"""Labels of MARC fields and subfields, from the frameworks of the library system Koha.

A .yml file has the English labels, which are the keys of the .po files. A .sql file has labels of
its own. A translation's path names its locale.

Options:
    keep_regions  the only tags whose region matters
    leave_out     patterns for the meta-strings where Koha's English means something else
    names         names that keep their capitals when a heading is recased
"""

import re
from collections.abc import Iterator, Sequence
from fnmatch import translate

from urnmeta.core.model import Element
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers import _marc_elements as marc
from urnmeta.maintenance.harvest.readers._documents import gettext_messages, language_tag
from urnmeta.maintenance.harvest.readers._koha_framework import Row, framework_rows
from urnmeta.maintenance.harvest.readers._labels import fold, sentence_case
from urnmeta.maintenance.harvest.suspects import gist

_LOCALE = re.compile(r"\b[a-z]{2}(?:-[A-Z][a-z]{3})?-[A-Z]{2}\b")
# Marks of status, repeatability and kind of material, which the translators have translated too.
_STATUS = (
    "obsol|provis|provv|périm|poistettu|eski|geçersiz|застар|устар|удал|вилуч|廢除|已?淘汰|已?過時"
)
_MATERIAL = "AM|BK|CF|MP|MU|MX|SE|VM|CG|DM|DV|FO|LV|MES|PS|GM|IM|İM|PM"
_REMARK = re.compile(
    rf"\[[^\]a-zа-я㐀-鿿]*\]|\[[^\]]*(?:MARC|773)[^\]]*\]|\(N?R\)"
    rf"|\((?:(?:{_MATERIAL})\b[ ,]*)+(?:USMARC \w+)?\)|(?i:[({{\[（](?:{_STATUS})[^)\]]*[)\]）])"
)


def read(reading: Reading, draft: Draft) -> int:
    keys = [r for p in reading.paths if p.endswith(".yml") for r in framework_rows(reading, p)]
    for element, row in _placed(keys, draft):
        set_text(element.labels, "en", _tidy(row.label))
    english = {gist(_tidy(row.label)) for row in keys}
    left_out = re.compile("|".join(map(translate, reading.options.get("leave_out", [""]))))
    count = 0
    for path in (path for path in reading.paths if not path.endswith(".yml")):
        if not (locale := _LOCALE.search(path)):
            raise InvalidInput(f"{path} does not name a locale such as de-DE.")
        language, rows = language_tag(locale[0], reading), _translated(keys, reading, path)
        spellings = _spellings(rows, language, reading)
        for element, row in _placed(rows, draft):
            label = _tidy(row.label)
            if label and gist(label) not in english and not left_out.match(marc.name_of(element)):
                if _in_capitals(label):
                    label = sentence_case(label, language, spellings)
                set_text(element.labels, language, re.sub(" *-- *", " - ", label))
                count += 1
    return count


def _translated(keys: Sequence[Row], reading: Reading, path: str) -> list[Row]:
    if path.endswith(".sql"):
        return framework_rows(reading, path)
    messages = gettext_messages(reading, path)
    return [row._replace(label=messages[row.label]) for row in keys if row.label in messages]


def _placed(rows: Sequence[Row], draft: Draft) -> Iterator[tuple[Element, Row]]:
    """Koha's and vendors' local fields are no elements, and so are passed over."""
    for row in rows:
        field = marc.find_field(draft, row.start, row.tag)
        if element := field and row.code and marc.find_part(draft, field, row.code):
            yield element, row
        elif field and not row.code:
            yield field, row


def _tidy(label: str) -> str:
    label = " ".join(_REMARK.sub(" ", label).split()).strip(" :;,-")
    # A full stop after a short word may well end an abbreviation.
    return re.sub(r"(?<=[^\W\d]{5})\.$", "", label) if label.isascii() else label


def _in_capitals(label: str) -> bool:
    """Whether a label is mostly in capitals, and not only for its acronyms."""
    capitals, small = sum(map(str.isupper, label)), sum(map(str.islower, label))
    long_word = any(word.isupper() for word in re.findall(r"[^\W\d_]{5,}", label))
    return capitals > max(3, small) and (long_word or not small) and not re.search("[⺀-鿿]", label)


def _spellings(rows: Sequence[Row], language: str, reading: Reading) -> dict[str, str]:
    """Turkish capitals are often typed without the dot, so other labels tell which i is meant."""
    text = " ".join(row.label for row in rows) if language == "tr" else ""
    words = [word for word in re.findall(r"[^\W\d_]+", text) if not word[1:2].isupper()]
    lower = {fold(word): word.replace("İ", "i").replace("I", "ı").lower() for word in words}
    return lower | {fold(name): name for name in reading.options.get("names", ())}
