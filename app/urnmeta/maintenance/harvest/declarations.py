"""The list of sources: one TOML file a format in data/sources/."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from urnmeta.core.model import Source
from urnmeta.errors import InvalidData, UnknownFormat
from urnmeta.maintenance.harvest.errata import Erratum, read_errata

# A path that begins so is a pattern for files that the operator has, wherever they lie.
ANYWHERE = "**/"


@dataclass(frozen=True)
class SourceFile:
    """A file's place under `--from DIR`, its address, and the SHA-256 of its unzipped bytes."""

    path: str
    url: str = ""
    sha256: str = ""


@dataclass(frozen=True)
class SourceDeclaration:
    """A publication, the reader for it, and the least that it must yield.

    A `community` source gives labels only. It is read after the others, to fill their gaps.
    """

    id: str
    reader: str
    title: str
    publisher: str
    edition: str = ""
    licence: str = "not stated"
    url: str = ""
    community: bool = False
    at_least: int = 1
    files: tuple[SourceFile, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)

    def credit(self) -> Source:
        return Source(
            self.id, self.title, self.publisher, self.edition, licence=self.licence, url=self.url
        )


@dataclass(frozen=True)
class FamilyDeclaration:
    """A family of documentation links.

    With `prefix`, `pattern` is filled in for every element under exactly that prefix: `{name}`
    is the meta-string, `{lower}` the same in lower case, `{language}` the link's language.
    `kinds`, `only`, `skip` (meta-strings) and `current_only` narrow that down, and the language
    "*" stands for each language but English in which the element has a label. Without `prefix`
    a reader adds the links, and `pattern` only describes them. `from_source` says that each URL
    was read whole from a source, and so counts as seen. `pages` names the elements that have a
    link, each with its `{page}`. `same_as` says that the URL is the agency's own identifier too.
    """

    id: str
    title: str
    language: str = "en"
    view: str = "full"
    pattern: str = ""
    prefix: str = ""
    kinds: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
    current_only: bool = False
    from_source: bool = False
    pages: dict[str, str] = field(default_factory=dict)
    same_as: bool = False


@dataclass(frozen=True)
class FormatDeclaration:
    """How one format is harvested. `seen` holds URLs that were found written out in public."""

    code: str
    sources: tuple[SourceDeclaration, ...]
    families: tuple[FamilyDeclaration, ...] = ()
    seen: frozenset[str] = frozenset()
    edition: str = ""
    gaps: tuple[str, ...] = ()
    at_least: int = 1
    needs: tuple[str, ...] = ()
    shipped: bool = True
    errata: tuple[Erratum, ...] = ()


def declared_codes(folder: Path) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.toml"))


def read_declaration(folder: Path, code: str) -> FormatDeclaration:
    if code not in (codes := declared_codes(folder)):
        raise UnknownFormat(f"No sources are listed for {code!r}. Listed: {', '.join(codes)}.")
    seen = folder / "seen" / f"{code}.txt"
    listed = folder / "errata" / f"{code}.tsv"
    errata = tuple(read_errata(listed)) if listed.exists() else ()
    try:
        table = tomllib.loads((folder / f"{code}.toml").read_text("utf-8"))
        sources = tuple(
            SourceDeclaration(
                files=tuple(SourceFile(**file) for file in source.pop("files", ())), **source
            )
            for source in table.pop("source")
        )
        families = tuple(FamilyDeclaration(**_frozen(links)) for links in table.pop("links", ()))
        urls = frozenset(seen.read_text("utf-8").split()) if seen.exists() else frozenset()
        return FormatDeclaration(code, sources, families, urls, errata=errata, **_frozen(table))
    except (tomllib.TOMLDecodeError, TypeError, KeyError) as error:
        raise InvalidData(f"The list of sources for {code} is not valid: {error}") from None


def _frozen(table: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(item) if isinstance(item, list) else item for key, item in table.items()}
