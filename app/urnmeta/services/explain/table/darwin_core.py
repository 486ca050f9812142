"""Headings that are the bare names of Darwin Core's terms."""

import re

from urnmeta.services.explain.glossary import Glossary
from urnmeta.services.explain.xml.vocabulary import USUAL_PREFIXES

# The terms that Darwin Core borrows from Dublin Core, and the namespace it takes each from.
_BORROWED = {
    "dc": ("type", "language"),
    "dcterms": (
        *("modified", "license", "rightsHolder", "accessRights"),
        *("bibliographicCitation", "references"),
    ),
}
# Any list may have a country, a year or a catalogue number. No list of books or goods has these.
_TELLING = re.compile(
    "scientificName|taxon|occurrence|organism|basisOfRecord|genus|phylum|Epithet|vernacular"
    "|verbatim|geodetic|georeference|individualCount|sampling|measurement|materialSample"
)
_EVERYDAY = re.compile("event|location|collection|institution|country|state|rights|access|.*Number")


class DarwinCoreHeadings:
    def __init__(self, glossary: Glossary):
        self._urns = dict(glossary.names.columns())
        for prefix, terms in _BORROWED.items():
            for term in terms:
                if urn := glossary.names.by_iri(USUAL_PREFIXES[prefix] + term):
                    self._urns[term.lower()] = urn

    def urn(self, heading: str) -> str | None:
        return self._urns.get(re.sub(r"[\s_]", "", heading).lower())

    def fit(self, headings: list[str]) -> bool:
        """Whether the table is Darwin Core, and does not just share some words with it."""
        terms = {each: urn.partition("-")[2] for each in headings if (urn := self.urn(each))}
        compound = [each for each, term in terms.items() if not term.islower()]
        exact = [each for each in compound if each == terms[each]]
        if any(_TELLING.search(term) for term in terms.values()):
            return True
        if len(terms) == len(headings) and exact:
            return True
        own = len(compound) >= 3 and not all(_EVERYDAY.match(terms[each]) for each in compound)
        return (own or len(exact) >= 2) and len(terms) * 2 >= len(headings)
