"""From an identifier that somebody already has to its URN."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from urnmeta.core.language import parse_accept_language
from urnmeta.core.media import RDF_SYNTAXES
from urnmeta.core.resolver import identify
from urnmeta.core.urn import SCHEME, Urn, code_of, prefix_of
from urnmeta.errors import InvalidUrn, NotFound
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.addresses import address_keys, page_key
from urnmeta.services.find.build import named
from urnmeta.services.find.citations import read_citation
from urnmeta.services.find.match import Match, match_of, record_type, standing
from urnmeta.services.find.names import Sort, best_spelled, xml_name
from urnmeta.services.find.refinements import refinement

# The customary prefixes that are not simply a URN's prefix without its colons.
_PREFIXES = {
    "bibframe": "bf",
    "dc": "dc:elements1.1",
    "dc11": "dc:elements1.1",
    "dce": "dc:elements1.1",
    "dct": "dc:terms",
    "dctype": "dc:dcmitype",
    "dwc": "dw",
    "dwciri": "dw:iri",
    "isbdu": "isbd:unc",
    "marc": "marcxml",
    "r": "ddi:lifecycle:reusable",
}
_FORMAT_NAMES = {
    "bibframe": "bf",
    "danmarc": "danmarc2",
    "darwincore": "dw",
    "dublincore": "dc",
    "dwc": "dw",
    "intermarc": "imarc",
    "marc21": "marc",
}
_FORMAT_FIRST = re.compile(r"(marc 21|d(?:ubl|arw)in core|[a-z0-9]+)[ :]+(\S.*)", re.IGNORECASE)
_RDA_VARIANT = re.compile(r"(?<=^rda.)[od]$")
_PREFIXED = re.compile(r"([A-Za-z][\w:]*)[:.]([\w-]+)(?:\.([\w-]+))?")
_CLARK = re.compile(r"Q?\{([^{}]+)\}(.+)")
_OWN = re.compile(r"(?:^|(/data)?/)(urn(?::|%3A)meta(?::|%3A)[^?#]*)", re.IGNORECASE)
_UNUSABLE = re.compile("[\0\ud800-\udfff\ufeff\u200b\u200e\u200f]")


def lookup(snapshot: Snapshot, identifier: str, *, language: str | None = None) -> list[Match]:
    """The elements that a URL, IRI, prefixed name, MARC citation or notation names, best first."""
    urns = identified(snapshot, identifier)
    urns += best_spelled(named(snapshot, Sort.NOTATION, tidy(identifier)))
    preference = parse_accept_language(language)
    return [match_of(snapshot, urn, preference) for urn in dict.fromkeys(urns)]


def identified(snapshot: Snapshot, identifier: str) -> list[str]:
    """The URNs for anything but a bare name, which search ranks in its own way."""
    text = tidy(identifier)
    readers = (_by_urn, _by_address, _by_xml_name, _by_citation, _by_prefixed_name)
    return next(filter(None, (read(snapshot, text) for read in readers)), [])


def tidy(text: str) -> str:
    """Without the quotes, angle brackets and invisible characters that come along in a copy."""
    text = " ".join(_UNUSABLE.sub("", text).split()).strip("\"'`“”")
    return text.strip("</> ") if text.startswith("<") else text


def split_format(snapshot: Snapshot, text: str) -> tuple[str, str]:
    """("unimarc", "200") from "UNIMARC 200". The code is empty if no format comes first."""
    if found := _FORMAT_FIRST.fullmatch(text):
        name = found[1].lower().replace(" ", "")
        for code in (name, _FORMAT_NAMES.get(name)):
            if code in snapshot.formats:
                return code, found[2]
    return "", text


def _by_urn(snapshot: Snapshot, text: str) -> list[str]:
    """A URN, also at the end of a URL of any resolver, and also without its "urn:meta:"."""
    spellings = [SCHEME + text] if re.split("[:-]", text)[0].lower() in snapshot.formats else []
    if own := _OWN.search(text):
        name = own[2]
        if own[1]:
            stem, _, extension = name.rpartition(".")
            name = stem if extension in {each.extension for each in RDF_SYNTAXES.values()} else name
        spellings = [name, unquote(name)]
    for urn in _parsed(spellings, correcting=bool(own)):
        try:
            return [identify(snapshot, urn)]
        except NotFound as error:
            if same := [near for near in error.suggestions if near.lower() == str(urn).lower()]:
                return same
    return []


def _parsed(spellings: list[str], correcting: bool) -> Iterator[Urn]:
    for spelling in dict.fromkeys(spellings):
        try:
            yield Urn.parse(spelling)
        except InvalidUrn as error:
            if correcting and error.correction:
                yield Urn.parse(error.correction)


def _by_address(snapshot: Snapshot, text: str) -> list[str]:
    for key in address_keys(text):
        if found := named(snapshot, Sort.ADDRESS, key):
            return best_spelled(found)
    for key in address_keys(page_key(text)):
        urns = best_spelled(named(snapshot, Sort.ADDRESS, key) or named(snapshot, Sort.PAGE, key))
        # An anchor that we do not know is a place in one element's entry, or else no element's.
        if urns and (not text.partition("#")[2] or not named(snapshot, Sort.PAGE, key)):
            return urns
    return []


def _by_xml_name(snapshot: Snapshot, text: str) -> list[str]:
    """As in `{namespace}name`, or the name after the namespace and a "#" or "/"."""
    if clark := _CLARK.fullmatch(text):
        namespace, name = clark.groups()
        if found := _by_address(snapshot, namespace + name):
            return found
    else:
        namespace, _, name = text.rpartition("#" if "#" in text else "/")
    return best_spelled(named(snapshot, Sort.XML_NAME, xml_name(namespace, name)))


def _by_citation(snapshot: Snapshot, text: str) -> list[str]:
    code, text = split_format(snapshot, text)
    # Formats that are not MARC, such as PICA, have tags of their own shape.
    plain = re.sub(r" ?\$", " $", text)
    wanted_type, notations = read_citation(text)
    urns = dict.fromkeys(
        urn
        for notation in (*notations, plain)
        for urn in best_spelled(named(snapshot, Sort.CITATION, notation))
        if code in ("", code_of(urn)) and wanted_type in ("", record_type(urn))
    )
    # The sort is stable, so several subfields of one field stay in the order given.
    return sorted(urns, key=standing)


def _by_prefixed_name(snapshot: Snapshot, text: str) -> list[str]:
    """`dcterms:title`, `DC.Title`, or with a qualifier, as in `DC.Date.Created`."""
    if not (found := _PREFIXED.fullmatch(text)):
        return []
    given = _RDA_VARIANT.sub("", found[1].lower())
    meant = {given.replace(":", ""), _PREFIXES.get(given, given).replace(":", "")}
    name = found[3] or found[2]
    if found[3] and given in ("dc", "dcterms"):
        name = refinement(found[2], found[3]) or found[2]
    namesakes = named(snapshot, Sort.NOTATION, name)
    exact = [each for each in namesakes if meant & _spellings(prefix_of(each[0]))]
    # People write dc:abstract for dcterms:abstract, and ead:unittitle for either version's.
    wider = [each for each in namesakes if code_of(each[0]) in meant]
    for candidates in (exact, wider):
        if urns := [urn for urn, agrees in candidates if agrees]:
            return urns
    return [urn for urn, _ in exact or wider]


def _spellings(prefix: str) -> set[str]:
    """`dc:terms` is written dcterms, and `dc:dcam` dcam."""
    return {prefix.replace(":", ""), prefix.rpartition(":")[2]}
