"""The named graphs: one for each format, and one for the ontology. They also make the dump."""

import gzip
from collections.abc import Iterator
from pathlib import Path

import pyoxigraph as ox

from urnmeta.registry.graph.load import ontology_turtle
from urnmeta.registry.graph.terms import ONTOLOGY, format_iri
from urnmeta.registry.snapshot import inputs
from urnmeta.registry.snapshot.descriptions import as_turtle
from urnmeta.registry.snapshot.parts import Part
from urnmeta.registry.snapshot.storage import save
from urnmeta.registry.snapshot.view import Snapshot

FILE_NAME = "all.nq.gz"


def named_graphs(snapshot: Snapshot) -> dict[str, Path]:
    """The Turtle of each, which declares no prefixes but those of `HEADER`."""
    formats = {format_iri(code): path for code, path in snapshot.graph_files().items()}
    return formats | {ONTOLOGY: snapshot.shipped.part(_ONTOLOGY) / "ontology.ttl"}


def graph_changes(snapshot: Snapshot) -> Iterator[tuple[str, bytes, bytes]]:
    """For each graph that the folder changes: its name, and the Turtle that goes and comes."""
    for code in sorted(snapshot.changed_codes):
        _, old, new = snapshot.graph_change(code)
        same = {node for node in new if old.get(node) == new[node]}
        goes, comes = (as_turtle(b[node] for node in b if node not in same) for b in (old, new))
        yield format_iri(code), goes, comes


def triple_counts(snapshot: Snapshot) -> dict[str, int]:
    """The size of each format's graph."""
    counts = snapshot.load(DUMP, "triples")
    return {code: counts[format_iri(code)] for code in snapshot.codes}


def _build_ontology(snapshot: Snapshot, folder: Path) -> None:
    (folder / "ontology.ttl").write_bytes(ontology_turtle(snapshot.inputs.root))
    snapshot.inputs.content(inputs.ONTOLOGY)  # Fails if that was another version.


def _build_dump(snapshot: Snapshot, folder: Path) -> None:
    counts = {}
    with gzip.GzipFile(folder / FILE_NAME, "wb", compresslevel=3, mtime=0) as dump:
        for name, path in named_graphs(snapshot).items():
            triples = ox.parse(path=path, format=ox.RdfFormat.TURTLE, lenient=True)
            lines = ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES) or b""
            # A line break inside a literal is escaped, so this matches the ends of lines alone.
            dump.write(lines.replace(b" .\n", f" <{name}> .\n".encode()))
            counts[name] = lines.count(b"\n")
    save(folder / "triples", counts)


_ONTOLOGY = Part("ontology", "the ontology's graph", _build_ontology)
DUMP = Part("dump", "the N-Quads dump", _build_dump)
