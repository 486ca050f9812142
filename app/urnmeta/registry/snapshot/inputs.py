"""Everything that a registry is made from, pinned at one moment."""

import fnmatch
import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Self

from urnmeta.core.crosswalk import Crosswalk
from urnmeta.core.model import Catalogue
from urnmeta.errors import Unavailable
from urnmeta.registry.community import add_community_labels, community_files
from urnmeta.registry.crosswalks import crosswalk_files, read_crosswalk
from urnmeta.registry.shipped import registry_files, shipped_root
from urnmeta.settings import Settings

FORMATS, CONTEXT, ONTOLOGY = "vocab/formats.ttl", "vocab/context.jsonld", "vocab/urnmeta.ttl"
# When the shipped data last changed, and its version then. A test keeps it true.
MODIFIED = "vocab/modified.txt"
_CROSSWALKS, _OWN_CROSSWALK = "data/crosswalks/", ".crosswalk.tsv"


@dataclass(frozen=True)
class Inputs:
    """The digest of each shipped file, by its path under `root`, and the operator's files.

    `modified` is read from the data itself and not from the file system, so that replicas agree.
    """

    root: Path
    digests: dict[str, str]
    folder: dict[str, bytes]
    modified: datetime

    @classmethod
    def read(cls, data: Path | None = None, labels: str | None = None) -> Self:
        root = shipped_root()
        folder: dict[str, bytes] = {}
        modified = datetime.fromisoformat((root / MODIFIED).read_text("ascii").split()[0])
        if data:
            # Most commands have no folder.
            from urnmeta.registry.folder.history import last_change
            from urnmeta.registry.folder.state import read_folder

            folder = read_folder(data)
            modified = max(modified, last_change(data) or modified)
            if not data.exists():
                import logging

                message = "Warning: there is no data folder %s; only the shipped registry is used."
                logging.getLogger(__name__).warning(message, data)
        official = (labels or Settings.from_environment().labels) == "official"
        community = [] if official else community_files(root)
        paths = (
            *registry_files(root),
            *community,
            root / CONTEXT,
            root / ONTOLOGY,
            *crosswalk_files(root),
        )
        digests = {path.relative_to(root).as_posix(): _digest(path) for path in paths}
        return cls(root, digests, folder, modified)

    @property
    def version(self) -> str:
        """A digest of it all."""
        return digest_of(self.digest(self.digests), *self._folder_digests())

    @property
    def turtle_files(self) -> list[str]:
        """Those that hold formats and elements. A later one restates a format in full."""
        return [FORMATS, *(name for name in self.digests if _is_data(name, ".ttl"))]

    @property
    def crosswalks_version(self) -> str:
        shipped = self.digest(name for name in self.digests if name.startswith(_CROSSWALKS))
        return digest_of(shipped, *self._folder_digests(_OWN_CROSSWALK))

    def crosswalks(self) -> list[Crosswalk]:
        """In order of id. One of the folder's replaces the shipped one with its id."""
        names = (name for name in self.digests if name.startswith(_CROSSWALKS))
        shipped = (read_crosswalk(self.content(name), name) for name in names)
        by_id = {crosswalk.id: crosswalk for crosswalk in (*shipped, *self.own_crosswalks())}
        return [by_id[id] for id in sorted(by_id)]

    def own_crosswalks(self) -> list[Crosswalk]:
        names = sorted(name for name in self.folder if name.endswith(_OWN_CROSSWALK))
        return [read_crosswalk(self.folder[name], name) for name in names]

    def _folder_digests(self, suffix: str = "") -> list[str]:
        names = sorted(name for name in self.folder if name.endswith(suffix))
        return [name + hashlib.sha256(self.folder[name]).hexdigest() for name in names]

    def label_files(self, code: str = "*") -> list[str]:
        """Those that hold a format's community labels."""
        return fnmatch.filter(self.digests, f"data/community/{code}.*")

    def without_folder(self) -> Self:
        return replace(self, folder={})

    def digest(self, names: Iterable[str]) -> str:
        return digest_of(*(name + self.digests[name] for name in names))

    def content(self, name: str) -> bytes:
        """An upgrade under a running process must not get into the cache as the old version."""
        try:
            content = (self.root / name).read_bytes()
        except FileNotFoundError:
            content = b""
        if hashlib.sha256(content).hexdigest() != self.digests[name]:
            raise Unavailable("The shipped registry has changed on disk. Restart to take it up.")
        return content

    def load_files(self, names: Iterable[str]) -> Catalogue:
        from urnmeta.registry.graph.load import load_catalogue, parse_turtle  # Only to compile.

        catalogue = Catalogue()
        for name in names:
            if name in self.label_files():
                add_community_labels(catalogue.elements, name, self.content(name))
                continue
            part = load_catalogue(parse_turtle(self.content(name), Path(name).name))
            catalogue.formats |= part.formats
            catalogue.elements |= part.elements
        return catalogue

    def load(self) -> Catalogue:
        """The whole registry in memory. Raises `InvalidData` if the folder breaks the rules."""
        catalogue = self.load_files([*self.turtle_files, *self.label_files()])
        if self.folder:
            from urnmeta.registry.validation.folder import lay_over  # Slow to import.

            lay_over(catalogue, self.folder)
        return catalogue


def digest_of(*texts: str) -> str:
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:16]


def _is_data(name: str, suffix: str) -> bool:
    return name.startswith("data/") and name.endswith(suffix)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
