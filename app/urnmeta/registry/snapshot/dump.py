"""The whole registry as zipped N-Quads, one named graph a format."""

import gzip
import json
from pathlib import Path

import pyoxigraph as ox

from urnmeta.registry.graph.terms import format_iri
from urnmeta.registry.snapshot.parts import Part
from urnmeta.registry.snapshot.view import Snapshot

FILE_NAME = "all.nq.gz"


def build(snapshot: Snapshot, folder: Path) -> None:
    counts = {}
    with gzip.GzipFile(folder / FILE_NAME, "wb", compresslevel=4, mtime=0) as dump:
        for code, path in snapshot.graph_files().items():
            triples = ox.parse(path=path, format=ox.RdfFormat.TURTLE)
            lines = ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES) or b""
            # A line break inside a literal is escaped, so this matches the ends of lines alone.
            dump.write(lines.replace(b" .\n", f" <{format_iri(code)}> .\n".encode()))
            counts[code] = lines.count(b"\n")
    (folder / "triples.json").write_text(json.dumps(counts))


DUMP = Part("dump", "the N-Quads dump", build)


def triple_counts(snapshot: Snapshot) -> dict[str, int]:
    """The size of each format's graph."""
    return dict(json.loads((snapshot.part(DUMP) / "triples.json").read_bytes()))
