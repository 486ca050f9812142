"""How many community labels had the wrong meaning in a random sample of each language."""

from typing import NamedTuple

from urnmeta.registry.folder.tsv import read_rows
from urnmeta.registry.snapshot import Snapshot

_FILE = "data/sources/label-sample.tsv"


class Sample(NamedTuple):
    """The judgements are a language model's. `earlier` is what was found before a cleaning."""

    size: int
    wrong: int
    earlier: str = ""


def label_samples(snapshot: Snapshot) -> dict[str, Sample]:
    """The latest sample of each language; empty if none has been judged."""
    path = snapshot.inputs.root / _FILE
    if not path.exists():
        return {}
    rows = read_rows(_FILE, path.read_bytes(), ("language", "size", "wrong"))
    samples: dict[str, Sample] = {}
    for _, (language, size, wrong) in rows:
        before = samples.get(language)
        earlier = f"{before.wrong} of {before.size}" if before else ""
        samples[language] = Sample(int(size), int(wrong), earlier)
    return samples
