"""What is gathered while a file streams past, and the `Explanation` made of it."""

from collections import Counter
from collections.abc import Mapping

from urnmeta.core.urn import code_of
from urnmeta.errors import InvalidInput
from urnmeta.services.explain.explanation import (
    BrokenRecord,
    Explanation,
    Node,
    Section,
    Status,
    UnlistedName,
    UsedElement,
)
from urnmeta.services.explain.glossary import Entry, Glossary

# These keep memory flat whatever the file holds. Passing one is always said.
MAX_NAMES = 50_000
MAX_SHOWN = 50_000
MAX_SHOWN_DEPTH = 100
_MAX_BROKEN = 1000
_MAX_REMARKS = 50


class Tally:
    """Readers count into this. They build nodes for `tree` only while `showing` is true."""

    def __init__(self, glossary: Glossary):
        self.glossary = glossary
        self.records = 0
        self.tree: list[Node] = []
        self.sections: Counter[tuple[str | None, str | None, str | None, tuple[str, ...]]]
        self.sections = Counter()
        self._counts: Counter[Entry] = Counter()
        self._broken: list[BrokenRecord] = []
        self._broken_count = 0
        self._notes: dict[str, None] = {}
        self._warnings: dict[str, None] = {}
        self._shown = 0
        self._first_done = False

    @property
    def showing(self) -> bool:
        return not self._first_done and self._shown <= MAX_SHOWN

    @property
    def number(self) -> int:
        """The number of the record being read."""
        return self.records + self._broken_count + 1

    def show(self, siblings: list[Node], entry: Entry, name: str, value: str | None = None) -> Node:
        """Add a node to the first record, unless that has grown too large to show."""
        node = self.glossary.node(entry, name, value)
        self._shown += 1
        if self._shown <= MAX_SHOWN:
            siblings.append(node)
        else:
            self.warn(f"Only the first {MAX_SHOWN:,} elements are shown. All are counted.")
        return node

    def count(self, counts: Mapping[Entry, int]) -> None:
        self._counts.update(counts)
        refuse_too_many(len(self._counts))

    def end_record(self, worth_showing: bool = True) -> None:
        self.records += 1
        self._first_done = self._first_done or worth_showing

    def break_record(self, reason: str) -> None:
        if len(self._broken) < _MAX_BROKEN:
            self._broken.append(BrokenRecord(self.number, reason))
        self._broken_count += 1
        if self._broken_count > max(_MAX_BROKEN, self.records):
            raise self._unreadable(f"Most records are broken ({self._broken_count:,} so far).")

    def note(self, text: str) -> None:
        _remark(self._notes, text)

    def warn(self, text: str) -> None:
        _remark(self._warnings, text)

    def formats(self) -> tuple[str, ...]:
        """The codes of the formats met so far, the most used first."""
        uses: Counter[str] = Counter()
        for entry, count in self._counts.items():
            if entry.urn:
                uses[code_of(entry.urn)] += count
        return tuple(code for code, _ in uses.most_common())

    def format_names(self) -> str:
        return ", ".join(self.glossary.format_name(code) for code in self.formats())

    def explanation(self, format: str) -> Explanation:
        if not self.records and self._broken:
            raise self._unreadable("No record in the file could be read.")
        unlisted = [
            UnlistedName(entry.name, count, entry.status)
            for entry, count in self._counts.items()
            if not entry.urn
        ]
        return Explanation(
            format=format,
            formats=self.formats(),
            records=self.records,
            first_record=tuple(self.tree),
            elements=self._elements(),
            unknown=tuple(name for name in unlisted if name.status != Status.WRAPPER),
            wrappers=tuple(name for name in unlisted if name.status == Status.WRAPPER),
            sections=tuple(Section(*key, count) for key, count in self.sections.items()),
            broken=tuple(self._broken),
            broken_count=self._broken_count,
            notes=tuple(self._notes),
            warnings=tuple(self._warnings),
        )

    def _elements(self) -> tuple[UsedElement, ...]:
        counts: Counter[str] = Counter()
        names: dict[str, str] = {}
        for entry, count in self._counts.items():
            if entry.urn:
                counts[entry.urn] += count
                names.setdefault(entry.urn, entry.name)
        used = []
        for urn, count in counts.items():
            term, element = self.glossary.term(urn), self.glossary.element(urn)
            assert element
            about = (urn, term.label, term.language, term.documentation)
            successors = self.glossary.successors(element)
            used.append(UsedElement(*about, count, names[urn], element.deprecated, successors))
        return tuple(used)

    def _unreadable(self, summary: str) -> InvalidInput:
        first = self._broken[0]
        return InvalidInput(f"{summary} Record {first.number}: {first.reason}")


def refuse_too_many(names: int) -> None:
    if names > MAX_NAMES:
        raise InvalidInput(f"The file uses over {MAX_NAMES:,} different names: it is not metadata.")


def _remark(remarks: dict[str, None], text: str) -> None:
    remarks[text if len(remarks) < _MAX_REMARKS or text in remarks else "There are more."] = None
