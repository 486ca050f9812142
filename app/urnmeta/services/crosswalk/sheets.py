"""The migration report as spreadsheets."""

from collections.abc import Iterator

from urnmeta.core.cells import csv_file
from urnmeta.services.crosswalk.report import Fate, Migration
from urnmeta.services.crosswalk.workbook import workbook

MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "sssom.tsv": "text/tab-separated-values",
}
_MIGRATION_COLUMNS = {
    **{"name": 18, "label": 40, "count": 10, "outcome": 14, "context": 16, "paths": 44},
    **{"certain": 9, "local": 8, "urn": 30, "targets": 30, "rows": 40},
}


def migration_files(migration: Migration) -> Iterator[tuple[str, str, bytes]]:
    """Each file's extension, media type and content."""
    rows = list(map(_cells, migration.fates))
    yield "xlsx", MEDIA_TYPES["xlsx"], workbook(_MIGRATION_COLUMNS, rows, migration.notes)
    yield "csv", MEDIA_TYPES["csv"], csv_file([list(_MIGRATION_COLUMNS), *rows])


def _cells(fate: Fate) -> list[str | int]:
    return [
        *(fate.name, fate.label or "", fate.count, fate.outcome.value, fate.context),
        *("; ".join(fate.paths), "yes" if fate.certain else "no", "yes" if fate.local else ""),
        *(fate.urn or "", " ".join(fate.targets), "; ".join(fate.rows)),
    ]
