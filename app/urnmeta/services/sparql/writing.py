"""The engine's results as bytes."""

from collections.abc import Iterable
from typing import IO, TypeAlias

import pyoxigraph as ox

from urnmeta.registry.graph.terms import PREFIXES

Results: TypeAlias = ox.QuerySolutions | ox.QueryBoolean | Iterable[ox.Triple]


def write_results(results: Results, media_type: str, output: IO[bytes]) -> None:
    if isinstance(results, ox.QuerySolutions | ox.QueryBoolean):
        results.serialize(output, ox.QueryResultsFormat.from_media_type(media_type))
    else:
        format = ox.RdfFormat.from_media_type(media_type)
        ox.serialize(results, output, format, prefixes=PREFIXES)
