"""The formats and crosswalks of one harvest, and which of their files are at hand."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from urnmeta.maintenance.edit.view import PathName
from urnmeta.maintenance.harvest.crosswalks.declarations import Declaration
from urnmeta.maintenance.harvest.declarations import FormatDeclaration, SourceFile
from urnmeta.maintenance.harvest.download import download
from urnmeta.maintenance.harvest.local_files import find_root, place_file, present_files
from urnmeta.maintenance.harvest.update import missing_files
from urnmeta.registry.snapshot.cache import cache_root


@dataclass(frozen=True)
class Batch:
    """The declared paths start from `root`, and those that are `present` are there."""

    formats: list[FormatDeclaration]
    crosswalks: list[Declaration]
    root: Path = Path()
    present: frozenset[str] = frozenset()

    @classmethod
    def fetch(
        cls,
        formats: list[FormatDeclaration],
        crosswalks: list[Declaration],
        source: PathName | None,
        scratch: Path,
    ) -> Self:
        """From a file, a folder or, with no `source`, the declared addresses."""
        files = cls(formats, crosswalks).files
        if source is None:
            root = cache_root() / "sources"
            download(list(files), root)
        elif Path(source).is_file():
            root = place_file(Path(source), files, scratch)
        else:
            root = find_root(Path(source), list(files), scratch)
        return cls(formats, crosswalks, root, frozenset(present_files(root, list(files))))

    @property
    def files(self) -> dict[SourceFile, set[str]]:
        """The declared files, each with the names that it has where it is published."""
        files: dict[SourceFile, set[str]] = {}
        for source in (source for each in self.formats for source in each.sources):
            for file in source.files:
                urls = [file.url, source.url] if len(source.files) == 1 else [file.url]
                files.setdefault(file, set()).update(url.rpartition("/")[2] for url in urls)
        for file in (file for each in self.crosswalks for file in each.files):
            files.setdefault(file, set())
        return files

    def narrowed(self) -> Self:
        """Only the formats and crosswalks of which there is a file."""
        formats = [f for f in self.formats if not self.present.isdisjoint(_paths(f, official=True))]
        crosswalks = [c for c in self.crosswalks if any(f.path in self.present for f in c.files)]
        return (
            replace(self, formats=formats, crosswalks=crosswalks) if formats or crosswalks else self
        )

    def lacks(self, *formats: FormatDeclaration) -> list[str]:
        """The paths of these formats that are not present."""
        paths = (path for each in formats for path in _paths(each))
        return [path for path in dict.fromkeys(paths) if path not in self.present]

    def needed(self, in_part: bool) -> list[str]:
        """The paths that are not present, and that cannot be done without."""
        paths = [file.path for each in self.crosswalks for file in each.files]
        for each in self.formats:
            paths += missing_files(each, self.present) if in_part else _paths(each)
        return [path for path in dict.fromkeys(paths) if path not in self.present]


def _paths(declaration: FormatDeclaration, official: bool = False) -> list[str]:
    sources = (each for each in declaration.sources if not (official and each.community))
    return [file.path for source in sources for file in source.files]
