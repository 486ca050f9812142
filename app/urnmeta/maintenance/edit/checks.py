"""The rules that a change must keep: the shapes, the ledger, and the formats' letter case."""

from collections.abc import Iterator

from urnmeta.core.model import Catalogue, Element
from urnmeta.core.urn import prefix_of
from urnmeta.maintenance.edit.change import Change, Fault
from urnmeta.maintenance.edit.meanings import reuses
from urnmeta.maintenance.edit.view import View, ignores_case
from urnmeta.registry.folder.facts import SETS, fact_fault, is_format
from urnmeta.registry.folder.ledger import unresolved
from urnmeta.registry.folder.overlay import subject_of
from urnmeta.registry.validation import Violation, check_catalogue

_PROPERTIES = {
    "rdfs:label": "label",
    "skos:definition": "definition",
    "rdfs:seeAlso": "link",
    "dcterms:isPartOf": "parent",
    "owl:sameAs": "same_as",
    "dcterms:isReplacedBy": "replaced_by",
}


def check(change: Change, after: View) -> None:
    """Add to the change's faults and warnings."""
    urns = sorted(subject for subject in change.touched if not is_format(subject))
    touched = list(filter(None, map(after.element, urns)))
    catalogue = _surroundings(change.before, after, touched)
    _place_violations(change, check_catalogue(catalogue, [element.urn for element in touched]))
    change.faults += _unreadable(change)
    change.faults += (fault for element in touched for fault in reuses(change, element))
    change.faults += _case_twins(change, after, touched)
    ledger = change.contents.ledger
    change.faults += (
        Fault(None, f"{urn} is in the ledger, but no longer resolves. Restore its lines.")
        for urn in unresolved(ledger, after)
    )


def _place_violations(change: Change, violations: list[Violation]) -> None:
    placed = [
        (v, change.place_of(subject_of(v.focus), _PROPERTIES.get(v.path, ""), v.value or v.focus))
        for v in violations
    ]
    # Each party to a conflict over a page or an identifier is reported, but one cell caused it.
    caused = {(v.value, v.message) for v, place in placed if place and place.column}
    for violation, place in placed:
        subject = subject_of(violation.focus)
        value = f" ({violation.value})" if violation.value not in ("", subject) else ""
        fault = Fault(place, f"{subject}{value}: {violation.message}")
        if violation.is_warning:
            change.warnings += [str(fault)] if subject in change.touched else []
        elif (place and place.column) or (violation.value, violation.message) not in caused:
            change.faults.append(fault)


def _surroundings(before: View, after: View, touched: list[Element]) -> Catalogue:
    """The touched elements, and the others on which their validity depends."""
    new_iris: set[str] = set()
    waiting: list[str] = []
    for element in touched:
        old = before.element(element.urn) or Element(element.urn)
        new_iris.update(set(element.same_as).difference(old.same_as))
        pages = {(link.url, link.language, link.view) for link in old.links}
        new_iris.update(x.url for x in element.links if (x.url, x.language, x.view) not in pages)
        waiting += element.related
    elements = {element.urn: element for element in (*touched, *after.mentioning(new_iris))}
    visited = {"", *(element.urn for element in touched)}
    while waiting:
        if (urn := waiting.pop()) not in visited and (other := after.element(urn)):
            visited.add(urn)
            elements[urn] = other
            waiting.append(other.parent or "")
    return Catalogue(after.formats, elements)


def _unreadable(change: Change) -> Iterator[Fault]:
    """Nothing may be written that could not be read back."""
    for subject in sorted(change.touched):
        for (name, key), value in change.contents.facts(subject).items():
            if cause := fact_fault(subject, name, "" if name in SETS else key, value):
                yield Fault(change.place_of(subject, name, value), f"{subject} ({value}): {cause}.")


def _case_twins(change: Change, after: View, touched: list[Element]) -> Iterator[Fault]:
    suspects = [element for element in touched if not change.before.element(element.urn)]
    for prefix, format in after.formats.items():
        old = change.before.formats.get(prefix)
        if format.ignore_case and not (old and old.ignore_case):
            suspects += after.elements(prefix.partition(":")[0])
    for urn in sorted({element.urn for element in suspects}):
        if ignores_case(after, prefix_of(urn)) and (twins := set(after.spelled_like(urn)) - {urn}):
            message = f"{urn} and {min(twins)} differ only in case, which their format ignores."
            yield Fault(change.place_of(urn, "kind"), message)
