"""The list of crosswalks: one TOML file each in data/sources/crosswalks/."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

from urnmeta.core.crosswalk import Crosswalk
from urnmeta.errors import InvalidData
from urnmeta.maintenance.harvest.declarations import SourceFile


@dataclass(frozen=True)
class Correction:
    """Text to replace in a table ("subject"), a row ("subject, row 53") or "subject, rows 2-7".

    With `why` it is an erratum. Without, it restates an irregular row in the table's usual
    notation, which is our reading of it: the row's rules are marked as model-labelled.
    """

    at: str
    was: str
    now: str
    why: str = ""

    def covers(self, table: str, number: int) -> bool:
        name, _, rows = self.at.partition(", row")
        bounds = [int(each) for each in rows.strip("s ").split("-") if each] or [number]
        return name == table and bounds[0] <= number <= bounds[-1]


@dataclass(frozen=True)
class Declaration:
    """How one crosswalk is harvested. `crosswalk` has its credits, and no rules yet."""

    crosswalk: Crosswalk
    reader: str
    files: tuple[SourceFile, ...]
    corrections: tuple[Correction, ...] = ()
    at_least: int = 1
    options: dict[str, Any] = field(default_factory=dict)


def declared_crosswalks(shipped: Path) -> dict[str, Path]:
    """Each declaration's file, by the crosswalk's id."""
    paths = (shipped / "data" / "sources" / "crosswalks").glob("*.toml")
    return {path.stem: path for path in sorted(paths)}


def read_declaration(path: Path) -> Declaration:
    try:
        table = tomllib.loads(path.read_text("utf-8"))
        folder, address = table.pop("folder"), table.pop("address")
        return Declaration(
            crosswalk=Crosswalk(path.stem, **table.pop("crosswalk")),
            files=tuple(
                SourceFile(f"{folder}/{name}", address + quote(name), sha256)
                for name, sha256 in table.pop("files").items()
            ),
            corrections=tuple(Correction(**each) for each in table.pop("corrections", ())),
            **table,
        )
    except (tomllib.TOMLDecodeError, TypeError, KeyError) as error:
        raise InvalidData(f"The declaration of {path.stem} is not valid: {error}") from None
