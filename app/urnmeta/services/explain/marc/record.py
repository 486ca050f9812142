"""A MARC record, however it was written.

pymarc's own classes cannot hold one: they drop the subfields of danMARC2's fields 001-009 and
MarcXchange's further indicators.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

# In ISO 2709 or as lines. MARC's own limit is 99,999 bytes, which systems do overstep.
LONGEST_RECORD = 2**20

# Tag, indicators, subfields as (code, value), and the data of a control field or else None.
# A plain tuple, because millions are made.
MarcField: TypeAlias = tuple[str, Sequence[str], Sequence[tuple[str, Any]], str | None]


@dataclass(slots=True)
class MarcRecord:
    """`decode` turns a subfield's value into text; most values are never looked at.

    `format` and `type` are what the record's container says of it, as MarcXchange can.
    """

    leader: str | None = None
    fields: list[MarcField] = field(default_factory=list)
    decode: Callable[[Any], str] = str
    format: str = ""
    type: str = ""
