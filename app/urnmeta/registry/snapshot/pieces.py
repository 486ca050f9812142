"""A registry as pieces: one for each shipped format, and one for what the folder changes."""

import weakref
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self, cast

from urnmeta.core.model import Element, Format
from urnmeta.core.urn import code_of
from urnmeta.registry.snapshot.inputs import FORMATS, Inputs, digest_of
from urnmeta.registry.snapshot.parts import PACKAGE, Basis, Part, Workshop, files_digest
from urnmeta.registry.snapshot.piece import Piece
from urnmeta.registry.snapshot.storage import restore, save
from urnmeta.registry.snapshot.survey import Survey, in_order, survey

_FOLDER_CODE = ("registry/folder/*.py", "registry/validation/*.py")


class Pieces(Basis):
    """The folder's piece hides the shipped versions of its elements."""

    def __init__(self, inputs: Inputs):
        self.inputs = inputs
        self.version = key = inputs.version
        if inputs.folder:
            key = digest_of(key, files_digest(PACKAGE, _FOLDER_CODE))
        super().__init__(Workshop(inputs.root, key), "all", key)
        self._under = type(self)(inputs.without_folder()) if inputs.folder else None
        self._builder: Callable[[Any, list[Part]], None] | None = None

    @property
    def shipped(self) -> Self:
        """The same registry without the folder."""
        return cast(Self, self._under or self)

    @property
    def builder(self) -> Callable[[Any, list[Part]], None] | None:
        """A server sets this, to have missing parts built elsewhere, or to refuse to wait."""
        return self._builder

    @builder.setter
    def builder(self, builder: Callable[[Any, list[Part]], None] | None) -> None:
        me = weakref.ref(self)  # With no cycle, a snapshot's lease ends with its last use.

        def delegate(part: Part) -> None:
            if builder and (snapshot := me()):
                builder(snapshot, [part])

        self._builder = builder
        self._workshop.delegate = delegate if builder else None
        if self._under:
            self._under.builder = builder

    @cached_property
    def formats(self) -> dict[str, Format]:
        """Format codes and sub-namespaces by prefix, in order."""
        return self._head[0]

    @property
    def codes(self) -> list[str]:
        return [prefix for prefix in self.formats if ":" not in prefix]

    @property
    def changed(self) -> frozenset[str]:
        """The URNs in the folder's piece."""
        return self._head[1]

    @cached_property
    def changed_codes(self) -> frozenset[str]:
        """The formats of which an element, or the format's own record, is not as shipped."""
        shipped = self.shipped.formats
        prefixes = [prefix for prefix, each in self.formats.items() if shipped.get(prefix) != each]
        return frozenset({*map(code_of, self.changed), *(p.partition(":")[0] for p in prefixes)})

    def only_build(self) -> None:
        """For a process that serves nobody, and whose parent tells of the progress."""
        self.builder = lambda *_: None
        self.shipped._workshop.at_hand = {}

    def pieces(self, code: str | None = None) -> list[Piece]:
        """The shipped ones in order of code, or only that of `code`, and then the folder's."""
        shipped = self._shipped_pieces
        codes = shipped if code is None else [code]
        return [*(shipped[each] for each in codes if each in shipped), *self._own_pieces]

    def piece_of(self, urn: str) -> Piece | None:
        """The piece that has the element, if there is such an element."""
        if urn in self._head[1]:
            return self._own_pieces[0]
        return self._shipped_pieces.get(code_of(urn))

    def hides(self, piece: Piece, urn: str) -> bool:
        """Whether what this piece says of an element is outdated by the folder."""
        return bool(piece.code) and urn in self.changed

    def rows(self, part: Part, query: str, *parameters: Any) -> list[Any]:
        """With a part that is built by piece, each row must begin with an element's URN."""
        if not part.by_piece:
            return super().rows(part, query, *parameters)
        answers = ((piece, piece.rows(part, query, *parameters)) for piece in self.pieces())
        return [row for piece, rows in answers for row in rows if not self.hides(piece, row[0])]

    def bases(self, part: Part) -> list[Basis]:
        """What a part is built from: each piece, or the whole."""
        return [*self.pieces()] if part.by_piece else [self]

    def build(self, part: Part) -> None:
        """Have all of a part there, so that reading it will be quick."""
        for basis in self.bases(part):
            basis.part(part)

    def is_ready(self, part: Part, thorough: bool = False) -> bool:
        """Whether all of a part is built. It builds nothing, and is cheap unless `thorough`."""
        return self.is_open(thorough) and all(b.has_part(part, thorough) for b in self.bases(part))

    def is_open(self, thorough: bool = False) -> bool:
        """Whether the formats are known, and the folder has been found valid."""
        folder_is_open = not self._under or self.has_part(CHANGES, thorough)
        return self.shipped.has_part(SURVEY, thorough) and folder_is_open

    @property
    def survey(self) -> Survey:
        found: Survey = self.shipped.load(SURVEY, "survey")
        return found

    @cached_property
    def _head(self) -> tuple[dict[str, Format], frozenset[str]]:
        return self.load(CHANGES, "head") if self._under else (self.survey.formats, frozenset())

    @cached_property
    def _shipped_pieces(self) -> dict[str, Piece]:
        if self._under:
            return self._under._shipped_pieces
        formats: dict[str, dict[str, Format]] = {}
        for prefix, format in self.formats.items():
            formats.setdefault(prefix.partition(":")[0], {})[prefix] = format
        return {
            code: Piece(
                self._workshop,
                code,
                digest_of(code, self.inputs.digest(files)),
                formats[code],
                partial(_elements_of, self.inputs, code, files),
                self,
            )
            for code, files in self.survey.files.items()
        }

    @cached_property
    def _own_pieces(self) -> list[Piece]:
        if not self._under:
            return []
        me = weakref.proxy(self)
        source = partial(Basis.read, me, CHANGES, "elements", restore)
        return [Piece(self._workshop, "", self.key, self.formats, source, self)]


def _elements_of(inputs: Inputs, code: str, files: list[str]) -> dict[str, Element]:
    elements = inputs.load_files(name for name in files if name != FORMATS).elements
    return {urn: element for urn, element in elements.items() if code_of(urn) == code}


def _build_survey(snapshot: Pieces, folder: Path) -> None:
    save(folder / "survey", survey(snapshot.inputs))


def _build_changes(snapshot: Pieces, folder: Path) -> None:
    from urnmeta.registry.snapshot.changes import changes  # Validation is slow to import.

    shipped = {piece.code: piece for piece in snapshot.shipped.pieces()}
    catalogue = changes(snapshot.inputs, snapshot.shipped.formats, shipped)
    save(folder / "head", (in_order(catalogue.formats), frozenset(catalogue.elements)))
    save(folder / "elements", catalogue.elements)


SURVEY = Part("survey", "the table of formats", _build_survey)
CHANGES = Part("changes", "the data folder's changes", _build_changes, files=("shapes/*.ttl",))
