"""Each format's named graph as a Turtle file, for the store and the dumps."""

from collections import defaultdict
from pathlib import Path

from urnmeta.core.model import Catalogue, Element, Format
from urnmeta.registry.graph.describe import describe_all
from urnmeta.registry.graph.load import load_catalogue, parse_turtle
from urnmeta.registry.graph.turtle import HEADER, write_turtle
from urnmeta.registry.shipped import registry_files
from urnmeta.registry.snapshot.inputs import Inputs


def write_graphs(inputs: Inputs, folder: Path) -> None:
    table, *data = registry_files(inputs.root)
    catalogue = load_catalogue(parse_turtle(table.read_bytes(), table.name))
    # A harvested file is its format's graph already, so the store can be begun at once.
    if inputs.folder or not all(path.stem in catalogue.formats for path in data):
        catalogue, data = inputs.load(), []
    for path in data:
        del catalogue.formats[path.stem]
        (folder / path.name).write_bytes(path.read_bytes())
    for code, (formats, elements) in _by_code(catalogue).items():
        turtle = write_turtle(describe_all(formats, elements))
        with (folder / f"{code}.ttl").open("a", encoding="utf-8") as file:
            file.write(turtle.removeprefix(HEADER) if file.tell() else turtle)


def _by_code(catalogue: Catalogue) -> dict[str, tuple[list[Format], list[Element]]]:
    groups: dict[str, tuple[list[Format], list[Element]]] = defaultdict(lambda: ([], []))
    for prefix, format in catalogue.formats.items():
        groups[prefix.partition(":")[0]][0].append(format)
    for element in catalogue.elements.values():
        groups[element.format_code][1].append(element)
    return groups
