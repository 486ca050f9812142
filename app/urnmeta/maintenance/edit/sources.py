"""Take a whole reading of a source into a data folder, in place of the reading before it."""

from collections.abc import Iterable, Mapping

from urnmeta.core.model import Element, Format
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.submit import PathName, submit
from urnmeta.registry.folder.facts import KIND, element_facts, element_from, format_facts, is_format
from urnmeta.registry.folder.ledger import reconcile


def submit_harvest(
    data: PathName,
    harvests: Iterable[tuple[Format, Mapping[str, Element]]],
    *,
    dry_run: bool = False,
) -> ChangeReport:
    """Store how whole harvested formats differ from the shipped ones, withdrawing what is gone."""

    def edit(change: Change) -> None:
        for format, elements in harvests:
            own = [urn for urn in _urns(change, "harvested") if code_of(urn) == format.prefix]
            earlier = [*change.before.shipped.urns(format.prefix), *own]
            change.restate("harvested", SCHEME + format.prefix, format_facts(format))
            _replace(change, "harvested", earlier, elements, format.language)

    return submit(data, edit, dry_run)


def replace_imported(change: Change, head: str, elements: Mapping[str, Element]) -> None:
    """Take a file's elements in place of those last imported whose URNs begin with `head`.

    Shipped elements are never withdrawn by this, because the file may be a supplement to them.
    """
    earlier = [urn for urn in _urns(change, "imported") if urn.startswith(head)]
    minted = [urn for urn in earlier if KIND not in change.beneath("imported", urn)]
    if minted and elements.keys().isdisjoint(earlier):
        raise InvalidInput(
            f"The file has none of the elements of the last one imported as {head}…, and would "
            "withdraw them all. If it is another vocabulary, register a sub-namespace for it."
        )
    for urn in set(earlier).difference(minted):
        change.restate("imported", urn, {})
    _replace(change, "imported", minted, elements, change.before.language_of(head))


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
