"""The text form of the folder's tables: UTF-8, a header, one line a row, tabs between cells."""

import re
from collections.abc import Iterable, Iterator, Sequence

from urnmeta.errors import InvalidData

_ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
_ESCAPE = str.maketrans(_ESCAPES)
_UNESCAPE = {escape: character for character, escape in _ESCAPES.items()}
_CONFLICT_MARKS = ("<<<<<<<", "=======", ">>>>>>>", "|||||||")


def write_rows(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    lines = ["\t".join(columns)]
    for row in rows:
        cells = row if _is_plain("".join(row)) else [cell.translate(_ESCAPE) for cell in row]
        lines.append("\t".join(cells).rstrip("\t"))
    return "\n".join([*lines, ""]).encode()


def read_rows(name: str, content: bytes, columns: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    """Each row with its line number. What editors and git do to line ends does not matter."""
    try:
        lines = content.decode("utf-8-sig").split("\n")
    except UnicodeDecodeError as error:
        raise fault(name, content.count(b"\n", 0, error.start) + 1, "it is not UTF-8") from None
    for number, line in enumerate(lines, 1):
        if line.startswith(_CONFLICT_MARKS):
            raise fault(name, number, "a git merge conflict has not been resolved")
        cells = line.rstrip("\r\t").split("\t")
        if number == 1:
            if cells != list(columns):
                raise fault(name, 1, f"the header must be {', '.join(columns)}, with tabs between")
        elif len(cells) > len(columns):
            raise fault(name, number, f"it has {len(cells)} cells, not {len(columns)}")
        elif line.strip():
            if "\\" in line:
                cells = [re.sub(r"\\[\\tnr]", lambda m: _UNESCAPE[m[0]], cell) for cell in cells]
            yield number, cells + [""] * (len(columns) - len(cells))


def _is_plain(text: str) -> bool:
    return text.isprintable() and "\\" not in text


def fault(name: str, line: int, cause: str) -> InvalidData:
    return InvalidData(f"{name}, line {line}: {cause.removesuffix('.')}.")
