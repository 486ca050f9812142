"""The named graphs: one for each format and crosswalk, and the ontology. They make the dump."""

import gzip
from collections.abc import Iterator
from pathlib import Path

import pyoxigraph as ox

from urnmeta.registry.crosswalk_graph import crosswalk_iri, describe_crosswalk
from urnmeta.registry.graph.load import parse_turtle
from urnmeta.registry.graph.terms import ONTOLOGY, format_iri
from urnmeta.registry.graph.turtle import write_turtle
from urnmeta.registry.snapshot import inputs
from urnmeta.registry.snapshot.descriptions import as_turtle
from urnmeta.registry.snapshot.parts import Part
from urnmeta.registry.snapshot.storage import save
from urnmeta.registry.snapshot.view import Snapshot

FILE_NAME = "all.nq.gz"


def named_graphs(snapshot: Snapshot) -> dict[str, Path]:
    """The Turtle of each, which declares no prefixes but those of `HEADER`."""
    formats = {format_iri(code): path for code, path in snapshot.graph_files().items()}
    return formats | _other_graphs(snapshot.shipped) | _other_graphs(snapshot)


def graph_changes(snapshot: Snapshot) -> Iterator[tuple[str, bytes, bytes]]:
    """For each graph that the folder changes: its name, and the Turtle that goes and comes."""
    for code in sorted(snapshot.changed_codes):
        _, old, new = snapshot.graph_change(code)
        same = {node for node in new if old.get(node) == new[node]}
        goes, comes = (as_turtle(b[node] for node in b if node not in same) for b in (old, new))
        yield format_iri(code), goes, comes
    shipped = _other_graphs(snapshot.shipped)
    for name, path in _other_graphs(snapshot).items():
        yield (
            name,
            shipped[name].read_bytes() if name in shipped else as_turtle(()),
            path.read_bytes(),
        )


def triple_counts(snapshot: Snapshot) -> dict[str, int]:
    """The size of each named graph."""
    return dict(snapshot.load(DUMP, "triples"))


def _other_graphs(snapshot: Snapshot) -> dict[str, Path]:
    """Those that are no format's; with a folder, only its own."""
    folder = snapshot.part(_OTHERS)
    return {name: folder / file for name, file in snapshot.load(_OTHERS, "files").items()}


def _others_from(snapshot: Snapshot) -> str:
    whose = snapshot.inputs.digests[inputs.ONTOLOGY] if snapshot.shipped is snapshot else "folder"
    return f"{whose} {snapshot.inputs.crosswalks_version}"


def _build_others(snapshot: Snapshot, folder: Path) -> None:
    shipped = snapshot.shipped is snapshot
    crosswalks = snapshot.inputs.crosswalks() if shipped else snapshot.inputs.own_crosswalks()
    graphs = {crosswalk_iri(each.id): describe_crosswalk(each) for each in crosswalks}
    if shipped:
        graphs[ONTOLOGY] = parse_turtle(snapshot.inputs.content(inputs.ONTOLOGY), inputs.ONTOLOGY)
    files = {name: f"{number}.ttl" for number, name in enumerate(graphs)}
    for name, description in graphs.items():
        (folder / files[name]).write_bytes(write_turtle(description).encode())
    save(folder / "files", files)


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


_OTHERS = Part(
    "others", "the graphs of the crosswalks and the ontology", _build_others, made_from=_others_from
)
DUMP = Part("dump", "the N-Quads dump", _build_dump)
