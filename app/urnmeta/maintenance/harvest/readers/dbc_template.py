"""A validation template of DBC's cataloguing system: danMARC2's codes, repeatability and pages.

Options: `start`, what the meta-strings begin with; `family`, of the fields' links.
"""

from typing import Any

from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers._documents import json_object
from urnmeta.maintenance.harvest.readers._marc_elements import add_field, add_subfield


def read(reading: Reading, draft: Draft) -> int:
    before = len(draft.elements)
    for path in reading.paths:
        template = json_object(reading, path)
        try:
            _add_fields(reading, draft, template["fields"], template["defaults"])
        except (KeyError, TypeError, AttributeError) as error:
            raise InvalidInput(f"{path} is not a validation template: {error!r}") from None
    return len(draft.elements) - before


def _add_fields(reading: Reading, draft: Draft, fields: Any, defaults: Any) -> None:
    for tag, rules in fields.items():
        # Tags with letters are DBC's own.
        if not tag.isdigit():
            continue
        field = add_field(draft, reading.options["start"], tag)
        field.repeatable = _repeatable(rules, defaults["field"])
        if url := rules.get("url"):
            draft.link(field, reading.options["family"], url if "://" in url else f"http://{url}")
        for code, subfield in rules["subfields"].items():
            add_subfield(draft, field, code).repeatable = _repeatable(
                subfield, defaults["subfield"]
            )


def _repeatable(rules: Any, defaults: Any) -> bool | None:
    """Unknown where the rules are only the name of others, in a file that is not read."""
    return None if isinstance(rules, str) else bool(rules.get("repeatable", defaults["repeatable"]))
