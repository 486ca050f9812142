"""The table of formats, and which shipped file concerns which, found without compiling any."""

import re
from pathlib import PurePath
from typing import NamedTuple

from urnmeta.core.model import Format
from urnmeta.registry.snapshot.inputs import Inputs

_CODE = re.compile(rb"<urn:meta:([a-z0-9]+)")


class Survey(NamedTuple):
    """By format code: the files that make a format, and the formats that may map to it."""

    formats: dict[str, Format]
    files: dict[str, list[str]]
    mappers: dict[str, list[str]]


def survey(inputs: Inputs) -> Survey:
    from urnmeta.registry.graph.load import load_catalogue, parse_turtle  # Only to compile.

    formats: dict[str, Format] = {}
    stated, mentioned = {}, {}
    for name in inputs.turtle_files:
        turtle, path = inputs.content(name), PurePath(name)
        mentioned[name] = {code.decode() for code in set(_CODE.findall(turtle))}
        # A harvested file holds the one format that it is named for, and its elements come last.
        harvested = path.stem in formats
        head = turtle.partition(b"\n<urn:meta:")[0] if harvested else turtle
        catalogue = load_catalogue(parse_turtle(head, path.name))
        formats |= catalogue.formats
        stated[name] = {prefix.partition(":")[0] for prefix in catalogue.formats}
        stated[name] |= {path.stem} if harvested else mentioned[name]
    codes = sorted(prefix for prefix in formats if ":" not in prefix)
    files = {code: [name for name in stated if code in stated[name]] for code in codes}
    targets = {code: set().union(*map(mentioned.__getitem__, files[code])) for code in codes}
    mappers = {code: [other for other in codes if code in targets[other]] for code in codes}
    files = {code: names + inputs.label_files(code) for code, names in files.items()}
    return Survey(in_order(formats), files, mappers)


def in_order(formats: dict[str, Format]) -> dict[str, Format]:
    """Each code, followed by its sub-namespaces."""
    return dict(sorted(formats.items(), key=lambda item: item[0].split(":")))
