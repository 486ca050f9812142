from dataclasses import replace
from itertools import islice

from urnmeta.registry.folder.contents import Contents
from urnmeta.registry.folder.facts import element_facts, element_from, format_facts, format_from
from urnmeta.registry.graph.describe import describe_element, describe_format


def through_files(subjects):
    contents = Contents()
    contents.layers["harvested"] = subjects
    return Contents.parse(contents.render({})).layers["harvested"]


def test_the_files_can_hold_all_that_is_known_of_an_element(snapshot):
    elements = list(islice(snapshot.elements(), 0, None, 7))
    read = through_files({element.urn: element_facts(element) for element in elements})
    assert all(any(getattr(e, name) for e in elements) for name in ("values", "mappings", "links"))
    for element in elements:
        # A community's labels lie beneath the folder, and are never written to it.
        official = replace(element, labels=element.official_labels, label_sources={})
        assert describe_element(element_from(element.urn, read[element.urn])) == describe_element(
            official
        )


def test_the_files_can_hold_all_that_is_known_of_a_format(snapshot):
    formats = snapshot.formats
    read = through_files({f"urn:meta:{p}": format_facts(f) for p, f in formats.items()})
    for prefix, format in formats.items():
        copy = format_from(prefix, read[f"urn:meta:{prefix}"])
        assert describe_format(copy) == describe_format(format)
