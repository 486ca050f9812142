"""What is gathered while a file streams past, and the `Explanation` made of it."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace

from urnmeta.core.urn import code_of
from urnmeta.errors import InvalidInput
from urnmeta.services.explain.explanation import (
    BrokenRecord,
    Explanation,
    Node,
    Section,
    Status,
    UnlistedName,
    Use,
    UsedElement,
)
from urnmeta.services.explain.glossary import Entry, Glossary

# These keep memory flat whatever the file holds. Passing one is always said.
MAX_NAMES = 50_000
MAX_SHOWN = 50_000
MAX_SHOWN_DEPTH = 100
_MAX_USES = 200_000
_MAX_BROKEN = 1000
_MAX_REMARKS = 50


class Tally:
    """Readers count into this. They build nodes for `tree` only while `showing` is true.

    `marc_titles` has the kinds of MARC record that were met, with their format codes, and `awaited`
    the formats that were met but have no elements yet.
    """

    def __init__(
        self,
        glossary: Glossary,
        in_context: bool = False,
        progress: Callable[[int], None] | None = None,
    ):
        self.glossary, self.in_context, self._progress = glossary, in_context, progress
        self._uses: Counter[Use] = Counter()
        self.records = self.broken_count = 0
        self.marc_titles: dict[str, str] = {}
        self.awaited: dict[str, None] = {}
        self.tree: list[Node] = []
        self.sections: Counter[tuple[str | None, str | None, str | None, tuple[str, ...]]]
        self.sections = Counter()
        self._counts: Counter[Entry] = Counter()
        self._broken: list[BrokenRecord] = []
        self._notes: dict[str, str] = {}
        self._warnings: dict[str, str] = {}
        self._shown = 0
        self._first_done = self._done_before = False
        self._earlier = 0

    @property
    def showing(self) -> bool:
        return not self._first_done and self._shown <= MAX_SHOWN

    @property
    def has_room(self) -> bool:
        return self._shown <= MAX_SHOWN

    @property
    def is_empty(self) -> bool:
        return not (self.records or self.broken_count or self._counts)

    @property
    def number(self) -> int:
        """The number of the record being read."""
        return self._earlier + self.records + self.broken_count + 1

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

    def count_uses(self, uses: Mapping[Use, int]) -> None:
        """The contexts of elements that `count` has been given. Only if `in_context` is true."""
        for use, count in uses.items():
            if use in self._uses or len(self._uses) < _MAX_USES:
                self._uses[use] += count
            else:
                self.warn(f"Past {_MAX_USES:,} contexts, elements were counted without theirs.")

    def end_record(self, worth_showing: bool = True) -> None:
        self.records += 1
        self._first_done = self._first_done or worth_showing
        if self._progress and (done := self.number - 1) % 1000 == 0:
            self._progress(done)

    def reopen_record(self) -> None:
        """What is read next belongs to the only record so far."""
        self.records, self._first_done = 0, self._done_before

    def break_record(self, reason: str) -> None:
        if len(self._broken) < _MAX_BROKEN:
            self._broken.append(BrokenRecord(self.number, reason))
        self.broken_count += 1
        if self.broken_count > max(_MAX_BROKEN, self.records):
            raise self._unreadable(f"Most records are broken ({self.broken_count:,} so far).")

    def note(self, text: str, topic: str = "") -> None:
        _remark(self._notes, text, topic)

    def warn(self, text: str, topic: str = "") -> None:
        """Of the remarks on one `topic` only the first is kept."""
        _remark(self._warnings, text, topic)

    def part(self) -> "Tally":
        """For a file in an archive. Its records are numbered on from ours."""
        part = Tally(self.glossary, self.in_context, self._progress)
        part._earlier, part._shown = self.number - 1, self._shown
        part._first_done = part._done_before = self._first_done
        return part

    def absorb(self, part: "Tally", name: str) -> None:
        self.records += part.records
        self.broken_count += part.broken_count
        self._shown, self._first_done = part._shown, part._first_done
        self.tree += part.tree
        self.marc_titles |= part.marc_titles
        self.awaited |= part.awaited
        if len(self.sections) < MAX_NAMES:
            self.sections.update(part.sections)
        self.count(part._counts)
        self.count_uses(part._uses)
        for broken in part._broken[: _MAX_BROKEN - len(self._broken)]:
            self._broken.append(BrokenRecord(broken.number, f"in {name}, {broken.reason}"))
        for topic, text in part._notes.items():
            self.note(text, topic)
        for topic, text in part._warnings.items():
            self.warn(f"{name}: {text}", topic)

    def refuse_if_unread(self) -> None:
        if not self.records and self._broken:
            raise self._unreadable("No record in the file could be read.")

    def formats(self) -> tuple[str, ...]:
        """The codes of the formats met so far, the most used first."""
        uses: Counter[str] = Counter()
        for entry, count in self._counts.items():
            if entry.urn:
                uses[code_of(entry.urn)] += count
        return tuple(code for code, _ in uses.most_common())

    def explanation(self, written: str) -> Explanation:
        """`written` names the file's form."""
        self.refuse_if_unread()
        unlisted = [
            UnlistedName(entry.name, count, entry.status)
            for entry, count in self._counts.items()
            if not entry.urn
        ]
        return Explanation(
            format=self._described(written),
            formats=self.formats(),
            records=self.records,
            first_record=tuple(self.tree),
            elements=self._elements(),
            unknown=tuple(name for name in unlisted if name.status != Status.WRAPPER),
            wrappers=tuple(name for name in unlisted if name.status == Status.WRAPPER),
            sections=tuple(Section(*key, count) for key, count in self.sections.items()),
            broken=tuple(self._broken),
            broken_count=self.broken_count,
            notes=tuple(self._notes.values()),
            warnings=tuple(self._warnings.values()),
            uses=self._all_uses() if self.in_context else (),
        )

    def _described(self, written: str) -> str:
        codes = self.formats()
        if self.marc_titles:
            named = ("marcxml", *self.marc_titles.values())
            codes = tuple(code for code in codes if code not in named)
        names = [*self.marc_titles, *map(self.glossary.format_name, codes), *self.awaited]
        return f"{', '.join(names)} in {written}" if names else written[0].upper() + written[1:]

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
            fate = element.deprecated, self.glossary.successors(element)
            item = UsedElement(*about, count, names[urn], *fate, term.label_source)
            used.append(replace(item, local=element.local, owner=element.owner))
        return tuple(used)

    def _all_uses(self) -> tuple[Use, ...]:
        """What no reader gave a context for has the empty one."""
        rest: Counter[str] = Counter()
        for entry, count in self._counts.items():
            if entry.urn:
                rest[entry.urn] += count
        uses = []
        for (urn, indicators, leader, _, codes, path), count in self._uses.items():
            if indicators or leader or codes or path:
                rest[urn] -= count
                uses.append(Use(urn, indicators, leader, count, codes, path))
        return (*uses, *(Use(urn, count=count) for urn, count in rest.items() if count))

    def _unreadable(self, summary: str) -> InvalidInput:
        first = self._broken[0]
        return InvalidInput(f"{summary} Record {first.number}: {first.reason}")


def refuse_too_many(names: int) -> None:
    if names > MAX_NAMES:
        raise InvalidInput(f"The file uses over {MAX_NAMES:,} different names: it is not metadata.")


def _remark(remarks: dict[str, str], text: str, topic: str) -> None:
    if len(remarks) < _MAX_REMARKS:
        remarks.setdefault(topic or text, text)
    elif (topic or text) not in remarks:
        remarks[""] = "There are more."
