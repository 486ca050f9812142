"""What an engine process writes: that it has begun, the result in pieces, then the outcome."""

import struct
from collections.abc import Iterable
from typing import IO, TypeAlias

import pyoxigraph as ox

from urnmeta.registry.graph.terms import PREFIXES

Results: TypeAlias = ox.QuerySolutions | ox.QueryBoolean | Iterable[ox.Triple]
# The kind of a frame, and the length of what follows.
HEAD = struct.Struct("!cI")
BEGUN, PIECE, OUTCOME = b"B", b"P", b"O"


def write_results(results: Results, media_type: str, output: IO[bytes]) -> None:
    if isinstance(results, ox.QuerySolutions | ox.QueryBoolean):
        results.serialize(output, ox.QueryResultsFormat.from_media_type(media_type))
    else:
        format = ox.RdfFormat.from_media_type(media_type)
        ox.serialize(results, output, format, prefixes=PREFIXES)
