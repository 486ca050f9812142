"""Media types and the choice among them by the Accept header."""

from collections.abc import Sequence
from typing import NamedTuple

from urnmeta.core.weights import weighted


class Media(NamedTuple):
    """A representation: its short name, its media type, and other types that ask for it."""

    name: str
    type: str
    aliases: tuple[str, ...] = ()
    extension: str = ""

    @property
    def content_type(self) -> str:
        return f"{self.type}; charset=utf-8" if self.type.startswith("text/") else self.type


HTML = Media("html", "text/html", ("application/xhtml+xml",))
TURTLE = Media(
    "turtle", "text/turtle", ("application/x-turtle", "application/turtle", "text/n3"), "ttl"
)
JSON_LD = Media("jsonld", "application/ld+json", ("application/json",), "jsonld")
RDF_XML = Media("rdfxml", "application/rdf+xml", ("application/xml", "text/xml"), "rdf")
N_TRIPLES = Media("ntriples", "application/n-triples", ("text/plain",), "nt")
URI_LIST = Media("uri-list", "text/uri-list")
JSON = Media("json", "application/json")

RDF_MEDIA = (TURTLE, JSON_LD, RDF_XML, N_TRIPLES)
# What people call them on a command line.
RDF_SYNTAXES = {name: media for media in RDF_MEDIA for name in (media.name, media.extension)}
RDF_SYNTAXES |= {"json-ld": JSON_LD, "xml": RDF_XML, "n-triples": N_TRIPLES}


def choose_media(accept: str | None, offers: Sequence[Media]) -> Media | None:
    """The offer that the client prefers, or None when it accepts none of them.

    The most specific range decides an offer's weight. At equal weight a named type beats a
    wildcard and RDF beats HTML; what is still tied goes to the earlier offer.
    """
    ranges: dict[str, float] = {}
    for name, weight in weighted(accept or ""):
        name = "*/*" if name == "*" else name
        if "/" in name:
            ranges[name] = max(weight, ranges.get(name, 0))
    if not ranges:
        return offers[0]
    best = max(offers, key=lambda offer: _rank(offer, ranges))
    return best if _rank(best, ranges)[0] > 0 else None


def _rank(offer: Media, ranges: dict[str, float]) -> tuple[float, int, bool, bool]:
    """(weight, specificity, is data rather than a page, named by its own type)"""
    named = [
        (ranges[name], name == offer.type)
        for name in (offer.type, *offer.aliases)
        if name in ranges
    ]
    # An alias cannot bring back a type that the client refused by name.
    if ranges.get(offer.type) == 0:
        return 0, 2, False, True
    if named and max(named)[0] > 0:
        weight, own_name = max(named)
        return weight, 2, offer not in (HTML, URI_LIST), own_name
    family = offer.type.partition("/")[0] + "/*"
    if family in ranges:
        return ranges[family], 1, False, False
    return ranges.get("*/*", 0), 0, False, False
