"""Repeatability that an agency states only in prose, from a table in the list of sources itself.

The options `repeatable` and `not_repeatable` are meta-strings with spaces between.
"""

from urnmeta.core.urn import SCHEME
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading


def read(reading: Reading, draft: Draft) -> int:
    stated = dict.fromkeys(reading.options["repeatable"].split(), True)
    stated |= dict.fromkeys(reading.options["not_repeatable"].split(), False)
    for name, repeatable in stated.items():
        if (element := draft.elements.get(f"{SCHEME}{draft.code}-{name}")) is None:
            raise InvalidInput(f"a table of repeatability names {name}, which no source defines")
        element.repeatable = repeatable
    return len(stated)
