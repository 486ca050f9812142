"""Our own Turtle in the other RDF formats."""

import json
from typing import Any

import pyoxigraph as ox

from urnmeta.core.media import JSON_LD, N_TRIPLES, TURTLE, Media
from urnmeta.registry.graph.terms import PREFIXES


def convert(turtle: bytes, media: Media, context: dict[str, Any]) -> bytes:
    if media == TURTLE:
        return turtle
    triples = ox.parse(turtle, ox.RdfFormat.TURTLE)
    if media == JSON_LD:
        from pyld import jsonld  # Slow to import, and element descriptions never need it.

        lines = (ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES) or b"").decode()
        compact = jsonld.compact(jsonld.from_rdf(lines, {"useNativeTypes": True}), context)
        return json.dumps(compact, ensure_ascii=False, indent=1).encode() + b"\n"
    format = ox.RdfFormat.N_TRIPLES if media == N_TRIPLES else ox.RdfFormat.RDF_XML
    return ox.serialize(triples, format=format, prefixes=PREFIXES) or b""
