"""Keeping what each URN means: the labels that may not change, and those a person must judge."""

from collections.abc import Iterator

from urnmeta.core.language import Preference, choose_text
from urnmeta.core.model import Element
from urnmeta.core.urn import SCHEME
from urnmeta.maintenance.edit.change import Change, Fault
from urnmeta.maintenance.edit.differences import Difference
from urnmeta.maintenance.edit.view import View
from urnmeta.registry.folder.facts import KIND, is_format
from urnmeta.registry.folder.ledger import (
    Entry,
    Relabelling,
    entry_for,
    gist,
    reuse_fault,
    reuse_message,
)

_TELLING = ("label", "definition", "same_as", "parent")


def reuses(change: Change, element: Element) -> Iterator[Fault]:
    """Where a change would give a new meaning to a URN that was ever withdrawn."""
    old = change.before.element(element.urn)
    # An undo only goes back to what the URN has meant, and an agency may reword what is obsolete.
    if not old or change.undoes or (change.is_harvest and element.deprecated):
        return
    entry = change.before.meaning(old)
    if not (entry.is_frozen and entry.label):
        return
    if old.deprecated and not element.deprecated and (why := reuse_fault(entry, element)):
        label = element.labels.get(entry.language, "")
        yield Fault(change.place_of(element.urn, "label", label), why)
        return
    for language in sorted({*old.official_labels, *element.official_labels, entry.language}):
        was, label = old.labels.get(language, ""), element.labels.get(language, "")
        meaning = _frozen_label(change.before, old, element, entry, language)
        if meaning and gist(label) not in (gist(was), gist(meaning)):
            message = reuse_message(element.urn, meaning, label)
            yield Fault(change.place_of(element.urn, "label", label), message)


def _frozen_label(view: View, old: Element, new: Element, entry: Entry, language: str) -> str:
    """What a label in this language has to say. A shipped element's translations are free."""
    if language == entry.language:
        return entry.label
    regional = language.partition("-")[0] == entry.language.partition("-")[0]
    own = view.language_of(old.urn)
    if not regional and (shipped := view.shipped.element(old.urn)):
        return shipped.official_labels.get(own, "") if language == own else ""
    # Readers would be shown such a label in the place of the ledger's.
    outranks = regional or language in (own, choose_text(new.labels, Preference(), own)[1])
    return old.labels.get(language, entry.label if outranks else "")


def for_review(before: View, difference: Difference) -> Iterator[str]:
    """Only a person can tell new wording, or a translation, from a new meaning."""
    urn = difference.urn
    if (
        difference.change == "added"
        or not urn.startswith(SCHEME)
        or not (old := before.element(urn))
    ):
        return
    entry = before.meaning(old)
    was_withdrawn_here = entry.is_frozen and entry.label and urn in before.overlay.contents.ledger
    for name, language, was, new in difference.facts:
        defines = name == "label" and language == entry.language
        if name == "label" and language in old.label_sources and not defines:
            continue  # A community's wording never said what the URN means.
        # The ledger remembers a label that has been removed.
        was = entry.label if defines and (not was or language in old.label_sources) else was
        if name == "label" and was and new and was != new:
            yield str(Relabelling(urn, was, new))
        elif defines and not new:
            yield f'{urn}: "{was}" is removed'
        elif was_withdrawn_here and name in _TELLING and new and not defines:
            yield f'{urn}: withdrawn as "{entry.label}", it now has the {name} "{new}"'


def enter_in_ledger(change: Change, after: View) -> None:
    """The ledger takes in what the folder mints, withdraws or brings back."""
    ledger = change.contents.ledger
    unlisted = change.contents.subjects().difference(ledger)
    minted_by_hand = {urn for urn in unlisted if KIND in change.contents.facts(urn)}
    for urn in change.touched | minted_by_hand:
        if is_format(urn) or not (element := after.element(urn)):
            continue
        shipped, old = after.shipped.element(urn), change.before.element(urn)
        if urn in ledger or not shipped or shipped.deprecated != element.deprecated:
            earlier = change.before.meaning(old) if old else None
            entry = entry_for(element, after.language_of(urn), earlier)
            if change.undoes and entry.restored:
                entry = entry._replace(label=element.labels.get(entry.language, entry.label))
            ledger[urn] = entry
