"""What elements are called outside this registry, which lookup reads."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from enum import IntEnum
from hashlib import blake2b
from operator import itemgetter

from urnmeta.core.model import PART_KINDS, Element, Kind
from urnmeta.core.urn import code_of
from urnmeta.services.find.addresses import address_key, page_key
from urnmeta.services.find.citations import other_notations
from urnmeta.services.find.words import checksum, fold, initials

# RDA's lexical aliases are its English labels without these.
_AROUND_ALIAS = re.compile(r"^(?:has|is) |(?:(?<=relationship) with)?(?: deprecated?)?$")


class Sort(IntEnum):
    ADDRESS = 0
    PAGE = 1
    CITATION = 2
    NOTATION = 3
    XML_NAME = 4
    LABEL = 5
    INITIALS = 6


# Its sort, its text, and whether it is loose: ranked after those that are the element's alone.
Name = tuple[Sort, str, bool]


class NameTable:
    """Names are kept as 64-bit digests, in order, since their texts are mostly long URLs."""

    def __init__(self, names: Iterable[tuple[Name, int]]):
        rows = sorted(
            {(key_of(sort, text), checksum(text), loose, at) for (sort, text, loose), at in names}
        )
        self._keys, self._spellings, self._loose, self._places = (
            array(code, map(itemgetter(column), rows)) for column, code in enumerate("QIBI")
        )

    def find(self, key: int) -> list[tuple[int, int, int]]:
        """For each bearer of a name: whether it is loose, its place, and its `checksum`."""
        rows = range(bisect_left(self._keys, key), bisect_right(self._keys, key))
        return [(self._loose[row], self._places[row], self._spellings[row]) for row in rows]


def key_of(sort: Sort, text: str) -> int:
    digest = blake2b(text.lower().encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest) ^ sort


def names_of(element: Element, notation: str) -> Iterator[Name]:
    """`notation` is the one that stands on its own."""
    for iri in element.same_as:
        yield Sort.ADDRESS, address_key(iri), False
    for url in (*element.narrower_matches, *(link.url for link in element.links)):
        yield Sort.ADDRESS, address_key(url), True
        if "#" in url:
            yield Sort.PAGE, page_key(url), False
    label = element.labels.get("en", "")
    if element.kind == Kind.FIELD and (short := initials(label)):
        yield Sort.INITIALS, short, False
    if element.kind in (Kind.FIELD, Kind.LEADER, *PART_KINDS):
        yield Sort.CITATION, notation, False
        yield from ((Sort.CITATION, other, True) for other in other_notations(notation))
        return
    for name in element.notations or [notation]:
        yield Sort.NOTATION, name, False
        for namespace in element.xml_namespaces:
            yield Sort.XML_NAME, xml_name(namespace, name), False
    if words := fold(label):
        for name in (words, _AROUND_ALIAS.sub("", words)):
            yield Sort.LABEL, name.replace(" ", ""), element.deprecated


def xml_name(namespace: str, name: str) -> str:
    return f"{address_key(namespace)} {name}"


def best_spelled(found: list[tuple[str, bool]]) -> list[str]:
    """Letter case counts only where it tells two elements of one format apart."""
    exact = {code_of(urn) for urn, agrees in found if agrees}
    return list(dict.fromkeys(urn for urn, agrees in found if agrees or code_of(urn) not in exact))
