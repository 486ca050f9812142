"""The prefixes that a query may use without declaring them."""

from urnmeta.core.urn import SCHEME
from urnmeta.registry.graph import terms

# The agencies' own namespaces, under their customary prefixes. owl:sameAs leads to these.
_NAMESPACES = {
    "bf bibframe": "http://id.loc.gov/ontologies/bibframe/",
    "bflc": "http://id.loc.gov/ontologies/bflc/",
    "dc dc11 dce": "http://purl.org/dc/elements/1.1/",
    "dcam": terms.DCAM,
    "dcmitype dctype": "http://purl.org/dc/dcmitype/",
    "dct": terms.PREFIXES["dcterms"],
    "dw dwc": "http://rs.tdwg.org/dwc/terms/",
    "dwciri": "http://rs.tdwg.org/dwc/iri/",
    **{name: f"http://rs.tdwg.org/{name}/terms/" for name in ("chrono", "eco")},
    **{f"{name}iri": f"http://rs.tdwg.org/{name}/iri/" for name in ("chrono", "eco")},
    "isbd": "http://iflastandards.info/ns/isbd/elements/",
    "isbdu isbdunc": "http://iflastandards.info/ns/isbd/unc/elements/",
    "premis": "http://www.loc.gov/premis/rdf/v3/",
    **{f"rda{letter}": f"http://rdaregistry.info/Elements/{letter}/" for letter in "aceimnptuwx"},
    **{
        f"rda{letter}{variant[0]}": f"http://rdaregistry.info/Elements/{letter}/{variant}/"
        for letter in "aeimnptwx"
        for variant in ("datatype", "object")
    },
}
# A format that is not RDF has no IRIs for its names, so its prefix stands for our URNs.
_CODES = (
    *("audiomd", "danmarc2", "finmarc", "imarc", "lido", "marc", "marcxml", "mix", "mods"),
    *("onix", "textmd", "ukmarc", "unimarc", "videomd"),
)
_URN_PREFIXES = {
    **{code: code for code in _CODES},
    **dict.fromkeys(("ddi", "codebook"), "ddi:codebook"),
    **dict.fromkeys(("r", "reusable"), "ddi:lifecycle:reusable"),
    **{"ead": "ead:3", "ead3": "ead:3", "ead2002": "ead:2002"},
}

PREFIXES = {
    **terms.PREFIXES,
    **{name: namespace for names, namespace in _NAMESPACES.items() for name in names.split()},
    **{name: f"{SCHEME}{prefix}-" for name, prefix in _URN_PREFIXES.items()},
    "rda": f"{SCHEME}rda:",  # RDA has no one namespace, but rda:m-P30156 makes a URN.
}
