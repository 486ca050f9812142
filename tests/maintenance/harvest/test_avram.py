import pytest

from tests.support.marc_sources import Harvest
from urnmeta.core.model import Link
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.readers import avram

SCHEMA = {
    "language": "de",
    "codelists": {"kinds": {"codes": {"a": {"label": "Buch"}, " ": "Offen"}}},
    "fields": {
        "LDR": {"positions": {"0-4": {"label": "Länge"}, "6": {"label": "Art", "codes": "kinds"}}},
        "008": {"types": {"All Maps": {"positions": {"18": {"label": "Relief"}}}}},
        "021A": {
            "label": "TITEL",
            "description": "Der Titel.",
            "url": "https://example.org/021A",
            "repeatable": False,
            "indicator1": {"label": "Eintrag", "codes": "https://example.org/elsewhere"},
            "indicator2": None,
            "subfields": {"a": {"label": "Haupttitel"}, "A": {"deprecated": True}, "%": {}},
            "historical-subfields": {"a": {"label": "Alt"}, "z": {"label": "Fort"}},
        },
        "045Q/01": {"label": "Klasse [Obsolete]", "subfields": {"a": {}}},
    },
}


@pytest.fixture
def harvest(tmp_path):
    return Harvest(tmp_path)


@pytest.fixture
def schema(harvest):
    harvest.read(avram, {"schema.json": SCHEMA}, prefix="x")
    return harvest


def test_prefix_alone_names_every_element(schema):
    assert schema.names() == {
        *("leader", "leader-00-04", "leader-06", "008", "008AllMaps", "008AllMaps-18"),
        *("021A", "021A-ind1", "021A-a", "021A-A", "021A-%25", "021A-z", "045Q/01", "045Q/01-a"),
    }


def test_elements_go_under_a_sub_namespace(harvest):
    count = harvest.read(avram, {"schema.json": SCHEMA}, prefix="x:local")
    assert count == len(harvest.draft.elements)
    assert harvest.draft.elements["urn:meta:x:local-021A-a"].parent == "urn:meta:x:local-021A"


def test_texts_and_links_are_in_the_language_of_the_schema(schema):
    field = schema["021A"]
    assert (field.labels, field.definitions) == ({"de": "TITEL"}, {"de": "Der Titel."})
    assert field.links == [Link("https://example.org/021A", "de")]
    assert (field.repeatable, schema["021A-a"].repeatable) == (False, None)


def test_own_code_lists_are_used_and_outside_ones_are_not(schema):
    assert schema.values("leader-06", "de") == {"a": "Buch", "#": "Offen"}
    assert schema.values("021A-ind1") == {}


def test_every_way_of_withdrawing_an_element_is_understood(schema):
    withdrawn = {name for name in schema.names() if schema[name].deprecated}
    assert withdrawn == {"021A-A", "021A-z", "045Q/01", "045Q/01-a"}
    assert schema["045Q/01"].labels == {"de": "Klasse"}


def test_later_edition_redefines_and_withdraws_subfields(harvest):
    later = {"fields": {"060": {"subfields": {"a": {"label": "URI"}, "a-$z": {}, "7": {}}}}}
    harvest.with_field_list()
    harvest.read(avram, {"later.json": later}, start="bd", update=True, obsolete=["bd060-b"])
    assert harvest["bd060-a"].labels == {"en": "URI"}
    assert harvest["bd060-b"].deprecated
    assert harvest.names("bd060-") == {f"bd060-{code}" for code in ("ind1", "a", "b", "w", "7")}


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("tag,label", "is not JSON"),
        (b"\xff\x00\xfe", "is not JSON"),
        ('{"fields": {"1": {"label": "\\ud800"}}}', "is not JSON"),
        ([], "does not hold a JSON object"),
        ({"fields": []}, 'no object "fields"'),
        ({"fields": {"name": {"type": "string"}}}, "no field has a tag"),
        ({"fields": {"245": "Title"}}, "fields/245 must be an object"),
        ({"fields": {"": {}}}, "has an empty key"),
        ({"fields": {"245": {"label": 5}}}, "245/label must be text"),
        ({"fields": {"245": {"repeatable": "no"}}}, "must be true or false"),
        ({"fields": {"245": {"subfields": ["a"]}}}, "subfields must be an object"),
        ({"fields": {"245": {"url": "see the manual"}}}, "must be an http or https"),
        ({"fields": {"008": {"positions": {"x": {}}}}}, "is not a position"),
        ({"fields": {"245": {"subfields": {"å": {}, "aa": {}}}}}, "Both å and aa"),
        ({"language": "plain English", "fields": {"245": {}}}, "must be a language tag"),
    ],
)
def test_what_is_not_avram_is_refused_with_the_reason(harvest, content, fault):
    with pytest.raises(InvalidInput, match=fault):
        harvest.read(avram, {"schema.json": content}, prefix="x")
