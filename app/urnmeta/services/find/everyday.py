"""The word list and the aliases: what elements are called whose labels say something else."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from urnmeta.core.urn import SCHEME

WORD_LIST = "data/words.tsv"
ALIASES = "data/aliases.tsv"


class Phrase(NamedTuple):
    """`urns` has the likeliest first."""

    text: str
    language: str
    urns: list[str]


def read_word_list(root: Path) -> Iterator[Phrase]:
    """The phrases of the shipped registry at `root`, which need not have any."""
    for row in _rows(root / WORD_LIST):
        urns = [SCHEME + name for name in row.pop("elements").split()]
        for language, cell in row.items():
            yield from (Phrase(text.strip(), language, urns) for text in cell.split(",") if text)


def read_aliases(root: Path) -> dict[str, str]:
    return {row["alias"]: SCHEME + row["element"] for row in _rows(root / ALIASES)}


def _rows(path: Path) -> Iterator[dict[str, str]]:
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    rows = (line for line in lines if not line.startswith("#"))
    return csv.DictReader(rows, delimiter="\t", quoting=csv.QUOTE_NONE)
