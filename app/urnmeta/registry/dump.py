"""The whole registry as zipped N-Quads, one named graph a format."""

import gzip
from pathlib import Path

import pyoxigraph as ox

from urnmeta.graph.terms import format_iri
from urnmeta.registry.snapshot import Snapshot

FILE_NAME = "all.nq.gz"


def build(snapshot: Snapshot, folder: Path) -> None:
    with gzip.GzipFile(folder / FILE_NAME, "wb", compresslevel=4, mtime=0) as dump:
        for code in snapshot.codes:
            triples = ox.parse(path=snapshot.graph_file(code), format=ox.RdfFormat.TURTLE)
            lines = ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES) or b""
            # A line break inside a literal is escaped, so this matches the ends of lines alone.
            dump.write(lines.replace(b" .\n", f" <{format_iri(code)}> .\n".encode()))
