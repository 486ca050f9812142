"""The migration report on the page that explains a file."""

from base64 import b64encode
from itertools import accumulate
from typing import Any

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge

from urnmeta.registry.rule_index import listings
from urnmeta.services.crosswalk.sheets import migration_files
from urnmeta.services.explain.explanation import Explanation
from urnmeta.web.service import current_snapshot
from urnmeta.web.site.crosswalks import Wording


def migration_view(explanation: Explanation | None) -> dict[str, Any]:
    """What migration.html needs. Nothing of an upload is kept, so its files are in the page."""
    migration = explanation.migration if explanation else None
    targets = sorted({each.target for each in listings(current_snapshot())})
    view = {"report": migration, "chosen": _chosen(), "targets": targets, "words": Wording()}
    if migration is None:
        return view
    uses = {outcome: count for outcome, count in migration.uses.items() if count}
    starts = accumulate(uses.values(), initial=0)
    return view | {
        "bars": list(zip(uses, starts, uses.values(), strict=False)),
        "files": {
            extension: f"data:{media};base64,{b64encode(content).decode()}"
            for extension, media, content in migration_files(migration)
        },
    }


def _chosen() -> str:
    try:
        return request.values.get("to", "")
    except RequestEntityTooLarge:  # The page is there to say so.
        return ""
