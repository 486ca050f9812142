"""Attach a translation's words to the MARC 21 elements that are already in the draft."""

from urnmeta.core.model import Element
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers import _marc_elements as marc


class Translation:
    """A translation never adds an element, so its national fields are left out.

    Its option `leave_out` lists the meta-strings whose labels are wrong, mostly because the
    code has been given a new meaning since.
    """

    def __init__(self, reading: Reading, draft: Draft, language: str):
        self.draft = draft
        self.language = language
        self.leave_out = frozenset(reading.options.get("leave_out", ()))
        self.labelled: set[str] = set()

    def field(self, start: str, tag: str) -> Element | None:
        return self._unless_left_out(marc.find_field(self.draft, start, tag))

    def part(self, parent: Element, code: str) -> Element | None:
        return self._unless_left_out(marc.find_part(self.draft, parent, code))

    def describe(self, element: Element | None, label: str, definition: str = "") -> None:
        if element and label.strip():
            set_text(element.labels, self.language, label)
            set_text(element.definitions, self.language, definition)
            self.labelled.add(element.urn)

    def describe_value(self, element: Element, code: str, label: str) -> None:
        if value := marc.find_value(element, code):
            set_text(value.labels, self.language, label)

    def _unless_left_out(self, element: Element | None) -> Element | None:
        return None if element and marc.name_of(element) in self.leave_out else element
