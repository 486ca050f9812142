"""The ledger of minted URNs, and the rules that keep each one resolving with one meaning.

The shipped registry and a data folder keep theirs in the same form.
"""

import re
import unicodedata
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from urnmeta.core.model import Element
from urnmeta.errors import InvalidData
from urnmeta.registry.folder.tsv import fault, read_rows, write_rows

_COLUMNS = ("urn", "status", "language", "label")
CANONICAL_PREFIX = r"urn:meta:[a-z0-9]+(?::[a-z0-9.]+)*"
_URN = re.compile(rf"{CANONICAL_PREFIX}-[!-~]+")
STATUSES = ("current", "withdrawn")
_RESTORED = "restored"
_NOT_A_LETTER = re.compile(r"[\W_]")


class Entry(NamedTuple):
    """What a URN means, by its label. `restored` says that it is current, but was withdrawn."""

    withdrawn: bool
    language: str = ""
    label: str = ""
    restored: bool = False

    @property
    def is_frozen(self) -> bool:
        """Once a URN has been withdrawn, its label here no longer follows the element's."""
        return self.withdrawn or self.restored

    @property
    def status(self) -> str:
        return _RESTORED if self.restored else STATUSES[self.withdrawn]


Ledger: TypeAlias = dict[str, Entry]


class Relabelling(NamedTuple):
    """A changed label, for a person to judge: new wording is fine, a new meaning is not."""

    urn: str
    old: str
    new: str

    def __str__(self) -> str:
        return f'{self.urn}: "{self.old}" is now "{self.new}"'


@dataclass(frozen=True)
class Reconciled:
    """A source's elements, those that vanished from it included, and the ledger to match."""

    elements: dict[str, Element]
    ledger: Ledger
    added: list[str]
    withdrawn: list[str]
    relabelled: list[Relabelling]


def read_ledger(content: bytes, name: str) -> Ledger:
    """`name` says which file in an error."""
    ledger: Ledger = {}
    for line, (urn, status, language, label) in read_rows(name, content, _COLUMNS):
        if status not in (*STATUSES, _RESTORED):
            raise fault(name, line, f"the status {status!r} is not current, withdrawn or restored")
        if not _URN.fullmatch(urn):
            raise fault(name, line, f"{urn!r} is not a canonical URN:META")
        entry = Entry(status == "withdrawn", language, label, status == _RESTORED)
        if ledger.setdefault(urn, entry) != entry:
            raise fault(name, line, f"{urn} is listed twice")
    return ledger


def write_ledger(ledger: Mapping[str, Entry]) -> bytes:
    rows = ((urn, e.status, e.language, e.label) for urn, e in sorted(ledger.items()))
    return write_rows(_COLUMNS, rows)


def unresolved(ledger: Mapping[str, Entry], urns: Container[str]) -> list[str]:
    """The ledger's URNs that are not among `urns`, the registry's. There must be none."""
    return sorted(urn for urn in ledger if urn not in urns)


def entry_for(element: Element, language: str, earlier: Entry | None = None) -> Entry:
    """An element's line in the ledger. `language` is its format's own."""
    earlier = earlier or Entry(False)
    restored = earlier.is_frozen and not element.deprecated
    entry = earlier._replace(withdrawn=element.deprecated, restored=restored)
    if earlier.is_frozen and earlier.label:
        return entry
    for tag in (earlier.language, language, "en", *sorted(element.official_labels)):
        if tag in element.labels:
            return entry._replace(language=tag, label=element.labels[tag])
    return entry


def reuse_fault(earlier: Entry, element: Element) -> str | None:
    """Why the element cannot have its URN, if that was ever withdrawn with another meaning."""
    label = entry_for(element, earlier.language).label
    reused = earlier.is_frozen and labels_differ(earlier.label, label)
    return reuse_message(element.urn, earlier.label, label) if reused else None


def reuse_message(urn: str, meaning: str, label: str) -> str:
    """An empty `label` is one that was to be taken away."""
    if not label:
        return f'{urn} was withdrawn as "{meaning}" and must keep that label.'
    return (
        f'{urn} was withdrawn as "{meaning}" and cannot be used again for "{label}". '
        "Give the new element a URN of its own."
    )


def labels_differ(one: str, other: str) -> bool:
    """Whether they may mean different things. Nothing can be told from a missing one."""
    return bool(one and other) and gist(one) != gist(other)


def relabelling(old: Element, new: Element, language: str) -> Relabelling | None:
    """The change to the label that gives an element its meaning, if there is one."""
    before = entry_for(old, language)
    after = entry_for(new, language, before._replace(withdrawn=False))
    changed = before.label and before.label != after.label
    return Relabelling(new.urn, before.label, after.label) if changed else None


def reconcile(
    old: Mapping[str, Element],
    new: Mapping[str, Element],
    ledger: Mapping[str, Entry],
    language: str = "en",
) -> Reconciled:
    """Take up a new reading of a source, whose own language is `language`.

    What vanished stays, withdrawn. Raises `InvalidData` if a withdrawn URN is back with another
    meaning, or if the ledger lists a URN that neither reading has.
    """
    gone = {urn: replace(old[urn], deprecated=True) for urn in old if urn not in new}
    elements = dict(sorted({**new, **gone}.items()))
    earlier = {urn: entry_for(element, language) for urn, element in old.items()} | dict(ledger)
    faults = [
        f"{urn} is in the ledger but would not resolve." for urn in unresolved(ledger, elements)
    ]
    for urn, element in new.items():
        if (
            urn in earlier
            and not element.deprecated
            and (why := reuse_fault(earlier[urn], element))
        ):
            faults.append(why)
    if faults:
        raise InvalidData("A minted URN must resolve for ever, with one meaning.", faults)
    kept = [urn for urn in elements if urn in old]
    return Reconciled(
        elements,
        {urn: entry_for(element, language, earlier.get(urn)) for urn, element in elements.items()},
        added=[urn for urn in elements if urn not in old],
        withdrawn=[urn for urn in kept if elements[urn].deprecated and not old[urn].deprecated],
        relabelled=[r for urn in kept if (r := relabelling(old[urn], elements[urn], language))],
    )


@lru_cache(maxsize=4096)
def gist(label: str) -> str:
    """Letter case, spacing and punctuation make no new meaning."""
    folded = unicodedata.normalize("NFKC", label).casefold()
    return _NOT_A_LETTER.sub(lambda m: m[0] * (unicodedata.category(m[0])[0] not in "PZ"), folded)
