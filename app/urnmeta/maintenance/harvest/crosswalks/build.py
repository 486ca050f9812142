"""From one declaration and its files to a crosswalk."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from urnmeta.core.crosswalk import AND, SEE_ROW, Crosswalk, Rule
from urnmeta.core.model import Element
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.harvest.crosswalks.declarations import Declaration
from urnmeta.maintenance.harvest.crosswalks.draft import RuleDraft
from urnmeta.maintenance.harvest.crosswalks.report import CrosswalkHarvest
from urnmeta.maintenance.harvest.draft import Reading


def build_crosswalk(
    declaration: Declaration, root: Path, elements: Mapping[str, Element], prose: bool
) -> tuple[Crosswalk, CrosswalkHarvest]:
    """Read the files under `root`. `prose` keeps the publisher's words where a rule needs them."""
    name, draft = declaration.crosswalk.id, RuleDraft(elements, declaration.corrections)
    _read(declaration, root, draft)
    distinct = [rule if prose else rule._replace(prose="") for rule in _distinct(draft.rules)]
    if len(distinct) < declaration.at_least:
        least = f"at least {declaration.at_least:,} were expected"
        raise InvalidData(f"{name} yielded {len(distinct):,} rules, but {least}.")
    rules = tuple(sorted(distinct, key=lambda rule: rule.source))
    report = CrosswalkHarvest(
        id=name,
        rules=len(rules),
        unplaced=tuple(draft.unplaced()),
        stale_errata=tuple(f"{each.at}: {each.was!r}" for each in draft.unused),
    )
    return replace(declaration.crosswalk, unplaced=len(report.unplaced), rules=rules), report


def _distinct(rules: Sequence[Rule]) -> list[Rule]:
    """Leave out a rule that an earlier one repeats, or that another gives under fewer tests."""
    alike: dict[tuple[str, ...], dict[frozenset[str], Rule]] = defaultdict(dict)
    for rule in rules:
        tests = frozenset(filter(None, rule.condition.split(AND)))
        alike[rule._replace(condition="").statement].setdefault(tests, rule)
    kept = {
        rule
        for group in alike.values()
        for tests, rule in group.items()
        # Two conditions in prose need not be the same one.
        if not any(wider < tests and SEE_ROW not in wider for wider in group)
    }
    return [rule for rule in dict.fromkeys(rules) if rule in kept]


def _read(declaration: Declaration, root: Path, draft: RuleDraft) -> None:
    name, reader = declaration.crosswalk.id, declaration.reader
    module = f"{__package__}.readers.{reader}"
    if not reader.isidentifier() or not find_spec(module):
        raise InvalidData(f"{name}: there is no reader named {reader!r}.")
    paths = tuple(file.path for file in declaration.files)
    try:
        import_module(module).read(Reading(root, paths, declaration.options), draft)
    except InvalidInput as error:
        raise InvalidData(f"{name}: {error}") from error
    except Exception as error:
        # No reader can foresee every way in which a publisher may reshape a file.
        raise InvalidData(
            f"{name}: a file is not of the shape that the reader {reader} expects "
            f"({type(error).__name__}: {error})."
        ) from error
