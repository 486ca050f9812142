"""Lay a data folder over a catalogue, and refuse one that breaks the rules."""

from collections.abc import Mapping

from urnmeta.core.model import Catalogue
from urnmeta.errors import InvalidData
from urnmeta.registry.crosswalks import read_crosswalk
from urnmeta.registry.folder.contents import Contents, crosswalk_file, file_of
from urnmeta.registry.folder.facts import is_format
from urnmeta.registry.folder.ledger import unresolved
from urnmeta.registry.folder.overlay import Overlay, subject_of
from urnmeta.registry.validation.catalogue import check_catalogue


def lay_over(catalogue: Catalogue, files: Mapping[str, bytes]) -> None:
    """Change the catalogue as a folder's files say. Raises `InvalidData` if they break a rule."""
    contents = Contents.parse(files)
    for id, content in contents.crosswalks.items():
        if read_crosswalk(content, crosswalk_file(id)).id != id:
            raise InvalidData(f"{crosswalk_file(id)}: its line #id must say {id}.")
    overlay = Overlay(contents, catalogue.elements.get)
    stated = {subject for subject in contents.subjects() if not is_format(subject)}
    catalogue.formats = overlay.formats(catalogue.formats)
    for urn in sorted({*catalogue.elements, *stated}):
        if element := overlay.element(urn, catalogue.elements.get(urn)):
            catalogue.elements[urn] = element
    problems = [
        f"{_files(contents, urn)}: {urn} is not an element. A new one needs a line for its kind."
        for urn in sorted(stated.difference(catalogue.elements))
    ]
    problems += [
        f"{file_of(urn, 'ledger')}: {urn} was minted, but no longer resolves. Restore its lines."
        for urn in unresolved(contents.ledger, catalogue.elements)
    ]
    for violation in check_catalogue(catalogue, stated.intersection(catalogue.elements)):
        if not violation.is_warning:
            problems.append(f"{_files(contents, violation.focus)}: {violation}")
    if problems:
        raise InvalidData("The data folder is not valid.", problems)


def _files(contents: Contents, focus: str) -> str:
    subject = subject_of(focus)
    layers = [layer for layer, subjects in contents.layers.items() if subject in subjects]
    return " or ".join(file_of(subject, layer) for layer in layers) or "The registry"
