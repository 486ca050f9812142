"""Headings as repositories write Dublin Core: DSpace, Archivematica, Omeka and CONTENTdm."""

import re
from functools import cached_property

from urnmeta.services.explain.glossary import Glossary

# DSpace may put an authority before the name and a language after it, and so may Omeka S after.
_DOTTED = re.compile(r"(?:\w+:(?=\w+\.))?(\w+)[.:_](\w+)(?:[.:]([\w.-]+))?\s*(?:[\[@^§].*)?")
_OMEKA = re.compile(r"dublin ?core\s*:\s*(.+)", re.IGNORECASE)
# CONTENTdm's own columns, which end each export. Its dates are those of the record.
_CONTENTDM = re.compile(
    r"contentdm .*|reference url|oclc number|date (created|modified)|cdm_\w+", re.IGNORECASE
)
# A list of books has titles, publishers and dates too, but it has no creators.
_LEAST_BARE = 6


class DublinCoreHeadings:
    def __init__(self, glossary: Glossary):
        self._dublin_core = glossary.dublin_core

    def prefixed(self, heading: str) -> str | None:
        if omeka := _OMEKA.fullmatch(heading):
            return self.bare(omeka[1])
        dotted = _DOTTED.fullmatch(heading)
        return self._dublin_core.urn(*dotted.groups("")) if dotted else None

    def bare(self, heading: str) -> str | None:
        """A label such as "Date Created", or CONTENTdm's "Relation-Is Part Of"."""
        if urn := self._labelled.get(heading.lower().replace("contributors", "contributor")):
            return urn
        element, _, qualifier = heading.replace(" ", "").replace(".", "-").partition("-")
        return self._dublin_core.urn("dc", element, qualifier) if qualifier else None

    def contentdm_columns(self, headings: list[str]) -> int:
        """How many of the last headings are CONTENTdm's own; none if it is not its export."""
        own: list[str] = []
        for heading in map(str.lower, reversed(headings)):
            # The collection's own "Date Created" may stand right before CONTENTdm's columns.
            if heading in own or "oclc number" in own or not _CONTENTDM.fullmatch(heading):
                break
            own.append(heading)
        return len(own) if any(each.startswith(("contentdm", "cdm_")) for each in own) else 0

    def fit(self, headings: list[str]) -> bool:
        """Whether bare headings are Dublin Core beyond chance."""
        known = [heading.lower() for heading in headings if self.bare(heading)]
        enough = len(set(known)) >= _LEAST_BARE and len(known) * 4 >= len(headings) * 3
        return enough and "creator" in known and bool({"rights", "coverage"} & set(known))

    @cached_property
    def _labelled(self) -> dict[str, str]:
        return self._dublin_core.labelled()
