"""A list of terms, each of which is the counterpart of the term so named under another prefix.

The options are `column`, which holds the name, and the two prefixes `from` and `to`.
"""

from pathlib import PurePosixPath

from urnmeta.core.urn import SCHEME
from urnmeta.maintenance.harvest.crosswalks.draft import End, RuleDraft
from urnmeta.maintenance.harvest.crosswalks.tables import csv_rows
from urnmeta.maintenance.harvest.draft import Reading


def read(reading: Reading, draft: RuleDraft) -> None:
    options = reading.options
    (_, heads), *body = csv_rows(reading, reading.paths[0])
    for number, cells in body:
        name = cells[heads.index(options["column"])]
        row = draft.row(PurePosixPath(reading.paths[0]).name, number, [name])
        ends = ([End(draft.known(f"{SCHEME}{options[side]}-{name}"))] for side in ("from", "to"))
        draft.join(row, *ends)
