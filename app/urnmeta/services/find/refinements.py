"""Dublin Core's names of three parts, such as DC.Date.Created and dc.contributor.author."""

_REFINEMENTS = {
    "coverage": "spatial temporal",
    "date": "available created dateAccepted dateCopyrighted dateSubmitted issued modified valid",
    "description": "abstract tableOfContents",
    "format": "extent medium",
    "identifier": "bibliographicCitation",
    "relation": "conformsTo hasFormat hasPart hasVersion isFormatOf isPartOf isReferencedBy "
    "isReplacedBy isRequiredBy isVersionOf references replaces requires",
    "rights": "accessRights license",
    "title": "alternative",
}


def refinement(element: str, qualifier: str) -> str | None:
    """The DCMI term that a qualifier names. Any other qualifier leaves the element as it is.

    >>> refinement("Date", "Created"), refinement("Source", "Title")
    ('created', None)
    """
    terms = _REFINEMENTS.get(element.lower(), "").split()
    return next((term for term in terms if term.lower() == qualifier.lower()), None)
