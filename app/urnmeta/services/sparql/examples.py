"""Queries that people really ask. Each is a file in `queries/` that opens with two comments."""

from pathlib import Path
from typing import NamedTuple


class Example(NamedTuple):
    title: str
    explanation: str
    text: str


def _read(path: Path) -> Example:
    title, explanation, text = path.read_text("utf-8").split("\n", 2)
    return Example(title.removeprefix("# "), explanation.removeprefix("# "), text)


EXAMPLES = tuple(map(_read, sorted(Path(__file__).with_name("queries").glob("*.rq"))))
