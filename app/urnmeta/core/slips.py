"""The usual slips in writing a URN, and what was meant."""

import re

from urnmeta.core.notation import RECORD_TYPES
from urnmeta.core.urn import SCHEME

_SCHEME_AGAIN = re.compile(r"^(?:(?:urn|meta)[:-])+", re.IGNORECASE)
_BARE_TAG = re.compile(r"(?:[0-9]{3}|leader|ldr)", re.IGNORECASE)
_TYPE_AGAIN = re.compile(rf"^({'|'.join(RECORD_TYPES)})-?(?=\1[0-9])")
_BEFORE_SUBFIELD = re.compile(r"[$/]|(?<=^[1-9][0-9]{2}|^0[1-9][0-9])(?=[a-z]$)")


def without_slips(urn: str) -> list[str]:
    """What a URN may be with its prefix only once, and with a record type; likeliest first.

    >>> without_slips("urn:meta:urn:meta:marc-marc-245$a")[:3]
    ['urn:meta:marc-245-a', 'urn:meta:marc-bd245-a', 'urn:meta:marc-ad245-a']
    >>> without_slips("urn:meta:dc:terms-dc:terms-title")
    ['urn:meta:dc:terms-title']
    """
    prefix, _, name = _SCHEME_AGAIN.sub("", urn).partition("-")
    prefix = ":".join(dict.fromkeys(prefix.lower().split(":")))
    while True:
        again, hyphen, rest = _SCHEME_AGAIN.sub("", name).partition("-")
        if not hyphen or again.lower().partition(":")[0] != prefix.partition(":")[0]:
            break
        prefix, name = max(again.lower(), prefix, key=len), rest
    name = _TYPE_AGAIN.sub("", name.rpartition(":")[2])  # As in dc:terms-dcterms:title.
    names = [name]
    if _BARE_TAG.match(name):
        name = _BEFORE_SUBFIELD.sub("-", re.sub("(?i)^ldr", "leader", name))
        names = [name, *(record_type + name for record_type in RECORD_TYPES)]
    return [f"{SCHEME}{prefix}-{name}" for name in names]
