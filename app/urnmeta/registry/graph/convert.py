"""Our own Turtle in the other RDF formats."""

import json
import re
from typing import Any

import pyoxigraph as ox

from urnmeta.core.media import JSON_LD, N_TRIPLES, TURTLE, Media
from urnmeta.registry.graph.terms import PREFIXES

# The shapes keep these out of labels, but not out of every text that an operator can give.
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")


def convert(turtle: bytes, media: Media, context: dict[str, Any]) -> bytes:
    if media == TURTLE:
        return turtle
    triples = ox.parse(turtle, ox.RdfFormat.TURTLE)
    if media == JSON_LD:
        from pyld import jsonld  # Slow to import, and element descriptions never need it.

        lines = (ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES) or b"").decode()
        compact = jsonld.compact(jsonld.from_rdf(lines, {"useNativeTypes": True}), context)
        return json.dumps(compact, ensure_ascii=False, indent=1).encode() + b"\n"
    if media == N_TRIPLES:
        return ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES) or b""
    xml = ox.serialize(triples, format=ox.RdfFormat.RDF_XML, prefixes=PREFIXES) or b""
    # A bare carriage return would be read as a line feed.
    return _NOT_XML.sub("\ufffd".encode(), xml).replace(b"\r", b"&#13;")
