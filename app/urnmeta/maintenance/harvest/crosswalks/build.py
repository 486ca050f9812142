"""From one declaration and its files to a crosswalk."""

from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from urnmeta.core.crosswalk import Crosswalk, Rule
from urnmeta.core.model import Element
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.harvest.crosswalks.declarations import Declaration
from urnmeta.maintenance.harvest.crosswalks.draft import RuleDraft
from urnmeta.maintenance.harvest.draft import Reading


def build_crosswalk(
    declaration: Declaration, root: Path, elements: Mapping[str, Element], prose: bool
) -> tuple[Crosswalk, RuleDraft]:
    """`prose` keeps the publisher's words. The draft has what could not be placed or corrected."""
    name, reader = declaration.crosswalk.id, declaration.reader
    module = f"{__package__}.readers.{reader}"
    if not reader.isidentifier() or not find_spec(module):
        raise InvalidData(f"{name}: there is no reader named {reader!r}.")
    draft = RuleDraft(elements, declaration.corrections)
    paths = tuple(file.path for file in declaration.files)
    try:
        import_module(module).read(Reading(root, paths, declaration.options), draft)
    except InvalidInput as error:
        raise InvalidData(f"{name}: {error}") from error
    except Exception as error:
        # No reader can foresee every way in which a publisher may reshape a file.
        cause = f"{type(error).__name__}: {error}"
        raise InvalidData(f"{name}: a file is not of the shape that {reader} reads ({cause}).") from error
    # Where several rows say the same, the first is cited.
    distinct: dict[tuple[object, ...], Rule] = {}
    for rule in draft.rules:
        distinct.setdefault(rule[: Rule._fields.index("row")], rule)
    if len(distinct) < declaration.at_least:
        least = f"at least {declaration.at_least:,} were expected"
        raise InvalidData(f"{name} yielded {len(distinct):,} rules, but {least}.")
    rules = [rule if prose else rule._replace(prose="") for rule in distinct.values()]
    rules.sort(key=lambda rule: rule.source)
    return replace(declaration.crosswalk, unplaced=len(draft.unplaced()), rules=tuple(rules)), draft
