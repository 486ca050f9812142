"""A piece as RDF: each element's prepared answers, and its share of the formats' graphs."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeAlias

from urnmeta.core.crosswalk import Crosswalk
from urnmeta.core.model import Mapping
from urnmeta.registry.crosswalk_graph import converts_to
from urnmeta.registry.graph.derive import describe_whole
from urnmeta.registry.graph.describe import describe_all, describe_mappings
from urnmeta.registry.graph.jsonld import JsonLdWriter
from urnmeta.registry.graph.terms import Description, Statements, format_iri
from urnmeta.registry.graph.turtle import HEADER, write_turtle_body
from urnmeta.registry.snapshot.piece import Piece
from urnmeta.registry.snapshot.storage import Packed, save

# Turtle by subject. Each block begins with an empty line, and has no other.
Blocks: TypeAlias = dict[str, str]


def write_descriptions(
    piece: Piece,
    folder: Path,
    context: dict[str, Any],
    into: Callable[[str], list[Mapping]],
    targets: dict[str, set[str]],
) -> None:
    """`into` gives the mappings into an element, and `targets` is what `conversions` gave.

    A shipped piece also gets its graph, and the elements that use each page or other node.
    The folder's piece gets its blocks of each graph.
    """
    elements = {element.urn: element for element in piece.elements()}
    writer, as_blocks, parts = JsonLdWriter(context), _BlockWriter(), piece.family.parts
    graphs: dict[str, Blocks] = defaultdict(dict)
    for prefix, format in piece.formats.items():
        graphs[prefix.partition(":")[0]] |= as_blocks(describe_all([format], ()))
    users: dict[str, list[str]] = defaultdict(list)
    turtle, json_ld = {}, {}
    for urn, element in elements.items():
        description = describe_whole(
            element, elements, parts.get(urn, ()), (), targets.get(urn, ())
        )
        blocks = as_blocks(description)
        graphs[element.format_code] |= blocks
        for node in blocks:
            users[node].append(urn)
        if mappings := into(urn):
            incoming = describe_mappings(mappings)
            description, blocks = description | incoming, blocks | as_blocks(incoming)
        turtle[urn] = "".join(blocks.values()).encode()
        json_ld[urn] = writer.write_body(description).encode()
    save(folder / "answers", (Packed(turtle), Packed(json_ld)))
    if piece.code:
        write_graph(folder / f"{piece.code}.ttl", graphs[piece.code])
        save(folder / "users", dict(users))
    else:
        save(folder / "graphs", dict(graphs))


def conversions(crosswalks: Iterable[Crosswalk]) -> dict[str, set[str]]:
    """What each element converts to, by any of the crosswalks."""
    found = defaultdict(set)
    for crosswalk in crosswalks:
        for source, targets in converts_to(crosswalk).items():
            found[source].update(targets)
    return dict(found)


def write_graph(path: Path, blocks: Blocks) -> None:
    """Formats, then elements, then the pages and values that they refer to."""
    formats = format_iri("")
    order = sorted(blocks, key=lambda s: (not s.startswith(formats), not s.startswith("urn:"), s))
    path.write_bytes(as_turtle(map(blocks.__getitem__, order)))


def read_graph(path: Path) -> Blocks:
    blocks = path.read_bytes().decode().split("\n\n")[1:]
    return {block[1 : block.index(">")]: f"\n{block.rstrip()}\n" for block in blocks}


def outdated(graph: Blocks, users: dict[str, list[str]], changed: frozenset[str]) -> Blocks:
    """What goes from a shipped graph with these elements: all that no other element uses."""
    return {node: graph[node] for node in graph if changed.issuperset(users.get(node, ()))}


def as_turtle(blocks: Iterable[str]) -> bytes:
    return (HEADER + "".join(blocks)).encode()


class _BlockWriter:
    """Pages are most of the subjects, and share their statements, so those are written once."""

    def __init__(self) -> None:
        self._pages: dict[int, tuple[Statements, str]] = {}

    def __call__(self, description: Description) -> Blocks:
        blocks = {}
        for subject, statements in description.items():
            if page := self._pages.get(id(statements)):
                blocks[subject] = f"\n<{subject}>{page[1]}"
            elif statements:
                block = blocks[subject] = write_turtle_body({subject: statements})
                if "um:view" in statements:
                    self._pages[id(statements)] = statements, block.partition(">")[2]
        return blocks
