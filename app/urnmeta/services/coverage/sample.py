"""How many community labels had the wrong meaning in a random sample of each language."""

from typing import NamedTuple

from urnmeta.registry.folder.tsv import read_rows
from urnmeta.registry.snapshot import Snapshot

_FILE = "data/sources/label-sample.tsv"


class Sample(NamedTuple):
    """The judgements are a language model's."""

    size: int
    wrong: int


def label_samples(snapshot: Snapshot) -> dict[str, Sample]:
    """By language; empty if no sample has been judged."""
    path = snapshot.inputs.root / _FILE
    if not path.exists():
        return {}
    rows = read_rows(_FILE, path.read_bytes(), ("language", *Sample._fields))
    return {language: Sample(int(size), int(wrong)) for _, (language, size, wrong) in rows}
