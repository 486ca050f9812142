"""Take a whole reading of a source into a data folder, in place of the reading before it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from urnmeta.core.model import Catalogue, Element, Format
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.errors import InvalidInput, Unavailable
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.submit import submit
from urnmeta.maintenance.edit.view import PathName, View
from urnmeta.registry.folder.contents import Contents
from urnmeta.registry.folder.facts import (
    KIND,
    STATUS,
    element_facts,
    element_from,
    format_facts,
    is_format,
)
from urnmeta.registry.folder.ledger import labels_differ, reconcile
from urnmeta.registry.folder.overlay import Overlay
from urnmeta.registry.folder.state import read_folder


def as_harvested(data: PathName, codes: Collection[str]) -> Catalogue:
    """These formats as they are shipped and harvested, without what the operator has imported."""
    return _as_harvested(View.of(read_folder(Path(data))), codes)


def _as_harvested(view: View, codes: Collection[str]) -> Catalogue:
    contents = Contents()
    contents.layers["harvested"] = view.overlay.contents.layers["harvested"]
    view = View(view.shipped, Overlay(contents, view.shipped.element))
    elements = {element.urn: element for code in codes for element in view.elements(code)}
    return Catalogue({code: view.formats[code] for code in codes}, elements)


def submit_harvest(
    data: PathName,
    harvests: Sequence[tuple[Format, Mapping[str, Element]]],
    crosswalks: Mapping[str, bytes] | None = None,
    *,
    based_on: Catalogue | None = None,
    dry_run: bool = False,
) -> ChangeReport:
    """Store how whole harvested formats differ from the shipped ones, withdrawing what is gone.

    `crosswalks` holds the file of each by its id, empty where the shipped one is to count again.
    `based_on` is what `as_harvested` gave, if the harvests were made from that.
    """

    def edit(change: Change) -> None:
        if based_on and based_on != _as_harvested(change.before, based_on.formats):
            raise Unavailable("Another harvest has changed the folder meanwhile. Run this again.")
        change.is_harvest = True
        for format, elements in harvests:
            own = [urn for urn in _urns(change, "harvested") if code_of(urn) == format.prefix]
            earlier = [*change.before.shipped.urns(format.prefix), *own]
            change.restate("harvested", SCHEME + format.prefix, format_facts(format))
            _replace(change, "harvested", earlier, elements, format.language)
        kept = {**change.contents.crosswalks, **(crosswalks or {})}
        change.contents.crosswalks = {id: content for id, content in kept.items() if content}

    codes = " ".join([*(format.prefix for format, _ in harvests), *(crosswalks or ())])
    return submit(data, f"harvest {codes}", edit, dry_run)


def replace_imported(change: Change, head: str, elements: Mapping[str, Element]) -> None:
    """Take a file's elements in place of those last imported whose URNs begin with `head`.

    Shipped elements are never withdrawn by this, because the file may be a supplement to them.
    """
    earlier = [urn for urn in _urns(change, "imported") if urn.startswith(head)]
    minted = [urn for urn in earlier if KIND not in change.beneath("imported", urn)]
    own = change.contents.layers["imported"]
    has_current = any(own[urn].get(STATUS) != "withdrawn" for urn in minted)
    if has_current and elements.keys().isdisjoint(earlier):
        raise InvalidInput(
            f"The file has none of the elements of the last one imported as {head}…, and would "
            "withdraw them all. If it is another vocabulary, register a sub-namespace for it."
        )
    elements = {urn: _as_withdrawn(change, element) for urn, element in elements.items()}
    for urn in set(earlier).difference(minted):
        change.restate("imported", urn, {})
    _replace(change, "imported", minted, elements, change.before.language_of(head))


def _as_withdrawn(change: Change, element: Element) -> Element:
    """A file may reword what it calls obsolete, but the URN keeps the labels that it had."""
    urn = element.urn
    if not (element.deprecated and (old := change.before.element(urn))):
        return element
    own = change.contents.layers["imported"].get(urn, {})
    labels = element.labels | element_from(urn, change.beneath("imported", urn) | own).labels
    if not change.before.meaning(old).is_frozen:
        return element
    if any(labels_differ(label, labels[tag]) for tag, label in element.labels.items()):
        change.warnings.append(f"{urn} has been withdrawn, so its new label was not taken.")
    return replace(element, labels=labels)


def _urns(change: Change, layer: str) -> list[str]:
    return [subject for subject in change.contents.layers[layer] if not is_format(subject)]


def _replace(
    change: Change, layer: str, earlier: list[str], new: Mapping[str, Element], language: str
) -> None:
    own = change.contents.layers[layer]
    old = {urn: element_from(urn, change.beneath(layer, urn) | own.get(urn, {})) for urn in earlier}
    # The source is held to its own earlier labels here, which an operator's edits would hide.
    for urn, element in reconcile(old, new, {}, language).elements.items():
        change.restate(layer, urn, element_facts(element))
