"""A MARC record, however it was written.

pymarc's own classes cannot hold one: they drop the subfields of danMARC2's fields 001-009 and
MarcXchange's further indicators.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from urnmeta.errors import InvalidInput

# In ISO 2709 or as lines. MARC's own limit is 99,999 bytes, which systems do overstep.
LONGEST_RECORD = 2**20
# Stands for the code of text that has none, and for each position of a leader that a form omits.
NO_CODE, NOT_GIVEN = "?", "\0"

# Tag, indicators, subfields as (code, value), and the data of a control field or else None.
# A plain tuple, because millions are made.
MarcField: TypeAlias = tuple[str, Sequence[str], Sequence[tuple[str, Any]], str | None]


@dataclass(slots=True)
class MarcRecord:
    """`decode` turns a subfield's value into text; most values are never looked at.

    `format` and `type` are what the record's container says of it, as MarcXchange can. `delimiter`
    is the mark before the codes of pasted lines. In ISO 2709, `raw` is the content of a record that
    is still to be decoded, and `is_utf8` says that it was beyond ASCII and valid UTF-8.
    """

    leader: str | None = None
    fields: list[MarcField] = field(default_factory=list)
    decode: Callable[[Any], str] = str
    format: str = ""
    type: str = ""
    delimiter: str = ""
    raw: bytes = b""
    is_utf8: bool = False


def subfields_of(text: str, delimiter: str) -> list[tuple[str, str]]:
    """Text before the first code is $a, as catalogues leave that out.

    >>> subfields_of("Tides |x a|b | c", "|")
    [('a', 'Tides'), ('x', 'a'), ('b', '| c')]
    """
    first, *rest = re.split(rf"{re.escape(delimiter)}([^\W_]|&)", text)
    parts = ["a", first, *rest] if first.strip() else rest
    return [(code, value.strip()) for code, value in zip(parts[::2], parts[1::2], strict=True)]


def unregistered(name: str) -> InvalidInput:
    return InvalidInput(
        f"The file is {name}, which is not a registered format. Its tags do not mean what MARC's "
        "do, so it cannot be explained."
    )
