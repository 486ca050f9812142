"""The index of what elements are called outside this registry, which lookup reads."""

from collections.abc import Iterator
from enum import IntEnum

from urnmeta.core.model import PART_KINDS, Element, Kind
from urnmeta.core.urn import code_of
from urnmeta.services.find.addresses import address_key, page_key
from urnmeta.services.find.citations import other_notations

TABLE = """
CREATE TABLE name (
    sort INT, folded TEXT, loose INT, place INT, name TEXT, urn TEXT,
    PRIMARY KEY (sort, folded, loose, place, name)
) WITHOUT ROWID
"""


class Sort(IntEnum):
    ADDRESS = 0
    PAGE = 1
    CITATION = 2
    NOTATION = 3
    XML_NAME = 4


def names_of(element: Element, notation: str) -> Iterator[tuple[Sort, str, bool]]:
    """Each name, and whether it is loose: ranked after those that are the element's alone."""
    for iri in element.same_as:
        yield Sort.ADDRESS, address_key(iri), False
    for url in (*element.narrower_matches, *(link.url for link in element.links)):
        yield Sort.ADDRESS, address_key(url), True
        if "#" in url:
            yield Sort.PAGE, page_key(url), False
    if element.kind in (Kind.FIELD, Kind.LEADER, *PART_KINDS):
        yield Sort.CITATION, notation, False
        yield from ((Sort.CITATION, other, True) for other in other_notations(notation))
        return
    for name in element.notations or [notation]:
        yield Sort.NOTATION, name, False
        for namespace in element.xml_namespaces:
            yield Sort.XML_NAME, xml_name(namespace, name), False


def xml_name(namespace: str, name: str) -> str:
    return f"{address_key(namespace)} {name}"


def best_spelled(found: list[tuple[str, bool]]) -> list[str]:
    """Letter case counts only where it tells two elements of one format apart."""
    exact = {code_of(urn) for urn, agrees in found if agrees}
    return list(dict.fromkeys(urn for urn, agrees in found if agrees or code_of(urn) not in exact))
