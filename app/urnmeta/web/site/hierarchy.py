"""An element's place in its RDF vocabulary, for its page."""

from collections import defaultdict

from urnmeta.core.model import Element
from urnmeta.registry.graph.derive import broader_relation
from urnmeta.registry.snapshot import Snapshot
from urnmeta.web.site import wording
from urnmeta.web.site.reader import _
from urnmeta.web.site.remembered import per_format

_ATTRIBUTES = ("broader", "inverses", "domains", "ranges", "domain_includes", "range_includes")


def hierarchy_of(snapshot: Snapshot, element: Element) -> dict[str, list[str]]:
    """URNs by heading. What is said of the element by others comes from its own format."""
    relation, referrers = broader_relation(element), _referrers(snapshot, element.format_code)
    into = {name: referrers.get((element.urn, name), []) for name in _ATTRIBUTES}
    groups = {
        wording.relation(relation, True): element.broader,
        _("Further up"): _further_up(snapshot, element),
        wording.relation(relation, False): into["broader"],
        _("Inverse"): sorted({*element.inverses, *into["inverses"]}),
        _("Domain"): element.domains,
        _("Domain includes"): element.domain_includes,
        _("Range"): element.ranges,
        _("Range includes"): element.range_includes,
        _("Domain of"): into["domains"],
        _("In the domain of"): into["domain_includes"],
        _("Range of"): into["ranges"],
        _("In the range of"): into["range_includes"],
    }
    return {heading: urns for heading, urns in groups.items() if urns}


def _further_up(snapshot: Snapshot, element: Element) -> list[str]:
    """Nearest first. A vocabulary may go round in a circle."""
    found = [element.urn, *element.broader]
    for urn in found:
        if above := snapshot.element(urn):
            found += [each for each in above.broader if each not in found]
    return found[1 + len(element.broader) :]


@per_format
def _referrers(snapshot: Snapshot, code: str) -> dict[tuple[str, str], list[str]]:
    referrers = defaultdict(list)
    for element in snapshot.elements(code):
        for name in _ATTRIBUTES:
            for urn in getattr(element, name):
                referrers[urn, name].append(element.urn)
    return referrers
