"""Headings as repositories write Dublin Core: DSpace, Archivematica, Omeka and CONTENTdm."""

import re

from urnmeta.services.explain.glossary import Glossary

# DSpace may put an authority before the name and a language after it, and so may Omeka S after.
_DOTTED = re.compile(r"(?:\w+:(?=\w+\.))?(\w+)[.:_](\w+)(?:[.:]([\w.-]+))?\s*(?:[\[@^§].*)?")
_OMEKA = re.compile(r"dublin ?core\s*:\s*(.+)", re.IGNORECASE)
# CONTENTdm's own columns. Its dates are those of the record.
_CONTENTDM = re.compile(
    r"contentdm .*|reference url|oclc number|date (created|modified)", re.IGNORECASE
)
# A list of books has titles, publishers and dates too, but it has no creators.
_LEAST_BARE = 6


def contentdm_columns(headings: list[str]) -> set[int]:
    """The places of CONTENTdm's own columns; none if this is not its export."""
    # They follow the collection's, which may have a "Date Created" too.
    own = {each.lower(): place for place, each in enumerate(headings) if _CONTENTDM.fullmatch(each)}
    return set(own.values()) if any(each.startswith("contentdm") for each in own) else set()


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
        if urn := self._dublin_core.labelled.get(
            heading.lower().replace("contributors", "contributor")
        ):
            return urn
        element, _, qualifier = heading.replace(" ", "").replace(".", "-").partition("-")
        return self._dublin_core.urn("dc", element, qualifier) if qualifier else None

    def fit(self, headings: list[str]) -> bool:
        """Whether bare headings are Dublin Core beyond chance."""
        known = [heading.lower() for heading in headings if self.bare(heading)]
        enough = len(set(known)) >= _LEAST_BARE and len(known) * 4 >= len(headings) * 3
        return enough and "creator" in known and bool({"rights", "coverage"} & set(known))
