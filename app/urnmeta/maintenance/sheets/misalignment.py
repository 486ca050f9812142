"""Signs that a sheet's columns were sorted or shifted apart from its URNs."""

import re
import unicodedata
from collections import defaultdict
from difflib import SequenceMatcher

from urnmeta.core.model import Element
from urnmeta.core.notation import full_notation, lineage_of
from urnmeta.core.urn import code_of
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.values import shown
from urnmeta.maintenance.edit.view import View
from urnmeta.maintenance.sheets.cells import Row
from urnmeta.registry.folder.ledger import gist

# Borrowed labels are many when there are this many, and they are this share of the new ones.
_LEAST_BORROWED, _SHARE_BORROWED = 2, 0.25
_LIKENESS = 0.9
_ADVICE = "Were some columns sorted without the others? If not, write a new template."


def original_notation(element: Element, code: str | None = None) -> str:
    """What a template shows for an element, or for one of its coded values."""
    return f"{element.notation} = {code}" if code else element.notation


def check_originals(row: Row, view: View, urn: str, code: str | None) -> None:
    """Fault a template's row whose original notation or label is not that of its URN."""
    notation, label = row.cells.get("original_notation"), row.cells.get("original_label")
    if not (notation or label) or not (element := view.element(urn)):
        return
    expected = original_notation(element, code)
    spellings = (expected, *element.notations, full_notation(lineage_of(urn, view.element)))
    if notation and not any(_is_notation(notation, each) for each in spellings):
        row.fault("original_notation", f"{urn} is {expected}, not {shown(notation)}. {_ADVICE}")
    elif label and not _is_among(label, labels := _labels(element, code)):
        # The sheet itself may have replaced the original, when it was imported before.
        shipped = _labels(view.shipped.element(urn) or element, code)
        own = labels.get(view.language_of(urn)) or next(iter(labels.values()), "")
        is_source = own == row.cells.get("label") and row.cells.get("language") in labels
        fits = _is_among(label, shipped) or _is_misprint(label, own)
        if not fits and not (is_source and not view.is_shipped(urn)):
            row.fault("original_label", f"{urn} is {shown(own)}, not {shown(label)}. {_ADVICE}")


def _is_notation(cell: str, notation: str) -> bool:
    """Spreadsheets make 8 of 008, and a date of 07-10."""
    if re.fullmatch(r"\d\d-\d\d", notation) and not re.fullmatch(r"\d\d-\d\d|\w{1,4}", cell):
        return True
    return cell.lstrip("0") == notation.lstrip("0") or _is_among(cell, {"": notation})


def _labels(element: Element, code: str | None) -> dict[str, str]:
    if not code:
        return element.labels
    return next((value.labels for value in element.values if value.code == code), {})


def _is_among(cell: str, texts: dict[str, str]) -> bool:
    if cell in texts.values() or gist(cell) in map(gist, texts.values()):
        return True
    return any(
        len(text) == len(cell) and all(map(_is_saved_as, text, cell)) for text in texts.values()
    )


def _is_misprint(cell: str, label: str) -> bool:
    """A template outlives the release that wrote it, and the next may mend a letter or two."""
    words, mended = cell.split(), label.split()
    return len(words) == len(mended) and all(
        SequenceMatcher(None, word[:50], other).ratio() >= _LIKENESS
        for word, other in zip(words, mended, strict=True)
    )


def _is_saved_as(character: str, saved: str) -> bool:
    """A code page turns the letters that it lacks into ?, or takes off their accents.

    Only the columns to be imported settle the page, so one Latin letter may be read as another.
    """
    plain = unicodedata.normalize("NFD", character)[0]
    misread = character < "\u0250" and not saved.isascii()
    return saved == character or (not character.isascii() and (misread or saved in ("?", plain)))


def warn_of_borrowed_labels(change: Change) -> None:
    """Warn when many of a sheet's new labels are those that other elements have already."""
    view = change.before
    new = [
        (element, label, place)
        for urn, cells in change.cells.items()
        if (element := view.element(urn))
        for (name, _), (place, label) in cells.items()
        if name == "label" and label and gist(label) not in map(gist, element.labels.values())
    ]
    if len(new) < _LEAST_BORROWED:
        return
    wanted = {gist(label) for _, label, _ in new}
    holders: dict[str, list[Element]] = defaultdict(list)
    for code in {code_of(element.urn) for element, _, _ in new}:
        for other in view.elements(code):
            for key in wanted.intersection(map(gist, other.labels.values())):
                holders[key].append(other)

    def original(element: Element) -> str:
        return gist(element.labels.get(view.language_of(element.urn), ""))

    # Elements of one name, as the many "Linkage" subfields are, rightly share its translation.
    names = {key: set(map(original, elements)) for key, elements in holders.items()}
    borrowed = [
        (place, label)
        for element, label, place in new
        if gist(label) in names and original(element) not in names[gist(label)]
    ]
    if len(borrowed) >= max(_LEAST_BORROWED, _SHARE_BORROWED * len(new)):
        place, label = min(borrowed)
        change.warnings.append(
            f"{len(borrowed):,} of the {len(new):,} new labels are the labels of other elements. "
            f"{place}: {shown(label)} belongs to {holders[gist(label)][0].urn}. If the column was "
            "sorted without the URNs, `urnmeta undo` takes the import back."
        )
