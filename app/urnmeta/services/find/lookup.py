"""From an identifier that somebody already has to its URN."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from urllib.parse import unquote

from urnmeta.core.language import parse_accept_language
from urnmeta.core.media import RDF_SYNTAXES
from urnmeta.core.resolver import identify
from urnmeta.core.urn import SCHEME, Urn, code_of, prefix_of
from urnmeta.errors import InvalidUrn, NotFound
from urnmeta.registry.folder.contents import Contents
from urnmeta.registry.folder.state import MOVES_FILE
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.addresses import address_keys, page_key
from urnmeta.services.find.citations import read_citation, wider_notations
from urnmeta.services.find.index import aliased, named
from urnmeta.services.find.match import Match, match_of, standing
from urnmeta.services.find.names import Sort, best_spelled, xml_name
from urnmeta.services.find.refinements import refinement
from urnmeta.services.find.scope import Scope, narrowed
from urnmeta.services.find.words import fold
from urnmeta.services.find.xpath import as_citation, read_steps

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
_RDA_VARIANT = re.compile(r"(?<=^rda.)[od]$")
_RDA_IRI = re.compile(r"^\S{0,12}rdaregistry\.info/Elements/(.)/(?:object/|datatype/)?", re.I)
_ALIAS_LANGUAGE = re.compile(r"^((?:rda|isbd)\w*:[\w-]+)\.en$", re.IGNORECASE)
# After the name, DSpace may put a language, as in dc.title[en_US], and Omeka S that or a data type.
_PREFIXED = re.compile(
    r"([A-Za-z][\w:]*)[:.]([\w-]+)(?:\.([\w-]+))?(?: ?\[[\w*-]*\]|(?: ?(?:@|\^\^)[\w:-]+){1,3})?"
)
_UNDERSCORED = re.compile(r"dc(?:terms)?_\w+", re.IGNORECASE)  # Where a name may have no dots.
_LONGEST_PATH = 1000
_CLARK = re.compile(r"Q?\{([^{}]+)\}(.+)")
_OWN = re.compile(r"(?:^|(/data)?/)(urn(?::|%3A)meta(?::|%3A)[^?#]*)", re.IGNORECASE)
_UNUSABLE = re.compile("[\0\ud800-\udfff\ufeff\u200b\u200e\u200f]")


def lookup(snapshot: Snapshot, identifier: str, *, language: str | None = None) -> list[Match]:
    """The elements that a URL, prefixed name, XPath, citation or notation names, best first."""
    urns = identified(snapshot, identifier)
    urns += best_spelled(named(snapshot, Sort.NOTATION, tidy(identifier)))
    preference = parse_accept_language(language)
    return [match_of(snapshot, urn, preference) for urn in dict.fromkeys(urns)]


def identified(snapshot: Snapshot, identifier: str) -> list[str]:
    """The URNs for anything but a bare name, which search ranks in its own way."""
    text = tidy(identifier)
    readers = (
        *(_by_urn, _by_address, _by_old_address, _by_xml_name, _by_citation),
        *(_by_prefixed_name, _by_path, _by_format_and_name),
    )
    return next(filter(None, (read(snapshot, text) for read in readers)), [])


def tidy(text: str) -> str:
    """Without the quotes, angle brackets and invisible characters that come along in a copy."""
    text = " ".join(_UNUSABLE.sub("", text).split()).strip("\"'`“”")
    return text.strip("</> ") if text.startswith("<") else text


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
    if not re.search("[./:]", text):
        return []
    for key in address_keys(text):
        if found := named(snapshot, Sort.ADDRESS, key):
            return best_spelled(found)
    for key in address_keys(page_key(text)):
        urns = best_spelled(named(snapshot, Sort.ADDRESS, key) or named(snapshot, Sort.PAGE, key))
        # An anchor that we do not know is a place in one element's entry, or else no element's.
        if urns and (not text.partition("#")[2] or not named(snapshot, Sort.PAGE, key)):
            return urns
    return []


def _by_old_address(snapshot: Snapshot, text: str) -> list[str]:
    """A page that an operator has moved, with `import --move-links`."""
    if "/" not in text or MOVES_FILE not in snapshot.inputs.folder:
        return []
    contents = Contents.parse({MOVES_FILE: snapshot.inputs.folder[MOVES_FILE]})
    bare = re.sub(r"(?i)^(https?://)?(www\.)?", "", text)
    olds = (scheme + www + bare for scheme in ("https://", "http://") for www in ("", "www."))
    news = (new for old in olds if (new := contents.moved(old)) != old)
    return next(filter(None, (_by_address(snapshot, new) for new in news)), [])


def _by_xml_name(snapshot: Snapshot, text: str) -> list[str]:
    """As in `{namespace}name`, or the name after the namespace and a "#" or "/"."""
    if clark := _CLARK.fullmatch(text):
        namespace, name = clark.groups()
        if found := _by_address(snapshot, namespace + name):
            return found
    else:
        namespace, _, name = text.rpartition("#" if "#" in text else "/")
    found_names = named(snapshot, Sort.XML_NAME, xml_name(namespace, name)) if namespace else []
    return best_spelled(found_names)


def _by_citation(snapshot: Snapshot, text: str) -> list[str]:
    scope, text = [(Scope(), text), *narrowed(snapshot, text)][-1]
    # Formats that are not MARC, such as PICA, have tags of their own shape.
    plain = re.sub(r" ?\$", " $", text)
    wanted_type, notations = read_citation(text)
    within = scope._replace(record_type=wanted_type or scope.record_type).pattern

    def cited(notations: Iterable[str]) -> list[str]:
        found = (best_spelled(named(snapshot, Sort.CITATION, each)) for each in notations)
        return list(dict.fromkeys(filter(within.match, chain.from_iterable(found))))

    urns = cited([*notations, plain]) or cited(chain.from_iterable(map(wider_notations, notations)))
    # The sort is stable, so several subfields of one field stay in the order given.
    return sorted(urns, key=standing)


def _by_prefixed_name(snapshot: Snapshot, text: str) -> list[str]:
    """`dcterms:title`, `DC.Title`, `DC.Date.Created`, or RDA's `rdam:carrierType.en`."""
    text = _ALIAS_LANGUAGE.sub(r"\1", _RDA_IRI.sub(r"rda\1:", text))
    if _UNDERSCORED.fullmatch(text):
        text = text.replace("_", ".")
    if not (found := _PREFIXED.fullmatch(text)):
        return []
    given = _RDA_VARIANT.sub("", found[1].lower())
    name = found[3] or found[2]
    if given.startswith("rda") and (urns := aliased(snapshot, f"{given}:{name}")):
        return urns
    if found[3] and given in ("dc", "dcterms"):
        name = refinement(found[2], found[3]) or found[2]
    return _with_prefix(given, named(snapshot, Sort.NOTATION, name)) or _with_prefix(
        given, named(snapshot, Sort.LABEL, name.lower().replace("-", ""))
    )


def _with_prefix(given: str, namesakes: list[tuple[str, bool]]) -> list[str]:
    meant = {given.replace(":", ""), _PREFIXES.get(given, given).replace(":", "")}
    exact = [each for each in namesakes if meant & _spellings(prefix_of(each[0]))]
    # People write dc:abstract for dcterms:abstract, and ead:unittitle for either version's.
    wider = [each for each in namesakes if code_of(each[0]) in meant]
    for candidates in (exact, wider):
        if urns := [urn for urn, agrees in candidates if agrees]:
            return list(dict.fromkeys(urns))
    return list(dict.fromkeys(urn for urn, _ in exact or wider))


def _spellings(prefix: str) -> set[str]:
    """`dc:terms` is written dcterms, and `dc:dcam` dcam."""
    return {prefix.replace(":", ""), prefix.rpartition(":")[2]}


def _by_format_and_name(snapshot: Snapshot, text: str) -> list[str]:
    """`MODS titleInfo`, or with an English label, as in Omeka's `Dublin Core:Date Created`."""
    for scope, name in narrowed(snapshot, text):
        for sort, key in ((Sort.NOTATION, name), (Sort.LABEL, fold(name).replace(" ", ""))):
            found = [each for each in named(snapshot, sort, key) if scope.pattern.match(each[0])]
            if found:
                return best_spelled(found)
    return []


def _by_path(snapshot: Snapshot, text: str) -> list[str]:
    """The last element of an XPath, in the schemas that have most of the steps before it."""
    text = text.replace("’", "'").replace("‘", "'")
    if len(text) > _LONGEST_PATH or not re.search(r"[/\[(>]", text):
        return []
    if citation := as_citation(text):
        return _by_citation(snapshot, citation)
    steps = [step for step in read_steps(text) if not step.name.startswith(("@", "*"))]
    if not steps:
        return []
    *before, last = steps
    if last.namespace:
        return _by_xml_name(snapshot, f"{{{last.namespace}}}{last.name}")
    namesakes = named(snapshot, Sort.NOTATION, last.name)
    if last.prefix and (urns := _with_prefix(last.prefix.lower(), namesakes)):
        namesakes = [(urn, True) for urn in urns]
    elif not before and last.prefix and "/" not in text:
        return []
    support: Counter[str] = Counter()
    for step in before:
        urns = best_spelled(named(snapshot, Sort.NOTATION, step.name))
        support.update({*map(prefix_of, urns)} | {f"{code_of(urn)}:" for urn in urns})
    merits = {
        urn: (support[f"{code_of(urn)}:"], support[prefix_of(urn)])
        for urn in best_spelled(namesakes)
    }
    best = max(merits.values(), default=(0, 0))
    is_known = any(best) or not before or last.prefix
    return [urn for urn, merit in merits.items() if merit == best and is_known]
