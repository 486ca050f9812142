"""A change to a data folder in the making: what it states, and where each statement came from."""

from collections import defaultdict
from typing import NamedTuple

from urnmeta.core.urn import SCHEME
from urnmeta.maintenance.edit.progress import Progress
from urnmeta.maintenance.edit.view import View
from urnmeta.registry.folder.facts import Facts, Slot, element_facts, format_facts, is_format
from urnmeta.registry.folder.state import LAYERS


class Place(NamedTuple):
    """A cell, or with no column a whole row."""

    sheet: str
    row: int
    column: str = ""

    def __str__(self) -> str:
        row = f"Sheet {self.sheet}, row {self.row}" if self.sheet else f"Row {self.row}"
        return f"{row}, column {self.column}" if self.column else row


class Fault(NamedTuple):
    place: Place | None
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class Change:
    """`before` is the registry as it stands, and `contents` the folder as it is to be.

    `touched` are the subjects to check and to report on. With any `faults`, nothing is written.
    `undoes` names the record that it takes back. `is_harvest` says that it is the agency's word.
    """

    def __init__(self, before: View, command: str, progress: Progress):
        self.before = before
        self.command = command
        self.progress = progress
        self.undoes = ""
        self.is_harvest = False
        self.overlay = before.overlay.copy()
        self.contents = self.overlay.contents
        self.touched: set[str] = set()
        self.faults: list[Fault] = []
        self.warnings: list[str] = []
        self.cells: dict[str, dict[Slot, tuple[Place, str | None]]] = defaultdict(dict)

    def restate(self, layer: str, subject: str, facts: Facts) -> None:
        """Make these all that a layer says of a subject, less what goes without saying."""
        beneath = self.beneath(layer, subject)
        own = {slot: value for slot, value in facts.items() if value != beneath.get(slot, "")}
        self._put(layer, subject, own)

    def amend(self, layer: str, subject: str, facts: dict[Slot, str | None]) -> None:
        """Change some of what a layer says. None takes a statement back."""
        beneath = self.beneath(layer, subject)
        own = dict(self.contents.layers[layer].get(subject, {}))
        # A community's label is no fact beneath, so that one can be confirmed as well as hidden.
        shipped = None if is_format(subject) else self.before.shipped.element(subject)
        theirs = {("label", language) for language in shipped.label_sources} if shipped else ()
        for slot, value in facts.items():
            if value is not None and (value != beneath.get(slot, "") or slot in theirs):
                own[slot] = value
            elif value != own.get(slot):
                own.pop(slot, None)
        self._put(layer, subject, own)

    def beneath(self, layer: str, subject: str) -> Facts:
        """What the shipped registry and the layers under this one say."""
        shipped = self.before.shipped
        if is_format(subject):
            facts = format_facts(shipped.formats.get(subject.removeprefix(SCHEME)))
        else:
            facts = element_facts(shipped.element(subject))
        return facts | self.contents.facts(subject, LAYERS[: LAYERS.index(layer)])

    def place_of(self, subject: str, name: str, value: str = "") -> Place | None:
        """The cell that best accounts for a property's value."""
        cells = self.cells.get(subject, {})
        named = [cell for slot, cell in cells.items() if slot[0] == name]
        holding = [c for c in named or cells.values() if value and value in _values(c[1])]
        if likely := holding or named:
            return likely[0][0]
        return min((place._replace(column="") for place, _ in cells.values()), default=None)

    def _put(self, layer: str, subject: str, facts: Facts) -> None:
        subjects = self.contents.layers[layer]
        if facts != subjects.get(subject, {}):
            self.touched.add(subject)
            subjects[subject] = facts
            if not facts:
                del subjects[subject]


def _values(text: str | None) -> list[str]:
    return [text, *text.split()] if text else []
