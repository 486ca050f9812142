"""Successors that an agency names only in prose, from a table in the list of sources itself.

The option `successors` gives, for each deprecated element, those that replace it. All are written
as their URNs after "urn:meta:".
"""

from urnmeta.core.urn import SCHEME
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading


def read(reading: Reading, draft: Draft) -> int:
    table = reading.options["successors"]
    for old, successors in table.items():
        if unknown := [name for name in (old, *successors) if SCHEME + name not in draft.elements]:
            raise InvalidInput(f"a table of successors names {unknown[0]}, which no source defines")
        element = draft.elements[SCHEME + old]
        if not element.deprecated:
            raise InvalidInput(f"a table of successors replaces {old}, which is current")
        element.replaced_by += [SCHEME + name for name in successors]
    return len(table)
