"""The rules between two formats as CSV, XLSX or SSSOM."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from pathlib import Path

from urnmeta.core.cells import csv_file
from urnmeta.core.crosswalk import Outcome, Rule
from urnmeta.core.urn import SCHEME, prefix_of
from urnmeta.registry.graph.terms import BASE, UM
from urnmeta.registry.rule_index import Listing, rules_of
from urnmeta.registry.snapshot import Part, Snapshot
from urnmeta.services.crosswalk.conversions import Namer
from urnmeta.services.crosswalk.pairs import between, credit
from urnmeta.services.crosswalk.workbook import workbook

# Those that `import` reads have the names that it knows them by.
_COLUMNS = {
    **{"from": 30, "source_path": 26, "source_label": 34, "condition": 24, "outcome": 14},
    **{"to": 30, "path": 34, "target_label": 34, "sets": 24, "row": 34, "model_labelled": 8},
    **{"erratum": 20, "prose": 20, "crosswalk": 12, "publisher": 24, "edition": 20},
}
_SSSOM_SLOTS = (
    *("subject_id", "subject_label", "predicate_id", "object_id", "object_label"),
    *("mapping_justification", "comment"),
)
_SSSOM_EXTENSIONS = ("outcome", "source_path", "condition", "path", "sets", "row", "crosswalk")
_LICENCES = {
    "CC0": "https://creativecommons.org/publicdomain/zero/1.0/",
    "CC BY 4.0": "https://creativecommons.org/licenses/by/4.0/",
}
_NO_LICENCE = "https://w3id.org/sssom/license/unspecified"


def download_path(snapshot: Snapshot, source: str, target: str, extension: str) -> Path:
    """The file is cached, since the largest takes seconds to write."""
    name = f"{source}-to-{target}.{extension}"
    build = partial(_build, source, target, extension)
    part = Part(name, f"the file {name}", build, code=("services/crosswalk/*.py",))
    return snapshot.part(part) / "download"


def _build(source: str, target: str, extension: str, snapshot: Snapshot, folder: Path) -> None:
    content = _content(snapshot, between(snapshot, source, target), extension)
    (folder / "download").write_bytes(content)


def _content(snapshot: Snapshot, crosswalks: Sequence[Listing], extension: str) -> bytes:
    namer = Namer(snapshot, None)
    rules = ((each, rule) for each in crosswalks for rule in rules_of(snapshot, each))
    if extension == "sssom.tsv":
        return _sssom(namer, crosswalks, rules)
    rows = (_cells(namer, listing, rule) for listing, rule in rules)
    if extension == "csv":
        return csv_file(chain([list(_COLUMNS)], rows))
    return workbook(_COLUMNS, rows, [line for each in crosswalks for line in credit(each)])


def _cells(namer: Namer, listing: Listing, rule: Rule) -> list[str]:
    return [
        *(rule.source, namer.source_path(rule), namer.label(rule.source), rule.condition),
        *(rule.outcome.value, rule.target, namer.path(rule), namer.label(rule.target), rule.sets),
        *(rule.row, "yes" if rule.model_labelled else "", rule.erratum, rule.prose),
        *(listing.id, listing.publisher, listing.edition),
    ]


def _sssom(
    namer: Namer, crosswalks: Sequence[Listing], rules: Iterable[tuple[Listing, Rule]]
) -> bytes:
    prefixes = {"um": UM}

    @cache
    def curie(urn: str) -> str:
        # "meta." keeps dc and bf from passing for the publishers' own namespaces.
        name = f"meta.{prefix_of(urn).replace(':', '_')}"
        prefixes[name] = f"{SCHEME}{prefix_of(urn)}-"
        return f"{name}:{urn.partition('-')[2]}"

    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    writer.writerow((*_SSSOM_SLOTS, *_SSSOM_EXTENSIONS))
    for listing, rule in rules:
        # A pointer to prose neither gives a target nor says that there is none.
        if rule.outcome == Outcome.SEE_ELSEWHERE:
            continue
        target = curie(rule.target) if rule.target else "sssom:NoTermFound"
        how = "UnspecifiedMatching" if rule.model_labelled else "ManualMappingCuration"
        cells = (
            *(curie(rule.source), namer.label(rule.source), listing.relation or "um:convertsTo"),
            *(target, namer.label(rule.target), f"semapv:{how}", "; ".join(_remarks(rule))),
            *(rule.outcome, rule.source_path, rule.condition, rule.path, rule.sets, rule.row),
            listing.id,
        )
        writer.writerow(cells)
    head = "".join(f"#{line}\n" for line in _sssom_head(crosswalks, prefixes))
    return (head + table.getvalue()).encode()


def _remarks(rule: Rule) -> Iterator[str]:
    """Without the extension columns, a conditional rule must not pass for a plain one."""
    if not rule.target:
        yield rule.outcome.replace("_", " ")
    if "/" in rule.source_path:
        yield f"in {rule.source_path}"
    if rule.condition:
        yield f"if {rule.condition}"
    if rule.model_labelled:
        yield "model-labelled"
    if rule.erratum:
        yield f"erratum: {rule.erratum}"


def _sssom_head(crosswalks: Sequence[Listing], prefixes: dict[str, str]) -> Iterator[str]:
    """YAML. A string in JSON is one in YAML too."""
    first = crosswalks[0]
    licences = {
        next((url for name, url in _LICENCES.items() if each.licence.startswith(name)), _NO_LICENCE)
        for each in crosswalks
    }
    about = {
        "mapping_set_id": f"{BASE}crosswalks/{first.source}/{first.target}",
        "mapping_set_title": "; ".join(each.title or each.id for each in crosswalks),
        "mapping_set_version": "; ".join(each.edition for each in crosswalks if each.edition),
        "mapping_set_description": " ".join(line for x in crosswalks for line in credit(x)),
        "license": licences.pop() if len(licences) == 1 else _NO_LICENCE,
        "mapping_provider": first.url if len(crosswalks) == 1 else "",
    }
    yield "curie_map:"
    yield from (f"  {name}: {json.dumps(prefixes[name])}" for name in sorted(prefixes))
    yield from (f"{name}: {json.dumps(value)}" for name, value in about.items() if value)
    yield "extension_definitions:"
    yield from (f"  - slot_name: {name}" for name in _SSSOM_EXTENSIONS)
