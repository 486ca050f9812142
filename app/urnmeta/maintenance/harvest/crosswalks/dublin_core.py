"""How conversion tables cite Dublin Core: by labels such as "Is Part Of" or "TableofContents"."""

import re

from urnmeta.maintenance.harvest.crosswalks.draft import RuleDraft

SIMPLE, TERMS, TYPES = (f"urn:meta:dc:{name}-" for name in ("elements1.1", "terms", "dcmitype"))


def named(draft: RuleDraft, prefix: str, label: str, scheme: bool = False) -> str:
    """The URN of the property, or with `scheme` of the class or encoding scheme, so labelled."""
    wanted = _folded(prefix + label)
    alike = (urn for urn in draft.elements if urn.startswith(prefix) and _folded(urn) == wanted)
    return next((urn for urn in alike if urn[len(prefix)].isupper() == scheme), "")


def scheme_fact(urn: str) -> str:
    return f"scheme = {urn.removeprefix(TERMS)}"


def _folded(text: str) -> str:
    return re.sub(r"[\s-]", "", text).lower()
