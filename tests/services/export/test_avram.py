import json
from collections import Counter

import jsonschema
import pytest

from urnmeta import Registry, import_file
from urnmeta.core.model import Kind
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers import avram


def closed(**members):
    return {"type": "object", "properties": members, "additionalProperties": False}


def keyed(pattern, member):
    return closed() | {"patternProperties": {pattern: member}}


# What Avram's JSON Schema (avram-schema.json of gbv/avram-js) allows in the members that we write.
TEXT, FLAG, PLACE = {"type": "string"}, {"type": "boolean"}, {"type": "integer", "minimum": 0}
URL = TEXT | {"pattern": "^https?://"}
NAMED = {"label": TEXT, "description": TEXT, "url": URL}
CODES = keyed("^.+$", closed(label=TEXT, deprecated=FLAG))
POSITION = closed(**NAMED, start=PLACE, end=PLACE, codes=CODES, flags=CODES)
POSITIONS = keyed("^[0-9]+(-[0-9]+)?$", POSITION)
INDICATOR = closed(**NAMED, codes=CODES) | {"type": ["object", "null"]}
PART = NAMED | {"repeatable": FLAG, "deprecated": FLAG, "positions": POSITIONS, "codes": CODES}
FIELD = closed(
    **PART,
    tag=TEXT | {"minLength": 1},
    indicator1=INDICATOR,
    indicator2=INDICATOR,
    types=keyed("^.+$", closed(**NAMED, positions=POSITIONS)),
    subfields=keyed("^.*$", closed(**PART, code=TEXT)),
)
AVRAM = {"required": ["fields"]} | closed(
    **{"$schema": URL, "title": TEXT, "description": TEXT, "url": URL, "family": TEXT},
    language=TEXT | {"pattern": "^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$"},
    fields=keyed("^.+$", FIELD),
)


@pytest.fixture(scope="module")
def fields(client):
    return client.get("/dump/marc.avram.json?type=bd").json["fields"]


def test_a_field_has_its_subfields_and_indicators(fields):
    assert next(iter(fields)) == "LDR"
    title = fields["245"]
    assert (title["label"], title["repeatable"]) == ("Title Statement", False)
    assert title["subfields"]["a"] == {"code": "a", "label": "Title", "repeatable": False}
    assert list(title["indicator2"]["codes"]) == list("0123456789")
    assert " " in fields["264"]["indicator1"]["codes"]
    assert fields["440"]["deprecated"]


def test_an_indicator_must_be_blank_only_where_that_is_known(client, fields):
    assert fields["020"]["indicator1"] is None
    assert "indicator1" not in fields["008"]
    assert client.get("/dump/danmarc2.avram.json").json["fields"]["245"]["indicator1"] == {}


def test_a_librarys_own_field_may_have_any_indicators(tmp_path):
    (tmp_path / "a.csv").write_text("id,label\nbd999,Shelf\nbd999-a,Mark\n")
    import_file(tmp_path / "data", tmp_path / "a.csv", prefix="marc", mint=True)
    assert Registry(tmp_path / "data").as_avram("marc")["fields"]["999"]["indicator1"] == {}


def test_positions_tell_codes_from_flags_and_never_overlap(fields):
    books = fields["008"]["types"]["b"]["positions"]
    assert ("a" in books["18-21"]["flags"], "j" in books["22"]["codes"]) == (True, True)
    assert "codes" not in fields["008"]["positions"]["35-37"]
    assert "090" in fields["008"]["types"]["v"]["positions"]["18-20"]["codes"]
    leader = fields["LDR"]["positions"].values()
    places = Counter(n for each in leader for n in range(each["start"], each["end"] + 1))
    assert set(places.values()) == {1}


@pytest.mark.parametrize(("language", "credited"), [("de", True), ("en", False)])
def test_a_schema_says_if_it_has_a_communitys_labels(client, language, credited):
    description = client.get(f"/dump/marc.avram.json?type=bd&lang={language}").json["description"]
    assert ("a community's: Koha community, GPL 3" in description) == credited


def test_a_schema_has_one_language(client):
    schema = client.get("/dump/marc.avram.json?type=AD&lang=fi-FI").json
    assert (schema["language"], schema["title"]) == ("fi", "MARC 21, Authority")
    assert "kansalliskirjasto" in schema["fields"]["100"]["url"]


@pytest.mark.parametrize(
    ("path", "words"),
    [("mods.avram.json", "no fields"), ("marc.avram.json?type=xx", "bd, ad, hd, cd, ci")],
)
def test_what_has_no_schema_says_so(client, path, words):
    response = client.get(f"/dump/{path}")
    assert response.status_code == 404
    assert words in response.json["detail"]


@pytest.mark.parametrize("code", ["marc", "unimarc", "danmarc2", "imarc", "finmarc", "ukmarc"])
def test_a_schema_has_only_what_avram_allows(client, code):
    jsonschema.Draft6Validator(AVRAM).validate(client.get(f"/dump/{code}.avram.json").json)


@pytest.mark.parametrize(
    ("code", "start"),
    [("marc", "bd"), ("marc", "hd"), ("unimarc", "bd"), ("danmarc2", "bd"), ("imarc", "ad")],
)
def test_importing_it_again_gives_the_same_elements(client, snapshot, tmp_path, code, start):
    content = client.get(f"/dump/{code}.avram.json?type={start}").data
    (tmp_path / "a.json").write_bytes(content)
    draft, language = Draft(code), json.loads(content)["language"]
    avram.read(Reading(tmp_path, ("a.json",), {"start": start}), draft)
    ours = {e.urn: e for e in snapshot.elements(code) if f"{code}-{start}" in e.urn}

    def facts(element):
        label = element.labels.get(language)
        return element.kind, element.parent, label, element.repeatable, element.deprecated

    assert {u: facts(e) for u, e in draft.elements.items()} == {
        urn: facts(ours[urn]) for urn in draft.elements
    }
    left_out = [ours[urn] for urn in ours.keys() - draft.elements.keys()]
    assert len(left_out) < 30
    assert all(element.kind == Kind.POSITION for element in left_out)  # Those that overlap.
