"""What search and lookup read: an index of each piece of a snapshot, and one of the word list."""

from collections import defaultdict
from collections.abc import Collection
from functools import cache
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from urnmeta.core.model import PART_KINDS, Element
from urnmeta.core.notation import full_notation, lineage_of
from urnmeta.registry.snapshot import Part, Piece, Snapshot, save
from urnmeta.services.find.concordance import PART, Concordance, Line, Shelf
from urnmeta.services.find.everyday import ALIASES, WORD_LIST, read_aliases, read_word_list
from urnmeta.services.find.match import standing
from urnmeta.services.find.names import NameTable, Sort, key_of, names_of
from urnmeta.services.find.words import checksum, fold, spellings

# What a phrase of the word list weighs beyond its length, and how much more for each next element.
_PHRASE_WEIGHT, _STEP = 6, 4


class Volume(NamedTuple):
    """A concordance, and its lines about elements that are absent, or replaced by a folder's."""

    concordance: Concordance
    hidden: set[int]


def _build_piece(piece: Piece, folder: Path) -> None:
    elements = {element.urn: element for element in piece.elements()}
    concordance = Concordance(elements, _shelve(list(elements.values())))
    names = NameTable(
        (name, place)
        for place, urn in enumerate(concordance.urns)
        for name in names_of(elements[urn], full_notation(lineage_of(urn, elements.get)))
    )
    save(folder / "concordance", concordance)
    save(folder / "names", (concordance.urns, names))


def _shelve(elements: list[Element]) -> dict[Shelf, list[Line]]:
    shelves: dict[tuple[bool, str, str, bool], list[Line]] = defaultdict(list)
    folded = cache(fold)  # Most labels of subfields and values come many times.
    for element in elements:
        urn, deprecated, handicap = element.urn, element.deprecated, _handicap(element)
        for language, label in element.labels.items():
            if text := folded(label):
                shelf = deprecated, "label", language, language in element.label_sources
                shelves[shelf].append((len(text) + handicap, urn, text, ""))
        for value in element.values:
            for language, label in value.labels.items():
                if text := folded(label):
                    line = (len(text) + handicap, urn, text, f"{value.code} = {label}")
                    shelves[deprecated or value.deprecated, "value", language, False].append(line)
        # A part's own notation, such as "a", says nothing without its field's. Lookup reads both.
        if element.kind not in PART_KINDS:
            shelves[deprecated, "notation", "", False] += [
                (len(text) + handicap, urn, text, notation)
                for notation in element.notations or [element.notation]
                for text in spellings(notation)
                if text
            ]
    return {Shelf(*shelf): lines for shelf, lines in shelves.items()}


def _handicap(element: Element) -> int:
    """Short labels rank first, being the closest. This many characters are added to each."""
    group, _, record_type = standing(element.urn)
    is_echo = element.urn.startswith("urn:meta:marc-bd006")  # It repeats the better known 008.
    return PART * (element.kind in PART_KINDS) + 20 * (group > 1) + 10 * (record_type > 0) + is_echo


def _build_words(snapshot: Snapshot, folder: Path) -> None:
    shelves: dict[Shelf, list[Line]] = defaultdict(list)
    for phrase in read_word_list(snapshot.inputs.root):
        text = fold(phrase.text)
        shelves[Shelf(False, "word", phrase.language)] += [
            (len(text) + _PHRASE_WEIGHT + _STEP * place, urn, text, phrase.text)
            for place, urn in enumerate(phrase.urns)
        ]
    urns = {line[1] for lines in shelves.values() for line in lines}
    save(folder / "concordance", Concordance(urns, shelves))
    save(folder / "aliases", read_aliases(snapshot.inputs.root))


def _list_alone(_: Snapshot) -> str:
    return "words"


_BUILDERS = (
    "addresses",
    "citations",
    "concordance",
    "everyday",
    "index",
    "match",
    "names",
    "words",
)
_CODE = tuple(f"services/find/{name}.py" for name in _BUILDERS)
SEARCH = Part("search", "the search index", _build_piece, _CODE, by_piece=True)
WORDS = Part(
    "words", SEARCH.title, _build_words, _CODE, (WORD_LIST, ALIASES), made_from=_list_alone
)
_volumes: WeakKeyDictionary[Snapshot, list[Volume]] = WeakKeyDictionary()


def volumes_of(snapshot: Snapshot) -> list[Volume]:
    """Those of the pieces, then the word list's. They are kept for as long as the snapshot is."""
    if (volumes := _volumes.get(snapshot)) is None:
        volumes = [
            _volume(piece.load(SEARCH, "concordance"), snapshot.changed if piece.code else ())
            for piece in snapshot.pieces()
        ]
        words: Concordance = snapshot.load(WORDS, "concordance")
        absent = set(words.urns).difference(*(each.urns for each, _ in volumes))
        volumes = _volumes[snapshot] = [*volumes, _volume(words, absent)]
    return volumes


def _volume(concordance: Concordance, hidden: Collection[str]) -> Volume:
    places = {place for place, urn in enumerate(concordance.urns) if urn in hidden}
    lines = enumerate(concordance.places if places else ())
    return Volume(concordance, {line for line, place in lines if place in places})


def aliased(snapshot: Snapshot, alias: str) -> list[str]:
    """The element with one of RDA's lexical aliases that its label does not give."""
    urn = snapshot.load(WORDS, "aliases").get(alias)
    return [urn] if urn and snapshot.element(urn) else []


def named(snapshot: Snapshot, sort: Sort, text: str) -> list[tuple[str, bool]]:
    """(URN, whether the letter case agrees too) of the elements with a name, best first."""
    key, spelled, found = key_of(sort, text), checksum(text), []
    for piece in snapshot.pieces():
        urns, table = piece.load(SEARCH, "names")
        for loose, place, spelling in table.find(key):
            if not snapshot.hides(piece, urn := urns[place]):
                found.append((loose, standing(urn), urn, spelling == spelled))
    return [(urn, agrees) for _, _, urn, agrees in sorted(found)]
