"""Successors of deprecated terms, from a table with a row for each version of each term.

Options:
    iri, expand  as for `term_table`
    version      the column with the version's own identifier
    replaces     the column with the versions that it replaces, separated by "|"
"""

from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._documents import iri_of, read_rows
from urnmeta.maintenance.harvest.readers._rdf_terms import by_iri


def read(reading: Reading, draft: Draft) -> int:
    version, replaces = reading.options["version"], reading.options["replaces"]
    rows = list(read_rows(reading, [version, replaces]))
    terms = {row[version]: iri_of(row, reading) for row in rows}
    pairs = {
        (terms[earlier], iri_of(row, reading))
        for row in rows
        for earlier in row[replaces].split("|")
        if earlier in terms
    }
    own = by_iri(draft.elements)
    elements = by_iri(draft.known) | own
    count = 0
    for old, new in sorted(pairs):
        if old == new or old not in own:
            continue
        row = f"{old} replaced by {new}"
        if not own[old].deprecated:
            draft.unplaced.append((row, "the replaced term is in use again"))
        elif new not in elements:
            draft.unplaced.append((row, "the successor is not in the registry"))
        else:
            own[old].replaced_by.append(elements[new].urn)
            count += 1
    return count
