"""Everything that a registry is made from, pinned at one moment."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from urnmeta.core.model import Catalogue
from urnmeta.errors import Unavailable
from urnmeta.registry.shipped import registry_files, shipped_root


@dataclass(frozen=True)
class Inputs:
    """The shipped files, and the content of the operator's folder. `version` digests both."""

    root: Path
    folder: dict[str, bytes]
    version: str

    @classmethod
    def read(cls, data: Path | None = None) -> Self:
        root = shipped_root()
        folder: dict[str, bytes] = {}
        if data:
            from urnmeta.registry.folder.state import read_folder

            folder = read_folder(data)
            if not data.exists():
                import logging

                message = "Warning: there is no data folder %s; only the shipped registry is used."
                logging.getLogger(__name__).warning(message, data)
        return cls(root, folder, _digest(root, folder))

    def check_unchanged(self) -> None:
        """An upgrade under a running process must not get into the cache as the old version."""
        if _digest(self.root, self.folder) != self.version:
            raise Unavailable("The shipped registry has changed on disk. Restart to take it up.")

    def load(self) -> Catalogue:
        """The whole registry in memory. Raises `InvalidData` if the folder breaks the rules."""
        from urnmeta.registry.graph.load import load_catalogue, parse_turtle

        catalogue = Catalogue()
        for path in registry_files(self.root):
            part = load_catalogue(parse_turtle(path.read_bytes(), path.name))
            catalogue.formats |= part.formats
            catalogue.elements |= part.elements
        if self.folder:
            from urnmeta.registry.validation.folder import lay_over

            lay_over(catalogue, self.folder)
        return catalogue


def _digest(root: Path, folder: dict[str, bytes]) -> str:
    digest = hashlib.sha256()
    for path in (*registry_files(root), root / "vocab" / "context.jsonld"):
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    for name in sorted(folder):
        digest.update(name.encode() + hashlib.sha256(folder[name]).digest())
    return digest.hexdigest()[:16]
