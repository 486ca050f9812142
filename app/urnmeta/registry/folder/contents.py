"""What a data folder says, read from its files and written back to them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from urnmeta.core.urn import code_of
from urnmeta.registry.folder import state
from urnmeta.registry.folder.facts import (
    ASCII_URL,
    FIRST_PROPERTIES,
    SETS,
    Facts,
    fact_fault,
    is_format,
    language_in,
)
from urnmeta.registry.folder.ledger import CANONICAL_PREFIX, Ledger, read_ledger, write_ledger
from urnmeta.registry.folder.state import CROSSWALK_FILE, DEAD_FILE, FORMAT_FILE, LAYERS, MOVES_FILE
from urnmeta.registry.folder.tsv import fault, read_rows, write_rows

_FACT_COLUMNS = ("subject", "property", "key", "value")
_MOVE_COLUMNS = ("old", "new")
_DEAD_COLUMNS = ("url",)
# Enough to file a subject under its format. The shapes check the rest of its spelling.
_SUBJECT = re.compile(rf"{CANONICAL_PREFIX}(?:-[!-~]+)?")


class Move(NamedTuple):
    """A rule that the pages under one base URL are now under another."""

    old: str
    new: str

    def apply(self, url: str) -> str:
        # With a move from /docs/ to /docs/v2/, a page that is there already stays.
        arrived = _is_under(self.new, self.old) and _is_under(url, self.new)
        return self.new + url[len(self.old) :] if _is_under(url, self.old) and not arrived else url


@dataclass
class Contents:
    """`layers` holds facts by layer and subject. `moves` apply in order.

    `crosswalks` holds the file of each, by its id.
    """

    layers: dict[str, dict[str, Facts]] = field(default_factory=lambda: {n: {} for n in LAYERS})
    ledger: Ledger = field(default_factory=dict)
    moves: list[Move] = field(default_factory=list)
    dead: set[str] = field(default_factory=set)
    crosswalks: dict[str, bytes] = field(default_factory=dict)

    @classmethod
    def parse(cls, files: Mapping[str, bytes]) -> Self:
        """Raises `InvalidData`, naming the file and the line, at the first that cannot be read."""
        contents = cls()
        for name, content in sorted(files.items()):
            if name == MOVES_FILE:
                contents.moves = [Move(*row) for row in _urls(name, content, _MOVE_COLUMNS)]
            elif name == DEAD_FILE:
                contents.dead = {url for _, (url,) in read_rows(name, content, _DEAD_COLUMNS)}
            elif match := CROSSWALK_FILE.fullmatch(name):
                contents.crosswalks[match[1]] = content
            elif (match := FORMAT_FILE.fullmatch(name)) and match[2] == "ledger":
                contents.ledger |= read_ledger(content, name)
            elif match:
                contents.layers[match[2]] |= _read_facts(name, content, match[1])
        return contents

    @property
    def version(self) -> str:
        """The oldest version of the format whose readers would get all of this right."""
        stated = (facts for subjects in self.layers.values() for facts in subjects.values())
        newer = (
            bool(self.crosswalks)
            or any(entry.restored for entry in self.ledger.values())
            or any(name not in FIRST_PROPERTIES for facts in stated for name, _ in facts)
        )
        return state.VERSIONS[newer]

    def render(self, existing: Mapping[str, bytes]) -> dict[str, bytes]:
        """Every file that has something in it or that exists already."""
        files = {state.VERSION_FILE: f"{self.version}\n".encode()}
        files |= {name: b"" for name in existing if CROSSWALK_FILE.fullmatch(name)}
        files |= {crosswalk_file(id): content for id, content in self.crosswalks.items()}
        ledgers: dict[str, Ledger] = defaultdict(dict)
        for urn, entry in self.ledger.items():
            ledgers[f"{code_of(urn)}.ledger.tsv"][urn] = entry
        tables: dict[str, list[tuple[str, ...]]] = defaultdict(list)
        for layer, subjects in self.layers.items():
            for subject in sorted(subjects, key=lambda subject: (not is_format(subject), subject)):
                tables[file_of(subject, layer)] += [
                    (subject, name, "" if name in SETS else key, value)
                    for (name, key), value in sorted(subjects[subject].items())
                ]
        # Each translation is a block of its own, so that translators' branches do not collide.
        for name, rows in tables.items():
            if name.endswith(".edited.tsv"):
                rows.sort(key=lambda row: language_in((row[1], row[2])))
        for name in {*existing, *ledgers, *tables}:
            if name.endswith(".ledger.tsv"):
                files[name] = write_ledger(ledgers[name])
            elif FORMAT_FILE.fullmatch(name):
                files[name] = write_rows(_FACT_COLUMNS, tables[name])
        if self.moves or MOVES_FILE in existing:
            files[MOVES_FILE] = write_rows(_MOVE_COLUMNS, self.moves)
        if self.dead or DEAD_FILE in existing:
            files[DEAD_FILE] = write_rows(_DEAD_COLUMNS, ([url] for url in sorted(self.dead)))
        return files

    def copy(self) -> Self:
        """A copy to change. Each subject's facts are shared: replace them, never edit them."""
        layers = {name: dict(subjects) for name, subjects in self.layers.items()}
        rest = dict(self.ledger), list(self.moves), set(self.dead), dict(self.crosswalks)
        return type(self)(layers, *rest)

    def subjects(self) -> set[str]:
        return {subject for subjects in self.layers.values() for subject in subjects}

    def facts(self, subject: str, layers: tuple[str, ...] = LAYERS) -> Facts:
        facts: Facts = {}
        for layer in layers:
            facts |= self.layers[layer].get(subject, {})
        return facts

    def moved(self, url: str) -> str:
        for move in self.moves:
            url = move.apply(url)
        return url


def file_of(subject: str, layer: str) -> str:
    return f"{code_of(f'{subject}-')}.{layer}.tsv"


def crosswalk_file(id: str) -> str:
    return f"{id}.crosswalk.tsv"


def _is_under(url: str, base: str) -> bool:
    """Whether it begins with the base, and not in the middle of a name."""
    joint = url[len(base) - 1 : len(base) + 1]
    return url.startswith(base) and (url == base or not set(joint).isdisjoint("/?#="))


def _urls(name: str, content: bytes, columns: tuple[str, ...]) -> Iterator[list[str]]:
    for line, urls in read_rows(name, content, columns):
        if not all(map(ASCII_URL.fullmatch, urls)):
            raise fault(
                name, line, "each cell must be an http or https URL in ASCII, without spaces"
            )
        yield urls


def _read_facts(name: str, content: bytes, code: str) -> dict[str, Facts]:
    subjects: dict[str, Facts] = {}
    for line, (subject, property, key, value) in read_rows(name, content, _FACT_COLUMNS):
        if subject not in subjects:
            if not _SUBJECT.fullmatch(subject) or code_of(f"{subject}-") != code:
                raise fault(name, line, f"{subject!r} is not a canonical URN of the format {code}")
            subjects[subject] = {}
        if cause := fact_fault(subject, property, key, value):
            raise fault(name, line, cause)
        slot = (property, value if property in SETS else key)
        if subjects[subject].setdefault(slot, value) != value:
            raise fault(name, line, f"{subject} has another {' '.join(slot).strip()} further up")
    return subjects
