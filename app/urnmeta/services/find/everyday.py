"""The word list: what people call elements whose labels say something else."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from urnmeta.core.urn import SCHEME

WORD_LIST = "data/words.tsv"


class Phrase(NamedTuple):
    """`urns` has the likeliest first."""

    text: str
    language: str
    urns: list[str]


def read_word_list(root: Path) -> Iterator[Phrase]:
    """The phrases of the shipped registry at `root`, which need not have any."""
    path = root / WORD_LIST
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    rows = (line for line in lines if not line.startswith("#"))
    for row in csv.DictReader(rows, delimiter="\t", quoting=csv.QUOTE_NONE):
        urns = [SCHEME + name for name in row.pop("elements").split()]
        for language, cell in row.items():
            yield from (Phrase(text.strip(), language, urns) for text in cell.split(",") if text)
