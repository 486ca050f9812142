"""Check a whole registry: the shipped files as they are on disk, its ledger, and a data folder."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path

import pyoxigraph as ox

from urnmeta.core.model import Catalogue, Element
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.registry.crosswalks import crosswalk_files
from urnmeta.registry.folder.contents import Contents, file_of
from urnmeta.registry.folder.facts import KIND
from urnmeta.registry.folder.ledger import (
    Entry,
    Ledger,
    entry_for,
    labels_differ,
    read_ledger,
    reuse_fault,
    unresolved,
)
from urnmeta.registry.folder.state import CROSSWALK_FILE, read_folder
from urnmeta.registry.graph.load import load_catalogue, parse_turtle
from urnmeta.registry.graph.terms import expand
from urnmeta.registry.shipped import registry_files, shipped_root
from urnmeta.registry.validation.catalogue import check_catalogue
from urnmeta.registry.validation.crosswalks import check_crosswalks
from urnmeta.registry.validation.folder import lay_over
from urnmeta.registry.validation.report import Severity, ValidationReport, Violation


def validate(data: str | os.PathLike[str] | None = None) -> ValidationReport:
    """Check the shipped registry, and then the folder `data` laid over it.

    Faults in the data are in the report, not raised.
    """
    if data and not Path(data).is_dir():
        raise InvalidInput(f"There is no data folder {os.fspath(data)}.")
    elements, found = _check_shipped(shipped_root())
    # Only what conforms can be loaded into the model, which a folder is laid over.
    if data and all(violation.is_warning for violation in found):
        try:
            elements, more = _check_folder(Path(data))
        except InvalidData as error:
            more = _unreadable(os.fspath(data), error)
        found += more
    found = sorted(set(found))
    return ValidationReport(
        elements,
        violations=tuple(violation for violation in found if not violation.is_warning),
        warnings=tuple(violation for violation in found if violation.is_warning),
    )


def _check_shipped(root: Path) -> tuple[int, list[Violation]]:
    from urnmeta.registry.validation.shacl import check_triples  # Slow to import.

    store = ox.Store()
    for path in registry_files(root):
        try:
            store.extend(ox.parse(path=path, format=ox.RdfFormat.TURTLE))
        except SyntaxError as error:
            # Without this file, all else that could be reported would mislead.
            name = str(path.relative_to(root))
            return 0, [Violation(name, "", "", f"This is not valid Turtle: {error.msg}")]
    is_a, element = (ox.NamedNode(expand(name)) for name in ("rdf:type", "um:Element"))
    subjects = (quad.subject for quad in store.quads_for_pattern(None, is_a, element))
    urns = {subject.value for subject in subjects if isinstance(subject, ox.NamedNode)}
    crosswalks = {f"data/crosswalks/{p.name}": p.read_bytes() for p in crosswalk_files(root)}
    found = [*check_triples(store), *check_crosswalks(crosswalks, urns)]
    return len(urns), [*found, *_check_ledger(root, urns)]


def _check_ledger(root: Path, urns: set[str]) -> Iterator[Violation]:
    ledger: Ledger = {}
    for path in sorted((root / "data" / "ledger").glob("*.tsv")):
        try:
            ledger |= read_ledger(path.read_bytes(), path.name)
        except InvalidData as error:
            yield from _unreadable("data/ledger", error)
            return
    for urn in unresolved(ledger, urns):
        yield Violation(urn, "", "", "This URN is in the ledger but no longer resolves.")
    for urn in urns.difference(ledger):
        yield Violation(urn, "", "", "This element is missing from the ledger.")


def _check_folder(data: Path) -> tuple[int, list[Violation]]:
    """Loading a folder checks that the URNs in its ledger resolve."""
    files, catalogue = read_folder(data), Catalogue()
    for path in registry_files(shipped_root()):
        part = load_catalogue(parse_turtle(path.read_bytes(), path.name))
        catalogue.formats |= part.formats
        catalogue.elements |= part.elements
    shipped = dict(catalogue.elements)
    lay_over(catalogue, files)
    changed = [urn for urn, element in catalogue.elements.items() if shipped.get(urn) != element]
    meanings = _check_meanings(Contents.parse(files), catalogue.elements, shipped)
    crosswalks = {name: files[name] for name in files if CROSSWALK_FILE.fullmatch(name)}
    rules = check_crosswalks(crosswalks, catalogue.elements)
    return len(catalogue.elements), [*check_catalogue(catalogue, changed), *meanings, *rules]


def _check_meanings(
    contents: Contents, elements: Mapping[str, Element], shipped: Mapping[str, Element]
) -> Iterator[Violation]:
    """What a hand edit, a merge or an upgrade can do. None of it keeps a folder from opening."""
    for urn in {*contents.ledger, *contents.subjects()}.intersection(elements):
        element, entry = elements[urn], contents.ledger.get(urn)
        # A later release may reword an element that the operator has brought back.
        reworded = entry and entry.restored and ("label", entry.language) not in contents.facts(urn)
        if entry and not (element.deprecated or reworded) and (why := reuse_fault(entry, element)):
            yield Violation(file_of(urn, "ledger"), "", "", why)
        elif entry and _is_relabelled(contents, urn, entry):
            why = f'It was withdrawn as "{entry.label}", but the folder gives it another label.'
            yield Violation(urn, "", "", why, Severity.WARNING)
        elif not entry and urn not in shipped:
            message = "This element is not in the ledger yet. The folder's next change enters it."
            yield Violation(urn, "", "", message, Severity.WARNING)
        elif entry and urn in shipped and KIND in contents.facts(urn, ("edited",)):
            theirs = entry_for(shipped[urn], entry.language).label
            if labels_differ(entry.label, theirs):
                message = (
                    f'You minted this URN as "{entry.label}", and it is now shipped as '
                    f'"{theirs}". Check that the two are one element.'
                )
                yield Violation(urn, "", "", message, Severity.WARNING)


def _is_relabelled(contents: Contents, urn: str, entry: Entry) -> bool:
    """As when one branch withdrew it and another reused it. An agency's rewording is no sign."""
    label = contents.facts(urn, ("imported", "edited")).get(("label", entry.language), "")
    return entry.is_frozen and labels_differ(entry.label, label)


def _unreadable(place: str, error: InvalidData) -> list[Violation]:
    return [Violation(place, "", "", problem) for problem in error.problems or (error.summary,)]
