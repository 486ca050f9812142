"""What a reader is given, and the draft of a format that it adds to."""

import gzip
import unicodedata
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from urnmeta.core.language import canonical_tag
from urnmeta.core.model import Element, Kind, Link
from urnmeta.core.urn import Urn
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.declarations import ANYWHERE, FamilyDeclaration


@dataclass(frozen=True)
class Reading:
    """One source's files, as paths relative to `root`, with the options declared for it."""

    root: Path
    paths: tuple[str, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    publisher: str = ""

    def matches(self, path: str) -> list[Path]:
        """The file at a path or, if it begins with `**/`, those that match it, by name."""
        if not path.startswith(ANYWHERE):
            return [self.root / path]
        return sorted(self.root.glob(path), key=lambda match: (match.name, match))

    def read_bytes(self, path: str) -> bytes:
        """A file's content, unzipped if it was kept zipped."""
        try:
            content = (self.root / path).read_bytes()
            if content.startswith(b"\x1f\x8b"):
                content = gzip.decompress(content)
        except (OSError, EOFError, zlib.error) as error:
            reason = getattr(error, "strerror", None) or error
            raise InvalidInput(f"Cannot read {path}: {reason}") from None
        # Among several files, an empty one could pass for an edition with a little less in it.
        if not content:
            raise InvalidInput(f"{path} is empty.")
        return content


class Draft:
    """The elements of one format so far. `known` holds other formats' elements, for mappings."""

    def __init__(
        self,
        code: str,
        families: Iterable[FamilyDeclaration] = (),
        known: Mapping[str, Element] | None = None,
    ):
        self.code = code
        self.families = {family.id: family for family in families}
        self.known = known or {}
        self.elements: dict[str, Element] = {}
        self.links: dict[str, set[Link]] = defaultdict(set)
        # Rows of a source that name nothing in the registry: (row, reason).
        self.unplaced: list[tuple[str, str]] = []

    def add(self, prefix: str, meta_string: str, kind: Kind, notation: str) -> Element:
        """The element with this name, made if it is new."""
        urn = Urn(prefix, meta_string).canonical
        if urn not in self.elements:
            self.elements[urn] = Element(urn, kind, [notation])
        return self.elements[urn]

    def link(self, element: Element, family_id: str, url: str, language: str = "") -> None:
        """Add a link of a declared family, in the family's language unless one is given."""
        family = self.families[family_id]
        link = Link(url, canonical_tag(language or family.language), family.view)
        if link not in element.links:
            element.links.append(link)
        self.links[family_id].add(link)


def set_text(texts: dict[str, str], language: str, text: str | None) -> None:
    """Keep a label or definition, tidied. The first source to give one in a language wins."""
    if tidy := unicodedata.normalize("NFC", " ".join((text or "").split())):
        texts.setdefault(canonical_tag(language), tidy)
