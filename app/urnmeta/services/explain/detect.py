"""Which form a file has: that whose reader is surest."""

from urnmeta.services.explain.forms import (
    aleph,
    catmandu,
    foreign,
    gzip,
    html,
    iso2709,
    marc_json,
    marc_lines,
    microlif,
    rdf,
    symphony,
    table,
    tar,
    xml,
    zip,
)
from urnmeta.services.explain.reading import Form, Sure
from urnmeta.services.explain.source import Source

# Of two that are as sure, the earlier reads the file. Binary forms come first, since they need not
# wait for the encoding to be found.
FORMS: tuple[Form, ...] = (
    *(gzip, zip, tar, iso2709, foreign),
    *(aleph, symphony, microlif, catmandu, marc_json, html, rdf, xml, marc_lines, table),
)
# In these a few bytes can stand for a great many.
EXPANDING: tuple[Form, ...] = (gzip, zip, tar, rdf)


def detect(source: Source) -> Form:
    best: Form = foreign
    surest = Sure.NO
    for form in FORMS:
        if (sure := form.sureness(source)) > surest:
            best, surest = form, sure
        if surest == Sure.CERTAIN:
            break
    return best
