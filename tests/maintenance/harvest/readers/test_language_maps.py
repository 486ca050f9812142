import json

import pytest

from tests.support.rdf_sources import NS, named, reading, vocabulary
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.declarations import FamilyDeclaration
from urnmeta.maintenance.harvest.draft import Draft
from urnmeta.maintenance.harvest.readers import language_maps


def translated(folder, document):
    draft = Draft("shelf", [FamilyDeclaration("pages", "Pages", pattern=NS + "{language}#{name}")])
    vocabulary(folder, ':a a owl:Class; rdfs:label "Now" .', draft)
    draft.link(named(draft)["a"], "pages", f"{NS}#a")
    options = {"label": "label", "definitions": ["about"], "links": "pages"}
    language_maps.read(reading(folder, json.dumps(document), **options), draft)
    return named(draft)["a"]


def test_each_new_language_brings_a_label_and_a_page(tmp_path):
    labels = {"en": "Then", "zh-Hans-CN": " 甲", "ca": "tÃ© color", "fi": ""}
    node = {"@id": f"{NS}a", "label": labels, "about": {"ca": ["Una cosa."]}}
    term = translated(tmp_path, {"@context": f"{NS}context", "@graph": [{"@id": NS}, node]})
    assert term.labels == {"en": "Now", "zh-Hans-CN": "甲", "ca": "té color"}
    assert term.definitions == {"ca": "Una cosa."}
    urls = sorted(link.url for link in term.links)
    assert urls == [f"{NS}#a", f"{NS}ca#a", f"{NS}zh-Hans-CN#a"]


@pytest.mark.parametrize("document", [[], {}, {"@graph": [{"@id": f"{NS}a", "label": "Plain"}]}])
def test_json_of_another_shape_is_refused(tmp_path, document):
    with pytest.raises(InvalidInput, match=r"JSON object|@graph|language map"):
        translated(tmp_path, document)
