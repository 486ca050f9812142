"""The parts of a snapshot that a server needs, in the order in which they are built.

Files to download are not among them. Each is made when it is first asked for.
"""

from urnmeta.registry.rule_index import MAPPED, RULES
from urnmeta.registry.snapshot import DESCRIPTIONS, INDEX, Part
from urnmeta.services.coverage.table import COVERAGE
from urnmeta.services.explain.names import NAMES
from urnmeta.services.find.index import SEARCH, WORDS
from urnmeta.services.sparql.store import STORE
from urnmeta.settings import Settings

PARTS = {
    part.name: part
    for part in (INDEX, DESCRIPTIONS, RULES, WORDS, STORE, SEARCH, NAMES, MAPPED, COVERAGE)
}


def parts_for(settings: Settings) -> list[Part]:
    return [part for part in PARTS.values() if not (part is STORE and settings.sparql_endpoint)]
