"""The rows of a Koha framework, which lists a MARC format's fields and subfields."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import yaml

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Reading
from urnmeta.maintenance.harvest.readers._marc_elements import LEADER

_TABLE = re.compile(r"(marc|auth)_(?:tag|subfield)_structure")
_STARTS = {"marc": "bd", "auth": "ad"}
# MySQL's dialect: a comment, a string, a word, or one of the marks that give a statement its shape.
_TOKEN = re.compile(r"""(?:--|#)[^\n]*|('(?:[^'\\]|\\.|'')*'|[\w-]+|[();])""", re.DOTALL)
# Every scalar stays text, so that 010 is not read as a number.
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Row(NamedTuple):
    """A field, whose `code` is empty, or a subfield. `start` is "bd" or "ad"."""

    start: str
    tag: str
    code: str
    label: str
    repeatable: bool


def framework_rows(reading: Reading, path: str) -> list[Row]:
    """The rows of a .yml or a .sql file."""
    text = reading.read_bytes(path).decode()
    rows = [
        Row(
            _STARTS[table[1]],
            LEADER if row["tagfield"] == "000" else row["tagfield"],
            row.get("tagsubfield", ""),
            row["liblibrarian"],
            row["repeatable"] == "1",
        )
        for name, row in (_inserted(text) if path.endswith(".sql") else _listed(text))
        # "@" stands for the content of a control field.
        if (table := _TABLE.fullmatch(name)) and row.get("tagsubfield") != "@"
    ]
    if not rows:
        raise InvalidInput(f"{path} is not a Koha framework: it lists no fields.")
    return rows


def _listed(text: str) -> Iterator[tuple[str, Mapping[str, str]]]:
    for tables in yaml.load(text, _LOADER)["tables"]:
        for name, table in tables.items():
            yield from ((name, row) for row in table["rows"])


def _inserted(text: str) -> Iterator[tuple[str, Mapping[str, str]]]:
    """The rows of each `INSERT INTO table (columns) VALUES (…), (…);`."""
    words: list[str] = []
    lists: list[list[str]] = []
    for token in filter(None, _TOKEN.findall(text)):
        if token == ";":
            if words and words[0].upper() == "INSERT":
                columns, *rows = lists
                yield from ((words[2], dict(zip(columns, row, strict=True))) for row in rows)
            words, lists = [], []
        elif token == "(":
            lists.append([])
        elif token.startswith("'") and lists:
            lists[-1].append(re.sub(r"\\(.)|'(')", r"\1\2", token[1:-1]))
        elif token != ")" and token.upper() != "VALUES":
            (lists[-1] if lists else words).append(token)
