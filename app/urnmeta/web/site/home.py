"""`/`: what a URN:META is, the search box, a live example, and the formats."""

from urnmeta.web.service import current_snapshot
from urnmeta.web.site.formats import format_rows
from urnmeta.web.site.reader import INTERFACES
from urnmeta.web.site.rendering import render

SPECIMEN = "urn:meta:marc-bd245"
SEARCHES = ("245$a", "LDR/06", "dcterms:title", "rdam:P30156", "vastuullisuus")


def home_page() -> str:
    snapshot = current_snapshot()
    specimen = snapshot.element(SPECIMEN)
    documented = {link.language for link in snapshot.links(SPECIMEN)}
    labelled = specimen.labels if specimen else {}
    return render(
        "home.html",
        specimen=specimen,
        languages=[tag for tag in INTERFACES if tag in documented and tag in labelled],
        searches=SEARCHES,
        rows=format_rows(),
    )
