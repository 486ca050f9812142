"""Dublin Core by the dotted names of web pages and repositories, such as dc.date.issued."""

from functools import cached_property

from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.refinements import refinement

_ELEMENTS, _TERMS = "urn:meta:dc:elements1.1-", "urn:meta:dc:terms-"
SCHEMAS = {"dc": _ELEMENTS, "dcterms": _TERMS, "dct": _TERMS}


class DublinCore:
    """Letter case is free in such names. Only properties can be meant, and no class."""

    def __init__(self, snapshot: Snapshot):
        self._snapshot = snapshot
        urns = (urn for urn in snapshot.urns("dc") if urn.partition("-")[2][0].islower())
        self._properties = {urn.lower(): urn for urn in urns}

    def urn(self, schema: str, element: str, qualifier: str = "") -> str | None:
        """The element that `lookup` gives for the same name.

        A qualifier that is a DCMI term leads to that term, and any other leaves the element.
        """
        if not (own := SCHEMAS.get(schema.lower())):
            return None
        refined = refinement(element, qualifier)
        names = [_TERMS + refined] if refined else [own + element, _TERMS + element]
        return next(filter(None, (self._properties.get(name.lower()) for name in names)), None)

    @cached_property
    def labelled(self) -> dict[str, str]:
        """The properties by their English labels in lower case, such as "date created"."""
        found: dict[str, str] = {}
        for urn in sorted(self._properties.values()):  # So the fifteen elements come first.
            element = self._snapshot.element(urn)
            if element and urn.startswith((_ELEMENTS, _TERMS)):
                found.setdefault(element.labels.get("en", element.notation).lower(), urn)
        return found
